"""The results that all visitors share, and filling them before the first one comes."""

import threading
from contextlib import suppress
from functools import cache, partial

import numpy as np

from gme_core.analysis.analyze import analyze
from gme_core.data.dataset import Dataset
from gme_core.data.graph import graph_from_edges
from gme_core.io.catalog import samples
from gme_core.maps.sketch import sketch
from gme_core.runtime.cache import Cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.hosting import Limits
from gme_core.runtime.memory import available_bytes
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.ui.turns import when_idle

CACHE = Cache(capacity=min(Limits.from_environment().cache_mb * 2**20, available_bytes() // 4))


@cache
def warm_up() -> None:
    """Analyses the opening sample, and whatever else it takes to compile or load the kernels."""
    if Limits.from_environment().ahead:
        threading.Thread(target=_analyse_samples, name="gme-warm-up", daemon=True).start()


def _analyse_samples() -> None:
    sources: list[tuple[str | Dataset, str]] = [
        (next(iter(samples())), "auto"),
        ("two_moons", "edge"),
        (_blocks(), "walk"),
    ]
    with use_cache(CACHE), suppress(InputError, MemoryError):
        for source in sources:
            when_idle(partial(_analyse, *source), lambda: None, patience=np.inf)


def _blocks() -> Dataset:
    """Large enough for the solvers and the map that small samples do without."""
    sources = np.arange(15_000) % 2500
    targets = (sources + np.random.default_rng(0).integers(1, 200, len(sources))) % 2500
    return graph_from_edges(np.arange(2500), sources, targets, np.ones(len(sources)))


def _analyse(source: str | Dataset, sampler: str, on_step: OnStep) -> None:
    analysis = analyze(source, sampler, on_step=on_step)
    _ = analysis.layout, analysis.clusters, analysis.neighbor_recall, analysis.replace(method="unfold").clusters
    sketch(analysis.view, 0, Reporter(on_step))
