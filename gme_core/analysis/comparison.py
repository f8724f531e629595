"""Several views of the same data, compared over the nodes that all of them keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.clustering.scores import adjusted_rand, agreements, own_affinities
from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.neighbors import nearest_others
from gme_core.maps.quality import NEIGHBORS, shared_share
from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.registry import CORE, samplers_for

_MAX_PROBES = 20_000


def presets(data: Dataset) -> dict[str, list[str]]:
    """Comparisons worth seeing, the one that suits the data first."""
    walks = {"Short against long walks": [advised_spec("walk", data, length=length) for length in (1, 16)]}
    local = [advised_spec(name, data) for name in ("pca", "walk", "resistance")]
    shapes = {"PCA against local": local}
    offered = samplers_for(data)
    everything = {"All samplers in turn": [advised_spec(name, data) for name in offered]}
    further = {
        f"What {sampler.title} adds": [sampler.contrast, advised_spec(name, data)]
        for name, sampler in offered.items()
        if name not in CORE
    }
    called_for = {title: specs for title, specs in further.items() if offered[specs[1].partition(":")[0]].trials(data)}
    return called_for | (walks | shapes if data.kind == "graph" else shapes | walks) | further | everything


@dataclass
class Comparison:
    """`names` are what the tables call the studies."""

    analyses: Sequence[Analysis]
    names: Sequence[str]
    reporter: Reporter

    @cached_property
    def nodes(self) -> np.ndarray:
        """Positions in the data."""
        return reduce(np.intersect1d, [analysis.view.nodes for analysis in self.analyses])

    def _rows(self, analysis: Analysis) -> np.ndarray:
        return np.searchsorted(analysis.view.nodes, self.nodes)

    @cached_property
    def labels(self) -> list[np.ndarray]:
        return [analysis.clustering.labels[self._rows(analysis)] for analysis in self.analyses]

    @cached_property
    def _probes(self) -> np.ndarray:
        return np.linspace(0, len(self.nodes) - 1, min(len(self.nodes), _MAX_PROBES)).astype(int)

    @cached_property
    def _neighbors(self) -> list[np.ndarray]:
        def found(analysis: Analysis) -> np.ndarray:
            count = min(NEIGHBORS, len(self.nodes) - 1)
            return cached(
                ("shared neighbours", analysis.spectrum.key, analysis.dim, self.nodes.tobytes()),
                lambda: nearest_others(analysis.features[self._rows(analysis)], count, self.reporter, self._probes),
            )

        return [found(analysis) for analysis in self.analyses]

    def summary(self) -> pd.DataFrame:
        """One row a view, with its adjusted Rand index against each label column."""
        rows = []
        for name, analysis in zip(self.names, self.analyses, strict=True):
            scores = agreements(analysis.clustering.labels, analysis.view.labels)
            facts = {
                "dim": analysis.dim,
                "clear_gap": analysis.spectrum.gap.clear,
                "clusters": len(analysis.clustering.sizes),
            }
            rows.append({"view": name} | facts | {f"agreement: {title}": score for title, score in scores.items()})
        return pd.DataFrame(rows)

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

    def cross_scores(self) -> pd.DataFrame:
        """The modularity of each row's clusters under each column's Q. Compare down a column only."""
        scores: dict[str, object] = {"clusters of": list(self.names)}
        for name, judge in zip(self.names, self.analyses, strict=True):
            scores[name] = [self._score(judge, analysis) for analysis in self.analyses]
        return pd.DataFrame(scores)

    def _score(self, judge: Analysis, analysis: Analysis) -> float:
        self.reporter.step("Scoring each partition under each Q")
        # Nodes that the study left out count as one more cluster.
        labels = np.full(len(analysis.data), analysis.clustering.labels.max() + 1)
        labels[analysis.view.nodes] = analysis.clustering.labels
        labels = labels[judge.view.nodes]
        key = ("score", judge.view.key, labels.tobytes())
        return cached(key, lambda: float(own_affinities(judge.view.operator, labels).sum()))

    def movers(self, count: int = 15) -> pd.DataFrame:
        """The nodes whose neighbours in one view lie farthest away in the others.

        `shift` is that distance over the view's typical distance between two nodes, averaged over all pairs of views.
        """
        shifts = []
        for position, analysis in enumerate(self.analyses):
            points = analysis.features[self._rows(analysis)]
            typical = np.sqrt(2 * points.var(axis=0).sum()) or 1.0
            for other, neighbors in enumerate(self._neighbors):
                if other != position:
                    distances = np.linalg.norm(points[neighbors] - points[self._probes, None], axis=2)
                    shifts.append(distances.mean(axis=1) / typical)
        shift = np.mean(shifts, axis=0)
        top = np.argsort(-shift, kind="stable")[:count]
        return self.table().iloc[self._probes[top]].assign(shift=shift[top])

    def table(self) -> pd.DataFrame:
        """Each node's cluster in each view, indexed by its position in the data."""
        ids = self.analyses[0].data.ids[self.nodes]
        return node_frame(ids, dict(zip(self.names, self.labels, strict=True))).set_axis(self.nodes)
