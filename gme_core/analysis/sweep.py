"""One sampler along the values of one parameter, and the plateaus where its clusters stay the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis, laid_out
from gme_core.analysis.settings import Settings
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset, node_frame
from gme_core.io.load import as_dataset
from gme_core.maps.alignment import aligned
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import each_of, on_cluster
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.base import Sampler
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.spec import format_spec, parse_spec

_SAME_CLUSTERS = 0.9  # adjusted Rand index
_MAX_NODES_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class SweepResult:
    """`labels` has one entry for each node of the data, −1 if the view left it out; `coordinates` then has NaN."""

    value: Value
    dim: int
    clear_gap: bool
    modularity: float
    labels: np.ndarray
    coordinates: np.ndarray | None
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The result of `sweep`.

    Attributes
    ----------
    sampler : str
        The spec whose parameter was varied.
    parameter : Parameter
        That parameter.
    ids : ndarray of str
        The nodes, in the order of the rows of `to_frame()`.
    summary : DataFrame
        One row a value, with its clusters and their `stability`: the mean adjusted Rand index with the values before
        and after it.
    plateaus : DataFrame
        The runs of two or more values that all have nearly the clusters of the first.
    notes : tuple of str
        What was assumed or left out.

    Examples
    --------
    >>> list(gme.sweep("karate", "walk", "length", [1, 2]).to_frame())
    ['node', 'length=1', 'length=2']
    """

    sampler: str
    parameter: Parameter
    ids: np.ndarray
    results: list[SweepResult]
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        table = self.summary.to_string(index=False, float_format="{:.3g}".format)
        return f"Sweep of {self.parameter.name} in {self.sampler}\n{table}"

    def plateau_ranges(self) -> list[range]:
        runs, first = [], 0
        for position in range(1, len(self.results) + 1):
            if position == len(self.results) or _likeness(self.results[first], self.results[position]) < _SAME_CLUSTERS:
                runs.append(range(first, position))
                first = position
        return [run for run in runs if len(run) > 1 and self.results[run[0]].labels.max() > 0]

    @property
    def summary(self) -> pd.DataFrame:
        steps = [_likeness(*pair) for pair in pairwise(self.results)]
        stable = {position for run in self.plateau_ranges() for position in run}
        return pd.DataFrame(
            {
                "value": result.value,
                "dim": result.dim,
                "clear_gap": result.clear_gap,
                "clusters": int(result.labels.max()) + 1,
                "modularity": result.modularity,
                "stability": float(np.mean(steps[max(position - 1, 0) : position + 1])),
                "stable": position in stable,
            }
            for position, result in enumerate(self.results)
        )

    @property
    def plateaus(self) -> pd.DataFrame:
        rows = [
            (
                self.results[run[0]].value,
                self.results[run[-1]].value,
                int(self.results[run[len(run) // 2]].labels.max()) + 1,
            )
            for run in self.plateau_ranges()
        ]
        return pd.DataFrame(rows, columns=["from", "to", "clusters"])

    def to_frame(self) -> pd.DataFrame:
        """Each node's cluster at each value, or −1 where the sampler left it out."""
        return node_frame(
            self.ids, {f"{self.parameter.name}={spelled(result.value)}": result.labels for result in self.results}
        )


def numeric_parameters(sampler: Sampler, kind: str) -> dict[str, Parameter]:
    return {each.name: each for each in sampler.parameters_for(kind) if not isinstance(each.default, bool | str)}


@ensure_cache()
def sweep(
    data: Any,
    sampler: str | None = None,
    parameter: str | None = None,
    values: Sequence[float] | None = None,
    *,
    dim: int | Literal["auto"] = "auto",
    k: int | Literal["auto"] = "auto",
    seed: int = 0,
    scheduler: str | None = None,
    on_step: OnStep = None,
    **preparing: Any,
) -> Sweep:
    """Vary one parameter of a sampler, and find where the clusters stay the same.

    Parameters
    ----------
    data : Dataset, or whatever `load` takes
        The data.
    sampler : str, optional
        A spec string, which sets the other parameters. By default "walk".
    parameter : str, optional
        The one to vary. By default the sampler's first numeric parameter.
    values : list of numbers, optional
        Two or more. By default a range that suits the parameter.
    dim, k, seed
        As in `Settings`, for every value.
    scheduler : str, optional
        The address of a Dask scheduler, which then runs the values side by side.
    on_step : callable, optional
        Receives the progress. Raising from it stops the work.
    **preparing
        The fields of `Settings` that prepare the data, such as `transform` and `weights`.

    Returns
    -------
    Sweep

    Examples
    --------
    >>> gme.sweep("nested_groups", "walk", "length", [1, 2, 20, 30]).plateaus["clusters"].tolist()
    [16, 4]
    """
    settings = Settings(sampler=sampler or "auto", dim=dim, k=k, seed=seed, **preparing)
    with on_cluster(scheduler):
        return swept(Analysis(as_dataset(data, on_step), settings, on_step), parameter, values)


def swept(base: Analysis, name: str | None, values: Sequence[Any] | None, *, with_maps: bool = False) -> Sweep:
    """`base` at each value of its sampler's parameter `name`."""
    data, reporter = base.prepared, base.reporter()
    spec = advised_spec("walk", data) if base.requested.sampler == "auto" else base.requested.sampler
    sampler, others = parse_spec(spec, data.kind, reporter)
    if not (numeric := numeric_parameters(sampler, data.kind)):
        raise InputError(f"The sampler {sampler.name} has no number to sweep on this data; use walk or exponential.")
    if (parameter := numeric.get(name or next(iter(numeric)))) is None:
        raise InputError(f"The sampler {sampler.name} cannot sweep {quoted(name)}; use {' or '.join(numeric)}.")
    given = None if values is None else list(dict.fromkeys(parameter.parse(str(value)) for value in values))
    chosen = given or parameter.sweep or parameter.options
    if len(chosen) < 2:
        raise InputError("A sweep needs two values or more; list them with commas, as in 1,2,4.")

    steps = [
        (value, replace(base.requested, sampler=format_spec(sampler, others | {parameter.name: value}, data.kind)))
        for value in chosen
    ]
    # Each map starts from the one before, so with maps there is a single chain.
    chains = [steps] if with_maps else [[step] for step in steps]
    work, stage = partial(_chain, base.unfiltered, type(base), with_maps), f"Sweeping the {parameter.label.lower()}"
    found = each_of(work, chains, stage, reporter, in_turn=len(data) > _MAX_NODES_AT_ONCE)
    results = [result for chain in found for result in chain]
    reporter.note(
        *data.notes,
        *(f"{parameter.name}={spelled(result.value)}: {note}" for result in results for note in result.notes),
    )
    return Sweep(spec, parameter, data.ids, results, tuple(reporter.notes))


@ensure_cache()
def _chain(
    data: Dataset, rules: type[Analysis], with_maps: bool, steps: list[tuple[Value, Settings]], reporter: Reporter
) -> list[SweepResult]:
    results: list[SweepResult] = []
    for done, (value, settings) in enumerate(steps):
        on_step = reporter.as_one_stage(f"Value {done + 1} of {len(steps)}", done / len(steps))
        analysis = rules(data, settings, on_step)
        results.append(_result(analysis, value, results[-1] if results else None, with_maps))
    return results


def _result(analysis: Analysis, value: Value, previous: SweepResult | None, with_maps: bool) -> SweepResult:
    view, clustering = analysis.view, analysis.clusters
    labels = np.full(len(analysis.data), -1)
    labels[view.nodes] = clustering.labels
    coordinates = None
    if with_maps:
        before = None if previous is None or previous.coordinates is None else previous.coordinates[view.nodes]
        # Starting from the last map keeps the groups in their places, so that only real change moves.
        own = (analysis.layout if before is None else laid_out(analysis, np.nan_to_num(before))).coordinates
        coordinates = np.full((len(analysis.data), 2), np.nan)
        coordinates[view.nodes] = aligned(own, before)
    notes = tuple(note for note in view.notes if note not in analysis.prepared.notes)
    return SweepResult(
        value,
        analysis.dim,
        analysis.dimension.is_gap,
        clustering.modularity,
        labels,
        coordinates,
        notes,
    )


def _likeness(first: SweepResult, second: SweepResult) -> float:
    both = (first.labels >= 0) & (second.labels >= 0)
    return adjusted_rand(first.labels[both], second.labels[both])
