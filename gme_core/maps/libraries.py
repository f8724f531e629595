"""The full t-SNE and UMAP maps. The libraries are slow to import, so that waits until they are asked for."""

import io
import re
import threading
import warnings
from importlib.util import find_spec

import numpy as np

from gme_core.maps.overview import exact_tsne, perplexity_for, principal_axes, shrunk
from gme_core.runtime.progress import Reporter

_MIN_FOR_A_LIBRARY = 20
_TSNE_STEPS = (250, 500)
# numba's default thread pool aborts the process when two threads enter it, and each visitor is a thread.
_umap_turn = threading.Lock()


def tsne_map(points: np.ndarray, seed: int, reporter: Reporter) -> np.ndarray:
    if len(points) < _MIN_FOR_A_LIBRARY:
        return exact_tsne(points, seed, reporter)
    reporter.step("Preparing t-SNE")
    start = shrunk(principal_axes(points), seed) / 100
    run = _open_tsne if find_spec("openTSNE") else _scikit_learn_tsne  # openTSNE has no wheels for ARM Linux
    return np.array(run(_parted(points, seed), start, seed, reporter), dtype=float)


def _open_tsne(points: np.ndarray, start: np.ndarray, seed: int, reporter: Reporter) -> np.ndarray:
    from openTSNE import TSNE

    reports = iter(range(10, sum(_TSNE_STEPS) + 1, 10))
    model = TSNE(
        perplexity=perplexity_for(len(points)),
        early_exaggeration_iter=_TSNE_STEPS[0],
        n_iter=_TSNE_STEPS[1],
        initialization=start,
        n_jobs=-1 if len(points) > 1000 else 1,  # on few points, threads mostly wait for each other
        random_state=seed,
        callbacks=lambda *_: reporter.step("Running t-SNE", next(reports) / sum(_TSNE_STEPS)),
        callbacks_every_iters=10,
    )
    return model.fit(points)


def _scikit_learn_tsne(points: np.ndarray, start: np.ndarray, seed: int, reporter: Reporter) -> np.ndarray:
    from sklearn.manifold import TSNE

    reporter.note("This map is scikit-learn's t-SNE, since openTSNE is not installed.")
    reporter.step("Running t-SNE")  # it has no callback, so this is the last chance to stop
    model = TSNE(perplexity=perplexity_for(len(points)), max_iter=sum(_TSNE_STEPS), init=start, random_state=seed)
    return model.fit_transform(points)


def umap_map(points: np.ndarray, seed: int, reporter: Reporter) -> np.ndarray:
    if len(points) < _MIN_FOR_A_LIBRARY:
        reporter.note(f"UMAP needs {_MIN_FOR_A_LIBRARY} nodes or more, so this map is t-SNE.")
        return exact_tsne(points, seed, reporter)
    while not _umap_turn.acquire(timeout=0.2):
        reporter.wait("Waiting for another UMAP run to finish")
    try:
        reporter.step("Loading UMAP, which takes a minute or two the first time")
        with warnings.catch_warnings(action="ignore", category=ImportWarning):
            from umap import UMAP

        reporter.step("Preparing UMAP")
        reporting = {"file": _ProgressReader(reporter), "disable": False, "bar_format": "{percentage:.0f}%"}
        model = UMAP(min_dist=0.3, random_state=seed, n_jobs=1, compatibility_layout=True, tqdm_kwds=reporting)
        return np.array(model.fit_transform(_parted(points, seed)), dtype=float)
    finally:
        _umap_turn.release()


def _parted(points: np.ndarray, seed: int) -> np.ndarray:
    """Twin nodes have equal rows, and many equal rows derail the libraries' neighbour search."""
    return points + np.random.default_rng(seed).normal(scale=1e-4, size=points.shape)


class _ProgressReader(io.StringIO):
    """UMAP has no callback, but it writes a progress bar to any file."""

    def __init__(self, reporter: Reporter) -> None:
        super().__init__()
        self._reporter = reporter
        self._stopped = False

    def write(self, text: str) -> int:
        if not self._stopped and (percent := re.search(r"(\d+)%", text)):
            # If the listener raises, the bar still writes as it closes, and must not raise again.
            self._stopped = True
            self._reporter.step("Running UMAP", int(percent[1]) / 100)
            self._stopped = False
        return len(text)
