"""One sampler along the values of one parameter, and the stretches where its clusters stay the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset, node_frame
from gme_core.maps.alignment import aligned
from gme_core.maps.layout import default_method
from gme_core.maps.quick import quick_map
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import each_of
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.spec import format_spec, parse_spec

_SAME_CLUSTERS = 0.9  # adjusted Rand index
_CHAIN = 3
_MAX_NODES_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class SweepResult:
    """`labels` has one entry for each node of the data, −1 if the view left it out; `coordinates` then has NaN."""

    value: Value
    spec: str
    method: str
    dim: int
    clear_gap: bool
    modularity: float
    labels: np.ndarray
    coordinates: np.ndarray | None
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sweep:
    parameter: Parameter
    ids: np.ndarray
    results: list[SweepResult]
    notes: tuple[str, ...]

    def plateaus(self) -> list[range]:
        """Runs of two or more stops that all have nearly the clusters of the run's first."""
        runs, first = [], 0
        for position in range(1, len(self.results) + 1):
            if position == len(self.results) or _likeness(self.results[first], self.results[position]) < _SAME_CLUSTERS:
                runs.append(range(first, position))
                first = position
        return [run for run in runs if len(run) > 1 and self.results[run[0]].labels.max() > 0]

    def summary(self) -> pd.DataFrame:
        """`stability` is the mean adjusted Rand index with the stops before and after."""
        steps = [_likeness(*pair) for pair in pairwise(self.results)]
        stable = {position for run in self.plateaus() for position in run}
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

    def plateau_table(self) -> pd.DataFrame:
        rows = [
            (
                self.results[run[0]].value,
                self.results[run[-1]].value,
                int(self.results[run[len(run) // 2]].labels.max()) + 1,
            )
            for run in self.plateaus()
        ]
        return pd.DataFrame(rows, columns=["from", "to", "clusters"])

    def table(self) -> pd.DataFrame:
        return node_frame(
            self.ids, {f"{self.parameter.name}={spelled(result.value)}": result.labels for result in self.results}
        )


def numeric_parameters(sampler: Sampler, kind: str) -> dict[str, Parameter]:
    return {each.name: each for each in sampler.parameters_for(kind) if not isinstance(each.default, bool | str)}


def sweep(
    data: Dataset,
    spec: str,
    name: str | None,
    values: Sequence[str] | None,
    reporter: Reporter,
    *,
    with_maps: bool = False,
    **study_settings: Any,
) -> Sweep:
    """Without `name` and `values`, the sampler's first numeric parameter goes through its declared stops."""
    sampler, settings = parse_spec(spec, data.kind, reporter)
    if not (numeric := numeric_parameters(sampler, data.kind)):
        raise InputError(f"The sampler {sampler.name} has no number to sweep on this data; use walk or exponential.")
    if (parameter := numeric.get(name or next(iter(numeric)))) is None:
        raise InputError(f"The sampler {sampler.name} cannot sweep {quoted(name)}; use {' or '.join(numeric)}.")
    chosen = list(dict.fromkeys(map(parameter.parse, values))) if values else parameter.sweep or parameter.options
    if len(chosen) < 2:
        raise InputError("A sweep needs two values or more; list them with commas, as in 1,2,4.")

    specs = [(value, format_spec(sampler, settings | {parameter.name: value}, data.kind)) for value in chosen]
    # Along a chain each stop starts from the one before. A animation is one chain, since each map follows the last.
    length = len(specs) if with_maps else _CHAIN
    chains = [specs[first : first + length] for first in range(0, len(specs), length)]
    work = partial(_chain, data, with_maps, study_settings)
    found = each_of(
        work, chains, f"Sweeping the {parameter.label.lower()}", reporter, in_turn=len(data) > _MAX_NODES_AT_ONCE
    )
    results = [result for chain in found for result in chain]
    reporter.note(
        *data.notes,
        *(f"{parameter.name}={spelled(result.value)}: {note}" for result in results for note in result.notes),
    )
    return Sweep(parameter, data.ids, results, tuple(reporter.notes))


@ensure_cache()
def _chain(
    data: Dataset, with_maps: bool, settings: dict[str, Any], specs: list[tuple[Value, str]], reporter: Reporter
) -> list[SweepResult]:
    results: list[SweepResult] = []
    earlier = None
    for done, (value, spec) in enumerate(specs):
        inner = Reporter(reporter.as_one_stage(f"Stop {done + 1} of {len(specs)}", done / len(specs)))
        analysis = Analysis(data, spec, inner, approximate=True, earlier=earlier, **settings)
        earlier = analysis.spectrum
        results.append(_result(analysis, value, results[-1] if results else None, with_maps))
    return results


def _result(analysis: Analysis, value: Value, previous: SweepResult | None, with_maps: bool) -> SweepResult:
    view, clustering = analysis.view, analysis.clustering
    labels = np.full(len(analysis.data), -1)
    labels[view.nodes] = clustering.labels
    coordinates = None
    if with_maps:
        before = None if previous is None or previous.coordinates is None else previous.coordinates[view.nodes]
        if before is None or default_method(view, analysis.dim) == "axes":
            own = analysis.layout.coordinates
        else:
            # Starting from the last map keeps the groups in their places, so that only real change moves.
            own = quick_map(analysis.features, analysis.seed, analysis.reporter, start=np.nan_to_num(before))
        coordinates = np.full((len(analysis.data), 2), np.nan)
        coordinates[view.nodes] = aligned(own, before)
    notes = tuple(note for note in view.notes if note not in analysis.data.notes)
    return SweepResult(
        value,
        view.spec,
        clustering.method,
        analysis.dim,
        analysis.spectrum.gap.clear,
        clustering.modularity,
        labels,
        coordinates,
        notes,
    )


def _likeness(first: SweepResult, second: SweepResult) -> float:
    both = (first.labels >= 0) & (second.labels >= 0)
    return adjusted_rand(first.labels[both], second.labels[both])
