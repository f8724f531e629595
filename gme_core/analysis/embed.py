"""`embed`: the top eigenvectors of Q."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

from gme_core.evidence.noise_floor import is_beyond_chance
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import checked_seed
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View, checked_view
from gme_core.spectral.eigensystem import checked_dim, eigensystem_of, solved, working_eigensystem
from gme_core.spectral.embedding import Embedding, embedding_from, gap_in_words

_CHEAP_TO_SOLVE = 3000


@ensure_cache()
def embed(
    view: View,
    dim: int | Literal["auto"] = "auto",
    *,
    balance: bool = False,
    seed: int = 0,
    on_step: OnStep = None,
) -> Embedding:
    """Find the eigenvectors of Q with the largest eigenvalues.

    Parameters
    ----------
    view : View
        The result of `sample`.
    dim : int or "auto"
        How many. "auto" reads the eigengap of the balanced spectrum, and takes up to 32 where there is none.
    balance : bool
        Whether to normalize by degree, which keeps hubs from owning the axes. The eigenvectors are then those of
        S^-½·Q·S^-½ with S = diag(p + mean p).
    seed : int
        Fixes every random choice.
    on_step : callable, optional
        Receives an object with `stage` and `fraction` as the work goes on. Raising from it stops the work.

    Returns
    -------
    Embedding

    Examples
    --------
    >>> gme.embed(gme.sample(gme.load("six_clusters"))).vectors.shape
    (1500, 5)
    """
    reporter = Reporter(on_step, list(checked_view(view, "embed").notes))
    view, seed = replace(view, approximate=False, regularized=True), checked_seed(seed)
    count = checked_dim(dim, view, reporter)
    if count is None:
        eigensystem = eigensystem_of(view, balance or view.has_probabilities, reporter, seed=seed)
        gap = eigensystem.gap
        count = gap.dim
        if view.has_probabilities and not balance:
            eigensystem = solved(view, count + 1, balance, seed, reporter)
    else:
        eigensystem = solved(view, count + 1, balance, seed, reporter)
        # A second solve just for the gap is worth it only while it is cheap.
        gap = (working_eigensystem(view, reporter) if len(view) <= _CHEAP_TO_SOLVE else eigensystem).gap

    is_clear: bool | Callable[[], bool] = gap.clear and partial(is_beyond_chance, gap, view, seed, Reporter())
    if dim == "auto":
        is_clear = is_beyond_chance(gap, view, seed, reporter)
        reporter.note(gap_in_words(gap, is_clear))
    return embedding_from(view, eigensystem, count, is_clear, reporter.notes)
