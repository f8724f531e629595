"""The embeddings worth trying for a classification. They depend on the data alone, never on a label."""

from dataclasses import dataclass, replace

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.runtime.errors import WrongSamplerError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.registry import samplers_for
from gme_core.samplers.view import View, cached_view
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigengap import positive_count
from gme_core.spectral.eigensystem import Eigensystem, eigensystem_of

_DIMENSIONS = (16, 32, 8, 64, 128)  # where labels are too few to choose, the earlier wins
_MAX_NODES_FOR_ALL_DIMENSIONS = 50_000


@dataclass(frozen=True, eq=False)
class Candidate:
    view: View
    balanced: bool
    dim: int
    eigensystem: Eigensystem

    @property
    def key(self) -> tuple[object, ...]:
        return (*self.eigensystem.key, self.dim)

    def rows(self, nodes: np.ndarray | None = None) -> np.ndarray:
        """A row for each of these positions in the data; zeros where the view leaves the node out."""
        view = self.view
        rows = np.zeros((len(view.data), self.dim), np.float32)
        rows[view.nodes] = features(view, self.eigensystem, self.dim)
        return rows if nodes is None else rows[nodes]


def candidates(
    data: Dataset, spec: str | None, dim: int | None, reporter: Reporter, *, plain: bool = False
) -> list[Candidate]:
    """Without a `spec` or a `dim`, a range of them. `plain` keeps to the paper's eigenvectors, without balancing."""
    if spec is not None:
        trials = [(spec, True), (spec, False)]
    elif plain:
        trials = [(advised_spec("walk", data, length=length), False) for length in (3, 2, 4)]
    else:
        trials = _trials(data)
    widest = max(_DIMENSIONS) if len(data) <= _MAX_NODES_FOR_ALL_DIMENSIONS else 32
    found: dict[tuple[object, ...], Candidate] = {}
    for done, (trial, balance) in enumerate(trials):
        quiet = Reporter(reporter.as_one_stage(f"Trying sampler {done + 1} of {len(trials)}", done / len(trials)))
        try:
            view = cached_view(data, trial, quiet.on_step)
        except WrongSamplerError:
            if done == len(trials) - 1 and not found:
                raise
            continue
        view = replace(view, approximate=view.approximate or not plain)
        balanced = balance and view.has_probabilities and not plain
        eigensystem = eigensystem_of(view, balanced, quiet, dim or min(widest, len(view) // 4))
        for width in [min(dim, len(eigensystem.values))] if dim else _dimensions(eigensystem, widest):
            candidate = Candidate(view, balanced, width, eigensystem)
            found[candidate.key] = candidate
    return list(found.values())


def _trials(data: Dataset) -> list[tuple[str, bool]]:
    """Specs, and whether to balance them. Where labels are too few to choose, the first wins: a walk, if any."""
    samplers = sorted(samplers_for(data).values(), key=lambda sampler: sampler.name != "walk")
    return [
        (advised_spec(sampler.name, data, **values), balance)
        for sampler in samplers
        for values, balance in sampler.trials(data)
    ]


def _dimensions(eigensystem: Eigensystem, widest: int) -> list[int]:
    most = max(min(widest, positive_count(eigensystem.values), max(len(eigensystem.vectors) // 4, 2)), 1)
    return [*([eigensystem.gap.dim] if eigensystem.gap.clear else []), *(min(width, most) for width in _DIMENSIONS)]
