"""`cluster`: groups of nodes that a view draws together more often than chance would."""

from contextlib import nullcontext
from dataclasses import replace
from typing import Any, Literal

from gme_core.clustering.clustering import DEFAULT_THETA, Clustering, as_searched, searched
from gme_core.clustering.eigengap_shortcut import MIN_NODES, clear_count
from gme_core.evidence.support import quick_surplus_notes
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import checked_seed
from gme_core.runtime.parallel import ahead
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View, checked_view

_WORTH_A_CORE = 2000


@ensure_cache()
def cluster(
    view: View,
    k: int | Literal["auto"] = "auto",
    *,
    method: str | None = None,
    start: str | None = None,
    theta: float = DEFAULT_THETA,
    dim: int | Literal["auto"] = "auto",
    seed: int = 0,
    on_step: OnStep = None,
) -> Clustering:
    """Divide the nodes into clusters of high generalized modularity.

    Parameters
    ----------
    view : View
        The result of `sample`.
    k : int or "auto"
        The largest number of clusters; fewer come back if fewer score higher. "normalized" gives exactly this many.
    method : {"unfold", "softmax", "normalized"}, optional
        By default fast unfolding (Louvain), or softmax once `k`, `dim`, `start` or `theta` is given.
    start : {"spectral", "random", "unfold"}, optional
        Where softmax begins. By default it takes the start that suits the data.
    theta : float
        The inverse temperature of softmax.
    dim : int or "auto"
        How many eigenvectors a spectral start uses.
    seed : int
        Fixes every random choice.
    on_step : callable, optional
        Receives an object with `stage` and `fraction` as the work goes on. Raising from it stops the work.

    Returns
    -------
    Clustering
        A note says so if it has more clusters than a comparison with chance supports.

    Examples
    --------
    >>> view = gme.sample(gme.load("karate"), "edge")
    >>> gme.cluster(view).sizes.tolist()
    [12, 11, 6, 5]
    """
    view = as_searched(replace(checked_view(view, "cluster"), regularized=True))
    options: dict[str, Any] = {"method": method, "start": start, "theta": theta, "dim": dim, "seed": seed}
    # The comparison with chance needs nothing from the search, so another core has it ready.
    with (
        ahead(lambda seed, side: quick_surplus_notes(view, 2, seed, side), seed)
        if _WORTH_A_CORE <= len(view) < MIN_NODES
        else nullcontext()
    ):
        found = searched(view, k, on_step=on_step, **options)
        if len(found.sizes) <= clear_count(view, None if k == "auto" else k, Reporter(on_step)):
            return found
        surplus = quick_surplus_notes(view, len(found.sizes), checked_seed(seed), Reporter(on_step))
    return replace(found, notes=(*found.notes, *surplus))
