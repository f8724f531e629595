"""Several views of the same data, compared over the nodes that all of them keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import Any, Literal

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.outputs import Showable
from gme_core.analysis.recommendation import Finding, recommendation, recommended
from gme_core.analysis.settings import Settings
from gme_core.clustering.scores import adjusted_rand, agreements, own_affinities
from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.graph import Graph
from gme_core.data.neighbors import nearest_others
from gme_core.evidence.divisions import STRAY
from gme_core.io.load import as_dataset
from gme_core.maps.quality import NEIGHBORS, shared_share
from gme_core.runtime.cache import cached, cached_property, ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.base import Sampler
from gme_core.samplers.registry import CORE, samplers_for
from gme_core.samplers.spec import parse_spec

_MAX_PROBES = 20_000
_MOVERS = 15


def _worth_comparing(data: Dataset) -> dict[str, Sampler]:
    """Without attributes, PCA reads a graph's rows of edges, and sees little but the hubs."""
    is_bare = isinstance(data, Graph) and data.attributes is None
    return {name: sampler for name, sampler in samplers_for(data).items() if not (is_bare and name == "pca")}


def presets(data: Dataset) -> dict[str, list[str]]:
    """Comparisons worth seeing, the one that suits the data first."""
    walks = {"Short against long walks": [advised_spec("walk", data, length=length) for length in (1, 16)]}
    local = [advised_spec(name, data) for name in ("pca", "walk", "resistance")]
    offered = _worth_comparing(data)
    shapes = {"PCA against local": local} if "pca" in offered else {}
    everything = {"All samplers in turn": [advised_spec(name, data) for name in offered]}
    further = {
        f"What {sampler.title} adds": [sampler.contrast, advised_spec(name, data)]
        for name, sampler in offered.items()
        if name not in CORE
    }
    called_for = {title: specs for title, specs in further.items() if offered[specs[1].partition(":")[0]].trials(data)}
    return called_for | (walks | shapes if data.kind == "graph" else shapes | walks) | further | everything


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Showable):
    """The result of `compare`. Its tables are DataFrames, computed when they are first read.

    Attributes
    ----------
    analyses : list of Analysis
        One for each sampler.
    names : list of str
        What the tables call them.
    recommendation : str
        One sentence that says which sampler to use and why, or that they agree, differ only in scale or find no groups.
    views : DataFrame
        Each sampler's dimension, clusters and verdict, and their adjusted Rand index with each label column.
    pairs : DataFrame
        For every two samplers, the adjusted Rand index of their clusters and the overlap of their ten nearest
        neighbours.
    scores : DataFrame
        The modularity of each row's clusters under each column's Q. Compare down a column only.
    movers : DataFrame
        The 15 nodes whose neighbours under one sampler lie farthest away under the others.
    notes : tuple of str
        What was assumed or left out.

    Examples
    --------
    >>> gme.compare("six_clusters", ["edge", "walk"]).pairs["adjusted_rand"].tolist()
    [1.0]
    """

    analyses: Sequence[Analysis]
    names: Sequence[str]
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        table = self.views.to_string(index=False, float_format="{:z.2f}".format)
        title = f"Comparison of {len(self.names)} samplers on {self.analyses[0].data.name}"
        return f"{self.recommendation}\n{title}\n{table}"

    @cached_property
    def recommendation(self) -> str:
        without_groups = [name for position, name in enumerate(self.names) if position not in self._findings]
        return recommendation(list(self._findings.values()), without_groups)

    @cached_property
    def _recommended(self) -> int | None:
        """The position of the sampler that `recommendation` names first."""
        best = recommended(list(self._findings.values()))
        return next((position for position, each in self._findings.items() if each is best), None)

    @cached_property
    def _findings(self) -> dict[int, Finding]:
        """By position, for those with groups: the level on show, or else the verdict's."""
        findings = {}
        for position, (name, analysis) in enumerate(zip(self.names, self.analyses, strict=True)):
            evidence = analysis.evidence
            if level := evidence.level(analysis.plan.count) or evidence.best:
                labels = level.division.labels[evidence.places][self._rows(analysis)]
                findings[position] = Finding(name, level, labels - STRAY)
        return findings

    _samplers_for = staticmethod(_worth_comparing)

    @cached_property
    def nodes(self) -> np.ndarray:
        """Positions in the data."""
        return reduce(np.intersect1d, [analysis.view.nodes for analysis in self.analyses])

    def _rows(self, analysis: Analysis) -> np.ndarray:
        return np.searchsorted(analysis.view.nodes, self.nodes)

    @cached_property
    def labels(self) -> list[np.ndarray]:
        return [analysis.clusters.labels[self._rows(analysis)] for analysis in self.analyses]

    @cached_property
    def _probes(self) -> np.ndarray:
        return np.linspace(0, len(self.nodes) - 1, min(len(self.nodes), _MAX_PROBES)).astype(int)

    @cached_property
    def _neighbors(self) -> list[np.ndarray]:
        def found(analysis: Analysis) -> np.ndarray:
            count = min(NEIGHBORS, len(self.nodes) - 1)
            return cached(
                ("shared neighbours", analysis.eigensystem.key, analysis.dim, self.nodes.tobytes()),
                lambda: nearest_others(
                    analysis.features[self._rows(analysis)], count, analysis.reporter(), self._probes
                ),
            )

        return [found(analysis) for analysis in self.analyses]

    @cached_property
    def views(self) -> pd.DataFrame:
        rows = []
        for name, analysis in zip(self.names, self.analyses, strict=True):
            scores = agreements(analysis.clusters.labels, analysis.view.labels)
            facts: dict[str, object] = {
                "dim": analysis.dim,
                "clear_gap": analysis.dimension.is_gap,
                "clusters": len(analysis.clusters.sizes),
            }
            facts |= self._verdict_columns(analysis)
            rows.append({"view": name} | facts | {f"agreement: {title}": score for title, score in scores.items()})
        return pd.DataFrame(rows)

    def _verdict_columns(self, analysis: Analysis) -> dict[str, object]:
        return {"has_groups": analysis.has_groups, "verdict": analysis.verdict}

    @cached_property
    def pairs(self) -> pd.DataFrame:
        rows = [
            (
                self.names[first],
                self.names[second],
                adjusted_rand(self.labels[first], self.labels[second]),
                float(shared_share(self._neighbors[first], self._neighbors[second]).mean()),
            )
            for first, second in combinations(range(len(self.analyses)), 2)
        ]
        return pd.DataFrame(rows, columns=["first", "second", "adjusted_rand", "neighbor_overlap"])

    @cached_property
    def scores(self) -> pd.DataFrame:
        scores: dict[str, object] = {"clusters of": list(self.names)}
        for name, judge in zip(self.names, self.analyses, strict=True):
            scores[name] = [self._score(judge, analysis) for analysis in self.analyses]
        return pd.DataFrame(scores)

    def _score(self, judge: Analysis, analysis: Analysis) -> float:
        judge.reporter().step("Scoring each partition under each Q")
        # Nodes that the analysis left out count as one more cluster.
        labels = np.full(len(analysis.data), analysis.clusters.labels.max() + 1)
        labels[analysis.view.nodes] = analysis.clusters.labels
        labels = labels[judge.view.nodes]
        key = ("score", judge.view.key, labels.tobytes())
        return cached(key, lambda: float(own_affinities(judge.view.operator, labels).sum()))

    @cached_property
    def movers(self) -> pd.DataFrame:
        """`shift` is that distance over the typical distance between two nodes, averaged over all pairs of views."""
        shifts = []
        for position, analysis in enumerate(self.analyses):
            points = analysis.features[self._rows(analysis)]
            typical = np.sqrt(2 * points.var(axis=0).sum()) or 1.0
            for other, neighbors in enumerate(self._neighbors):
                if other != position:
                    distances = np.linalg.norm(points[neighbors] - points[self._probes, None], axis=2)
                    shifts.append(distances.mean(axis=1) / typical)
        shift = np.mean(shifts, axis=0)
        top = np.argsort(-shift, kind="stable")[:_MOVERS]
        return self.to_frame().iloc[self._probes[top]].assign(shift=shift[top])

    def to_frame(self) -> pd.DataFrame:
        """Each node's cluster in each view, indexed by its position in the data."""
        ids = self.analyses[0].data.ids[self.nodes]
        return node_frame(ids, dict(zip(self.names, self.labels, strict=True))).set_axis(self.nodes)


@ensure_cache()
def compare(
    data: Any,
    samplers: Sequence[str] | None = None,
    *,
    dim: int | Literal["auto"] = "auto",
    k: int | Literal["auto"] = "auto",
    seed: int = 0,
    on_step: OnStep = None,
    **preparing: Any,
) -> Comparison:
    """Analyse the same data under several samplers, as the Compare page does.

    Parameters
    ----------
    data : Dataset, or whatever `load` takes
        The data.
    samplers : list of str, optional
        Two or more spec strings. By default, all the samplers that suit the data, which leaves out PCA for a graph
        without attributes.
    dim, k, seed
        As in `Settings`, for every sampler.
    on_step : callable, optional
        Receives the progress. Raising from it stops the work.
    **preparing
        The fields of `Settings` that prepare the data, such as `transform` and `weights`.

    Returns
    -------
    Comparison
        A sampler that cannot be computed is left out, with a note.

    Examples
    --------
    >>> gme.compare("six_clusters", ["edge", "walk:length=2"]).views["clusters"].tolist()
    [6, 6]
    """
    return compared(
        Analysis(as_dataset(data, on_step), Settings(dim=dim, k=k, seed=seed, **preparing), on_step), samplers
    )


def compared(base: Analysis, specs: Sequence[str] | None, result: type[Comparison] = Comparison) -> Comparison:
    """`base` under each of `specs`."""
    data = base.prepared
    if isinstance(specs, str) or (specs and len(set(specs)) == 1):
        raise InputError("A comparison needs two different samplers or more; name a second one.")
    specs = specs or [advised_spec(name, data) for name in result._samplers_for(data)]
    wanted = [base.replace(sampler=spec) for spec in specs]
    for spec in {each.requested.sampler for each in wanted} - {"auto"}:
        parse_spec(spec, data.kind, Reporter())  # a mistyped spec is refused, not skipped
    analyses, failures, notes = {}, [], list(data.notes)
    for analysis in wanted:
        spec = analysis.requested.sampler
        try:
            notes += [f"{spec}: {note}" for note in analysis.clusters.notes if note not in data.notes]
            analyses[analysis.view.spec] = analysis
        except InputError as error:
            failures.append(error)
            notes.append(f"{spec} was left out. {error}")
    if len(analyses) < 2:
        raise failures[0] if failures else InputError("These samplers are all the same; name two that differ.")
    return result(list(analyses.values()), list(analyses), tuple(notes))
