"""One sampler along the values of one parameter, and the stretches where its clusters stay the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Study
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset, node_frame
from gme_core.maps.alignment import aligned
from gme_core.maps.layout import default_method
from gme_core.maps.quick import quick_map
from gme_core.runtime.cache import reusing_within_call
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import each_of
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Job
from gme_core.samplers.base import Sampler
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.spec import format_spec, parse_spec

_SAME_CLUSTERS = 0.9  # adjusted Rand index
_CHAIN = 3
_MOST_NODES_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class Stop:
    """`labels` has one entry for each node of the data, −1 if the view left it out; `places` then has NaN."""

    value: Value
    spec: str
    method: str
    dim: int
    clear_gap: bool
    modularity: float
    labels: np.ndarray
    places: np.ndarray | None
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sweep:
    parameter: Parameter
    ids: np.ndarray
    stops: list[Stop]
    notes: tuple[str, ...]

    def stretches(self) -> list[range]:
        """Runs of two or more stops that all have nearly the clusters of the run's first."""
        runs, first = [], 0
        for position in range(1, len(self.stops) + 1):
            if position == len(self.stops) or _likeness(self.stops[first], self.stops[position]) < _SAME_CLUSTERS:
                runs.append(range(first, position))
                first = position
        return [run for run in runs if len(run) > 1 and self.stops[run[0]].labels.max() > 0]

    def summary(self) -> pd.DataFrame:
        """`stability` is the mean adjusted Rand index with the stops before and after."""
        steps = [_likeness(*pair) for pair in pairwise(self.stops)]
        stable = {position for run in self.stretches() for position in run}
        return pd.DataFrame(
            {
                "value": stop.value,
                "dim": stop.dim,
                "clear_gap": stop.clear_gap,
                "clusters": int(stop.labels.max()) + 1,
                "modularity": stop.modularity,
                "stability": float(np.mean(steps[max(position - 1, 0) : position + 1])),
                "stable": position in stable,
            }
            for position, stop in enumerate(self.stops)
        )

    def stretch_table(self) -> pd.DataFrame:
        rows = [
            (self.stops[run[0]].value, self.stops[run[-1]].value, int(self.stops[run[len(run) // 2]].labels.max()) + 1)
            for run in self.stretches()
        ]
        return pd.DataFrame(rows, columns=["from", "to", "clusters"])

    def table(self) -> pd.DataFrame:
        return node_frame(
            self.ids, {f"{self.parameter.name}={spelled(stop.value)}": stop.labels for stop in self.stops}
        )


def numeric_parameters(sampler: Sampler, kind: str) -> dict[str, Parameter]:
    return {each.name: each for each in sampler.parameters_for(kind) if not isinstance(each.default, bool | str)}


def sweep(
    data: Dataset,
    spec: str,
    name: str | None,
    values: Sequence[str] | None,
    job: Job,
    *,
    with_maps: bool = False,
    **study_settings: Any,
) -> Sweep:
    """Without `name` and `values`, the sampler's first numeric parameter goes through its declared stops."""
    sampler, settings = parse_spec(spec, data.kind, job)
    if not (numeric := numeric_parameters(sampler, data.kind)):
        raise InputError(f"The sampler {sampler.name} has no number to sweep on this data; use walk or exponential.")
    if (parameter := numeric.get(name or next(iter(numeric)))) is None:
        raise InputError(f"The sampler {sampler.name} cannot sweep {quoted(name)}; use {' or '.join(numeric)}.")
    chosen = list(dict.fromkeys(map(parameter.parse, values))) if values else parameter.sweep or parameter.options
    if len(chosen) < 2:
        raise InputError("A sweep needs two values or more; list them with commas, as in 1,2,4.")

    specs = [(value, format_spec(sampler, settings | {parameter.name: value}, data.kind)) for value in chosen]
    # Along a chain each stop starts from the one before. A film is one chain, since each map follows the last.
    length = len(specs) if with_maps else _CHAIN
    chains = [specs[first : first + length] for first in range(0, len(specs), length)]
    work = partial(_chain, data, with_maps, study_settings)
    found = each_of(
        work, chains, f"Sweeping the {parameter.label.lower()}", job, in_turn=len(data) > _MOST_NODES_AT_ONCE
    )
    stops = [stop for chain in found for stop in chain]
    job.note(*data.notes, *(f"{parameter.name}={spelled(stop.value)}: {note}" for stop in stops for note in stop.notes))
    return Sweep(parameter, data.ids, stops, tuple(job.notes))


@reusing_within_call()
def _chain(
    data: Dataset, with_maps: bool, settings: dict[str, Any], specs: list[tuple[Value, str]], job: Job
) -> list[Stop]:
    stops: list[Stop] = []
    earlier = None
    for done, (value, spec) in enumerate(specs):
        inner = Job(job.as_one_stage(f"Stop {done + 1} of {len(specs)}", done / len(specs)))
        study = Study(data, spec, inner, rough=True, earlier=earlier, **settings)
        earlier = study.spectrum
        stops.append(_stop(study, value, stops[-1] if stops else None, with_maps))
    return stops


def _stop(study: Study, value: Value, previous: Stop | None, with_maps: bool) -> Stop:
    view, clustering = study.view, study.clustering
    labels = np.full(len(study.data), -1)
    labels[view.nodes] = clustering.labels
    places = None
    if with_maps:
        before = None if previous is None or previous.places is None else previous.places[view.nodes]
        if before is None or default_method(view, study.dim) == "axes":
            own = study.layout.places
        else:
            # Starting from the last map keeps the groups in their places, so that only real change moves.
            own = quick_map(study.features, study.seed, study.job, start=np.nan_to_num(before))
        places = np.full((len(study.data), 2), np.nan)
        places[view.nodes] = aligned(own, before)
    notes = tuple(note for note in view.notes if note not in study.data.notes)
    return Stop(
        value,
        view.spec,
        clustering.method,
        study.dim,
        study.spectrum.gap.clear,
        clustering.modularity,
        labels,
        places,
        notes,
    )


def _likeness(first: Stop, second: Stop) -> float:
    both = (first.labels >= 0) & (second.labels >= 0)
    return adjusted_rand(first.labels[both], second.labels[both])
