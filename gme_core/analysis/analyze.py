"""`analyze`: from a source and loose arguments to an analysis."""

from typing import Any, Literal

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.clustering.clustering import DEFAULT_THETA
from gme_core.io.load import as_dataset
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.spec import parse_spec


def analyze(
    data: Any,
    sampler: str = "auto",
    *,
    dim: int | Literal["auto"] = "auto",
    k: int | Literal["auto"] = "auto",
    method: str | None = None,
    start: str | None = None,
    theta: float = DEFAULT_THETA,
    map: str | None = None,
    axes: tuple[int, int] | None = None,
    exact: bool = False,
    seed: int = 0,
    transform: Any = (),
    weights: str | None = None,
    leave_out: Any = (),
    min_weight: float = 0.0,
    min_degree: int = 0,
    largest_component: bool = False,
    scheduler: str | None = None,
    on_step: OnStep = None,
    **reading: Any,
) -> Analysis:
    """Find the structure of a graph or a point cloud, as the app and `gme analyze` do.

    Parameters
    ----------
    data : Dataset, or whatever `load` takes
        A path, a sample's name, a networkx graph, a matrix or a table.
    sampler : str
        A spec string such as "walk:length=3". "auto" chooses by the data.
    dim, k, method, start, theta, map, axes, exact, seed
        The other fields of `Settings`. What is not named is chosen by the data.
    transform, weights, leave_out, min_weight, min_degree, largest_component
        The fields of `Settings` that prepare the data.
    scheduler : str, optional
        The address of a Dask scheduler, which then runs the independent jobs.
    on_step : callable, optional
        Receives the progress of each later computation. Raising from it stops the work.
    **reading
        Further arguments for `load`, such as `labels` and `kind`.

    Returns
    -------
    Analysis
        The data is read at once, and all else is computed when it is first asked for.

    Examples
    --------
    >>> result = gme.analyze("karate", k=2)
    >>> result.settings.sampler, result.clusters.sizes.tolist()
    ('edge', [17, 17])
    """
    settings = Settings(
        sampler=sampler,
        dim=dim,
        k=k,
        method=method,
        start=start,
        theta=theta,
        map=map,
        axes=axes,
        exact=exact,
        seed=seed,
        transform=transform,
        weights=weights,
        leave_out=leave_out,
        min_weight=min_weight,
        min_degree=min_degree,
        largest_component=largest_component,
    )
    dataset = as_dataset(data, on_step, **reading)
    if settings.sampler != "auto":
        parse_spec(settings.sampler, dataset.kind, Reporter())  # a mistyped spec is refused here, not on first use
    return Analysis(dataset, settings, on_step, scheduler=scheduler)
