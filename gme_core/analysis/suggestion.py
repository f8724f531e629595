"""Ranking samplers without labels: a heuristic that favours a clear gap and groups that survive a disturbance."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.clustering.scores import adjusted_rand
from gme_core.clustering.starts import start_groups
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.subsets import subset
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter, Step
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.operators.base import SMALL_ENOUGH_TO_FORM
from gme_core.samplers.registry import CORE, samplers_for

LEFT_OUT = 0.1
_MAX_POINTS = 2000
_ONE_LUMP = 0.9


@dataclass(frozen=True)
class Suggestion:
    """`gap` is the share by which the eigenvalues drop at a clear gap, or 0. `stability` is from 0 to 1 too."""

    spec: str
    groups: int
    gap: float
    stability: float

    @property
    def score(self) -> float:
        """A gap can at most double it: groups that do not come back are worth nothing, however sharp."""
        return self.stability * (1 + self.gap) / 2


@ensure_cache()
def suggest_samplers(data: Dataset, reporter: Reporter, seed: int = 0) -> list[Suggestion]:
    """Best first. Stability is the adjusted Rand index of a view's groups with those of the disturbed data."""
    random, specs = np.random.default_rng(seed), _candidates(data)
    if not isinstance(data, Graph) and len(data) > _MAX_POINTS:
        reporter.note(f"The samplers were tried on a random {_MAX_POINTS:,} of the {len(data):,} points.")
        data = subset(data, np.sort(random.choice(len(data), _MAX_POINTS, replace=False)))
    # A large data set's figures vary little from one disturbance to the next.
    copies = [_disturbed(data, random) for _ in range(3 if len(data) <= 1000 else 1)]
    found, failures = [], []
    for done, spec in enumerate(specs):

        def report(_: Step, fraction: float = done / len(specs)) -> None:
            reporter.step("Trying the samplers", fraction)

        try:
            found.append(_tried(data, copies, spec, seed, Reporter(report)))
        except InputError as error:
            failures.append(error)
            reporter.note(f"{spec} was left out. {error}")
    if not found:
        raise failures[0]
    return sorted(found, key=lambda each: -each.score)


def _candidates(data: Dataset) -> list[str]:
    specs = [advised_spec("edge", data), *(advised_spec("walk", data, length=length) for length in (3, 8))]
    if not isinstance(data, Graph):
        specs += [advised_spec("exponential", data, theta=theta) for theta in (-4.0, -12.0)]
        specs.append(advised_spec("pca", data))
    elif len(data) <= SMALL_ENOUGH_TO_FORM:
        specs.append(advised_spec("exponential", data))
    further = [name for name, sampler in samplers_for(data).items() if name not in CORE and sampler.trials(data)]
    return [*specs, *(advised_spec(name, data) for name in ("resistance", *further))]


def _disturbed(data: Dataset, random: np.random.Generator) -> tuple[Dataset, np.ndarray]:
    """The data without some of its edges or points, and the positions of the nodes that remain."""
    size = data.arcs.nnz if isinstance(data, Graph) else len(data)
    kept = np.sort(random.permutation(size)[int(LEFT_OUT * size) :])
    if not isinstance(data, Graph):
        return subset(data, kept), kept
    arcs = data.arcs.tocoo()
    fewer = sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=arcs.shape)
    linked = np.union1d(arcs.row[kept], arcs.col[kept])
    return subset(replace(data, arcs=fewer, listed=None), linked), linked


def _tried(
    data: Dataset, copies: list[tuple[Dataset, np.ndarray]], spec: str, seed: int, reporter: Reporter
) -> Suggestion:
    analysis = Analysis(data, Settings(sampler=spec), reporter.on_step)
    gap, values = analysis.eigensystem.gap, analysis.eigensystem.values
    count = gap.dim + 1 if gap.clear else None
    groups = _groups(analysis, count, seed)
    sizes = np.bincount(groups[groups >= 0])
    # One lump and a few strays always come back, and tell nothing.
    if sizes.max() > _ONE_LUMP * sizes.sum():
        return Suggestion(spec, len(sizes), 0.0, 0.0)
    likenesses = []
    for copy, nodes in copies:
        again = _groups(Analysis(copy, Settings(sampler=spec), reporter.on_step), count and min(count, len(copy)), seed)
        both = (groups[nodes] >= 0) & (again >= 0)
        likenesses.append(max(adjusted_rand(groups[nodes][both], again[both]), 0))
    drop = 1 - max(values[gap.dim], 0) / values[gap.dim - 1] if gap.clear else 0.0
    return Suggestion(spec, len(sizes), float(drop), float(np.mean(likenesses)))


def _groups(analysis: Analysis, count: int | None, seed: int) -> np.ndarray:
    """The groups that softmax would start from, which are nearly its clusters. −1 is a node left out."""
    groups = np.full(len(analysis.data), -1)
    groups[analysis.view.nodes] = start_groups(analysis.view, count, count and count - 1, seed, analysis.reporter())
    return groups
