"""Several views of the same data, compared over the nodes that all of them keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Study
from gme_core.clustering.scores import adjusted_rand, agreements, own_pulls
from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.neighbors import nearest_others
from gme_core.maps.quality import NEIGHBOURS, shared_share
from gme_core.runtime.cache import kept_property, remembered
from gme_core.runtime.progress import Job
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.registry import CORE, samplers_for

_MOST_PROBES = 20_000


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

    studies: Sequence[Study]
    names: Sequence[str]
    job: Job

    @kept_property
    def nodes(self) -> np.ndarray:
        """Positions in the data."""
        return reduce(np.intersect1d, [study.view.nodes for study in self.studies])

    def _rows(self, study: Study) -> np.ndarray:
        return np.searchsorted(study.view.nodes, self.nodes)

    @kept_property
    def labels(self) -> list[np.ndarray]:
        return [study.clustering.labels[self._rows(study)] for study in self.studies]

    @kept_property
    def _probes(self) -> np.ndarray:
        return np.linspace(0, len(self.nodes) - 1, min(len(self.nodes), _MOST_PROBES)).astype(int)

    @kept_property
    def _neighbours(self) -> list[np.ndarray]:
        def found(study: Study) -> np.ndarray:
            count = min(NEIGHBOURS, len(self.nodes) - 1)
            return remembered(
                ("shared neighbours", study.spectrum.key, study.dim, self.nodes.tobytes()),
                lambda: nearest_others(study.features[self._rows(study)], count, self.job, self._probes),
            )

        return [found(study) for study in self.studies]

    def summary(self) -> pd.DataFrame:
        """One row a view, with its adjusted Rand index against each label column."""
        rows = []
        for name, study in zip(self.names, self.studies, strict=True):
            scores = agreements(study.clustering.labels, study.view.labels)
            facts = {"dim": study.dim, "clear_gap": study.spectrum.gap.clear, "clusters": len(study.clustering.sizes)}
            rows.append({"view": name} | facts | {f"agreement: {title}": score for title, score in scores.items()})
        return pd.DataFrame(rows)

    def pairs(self) -> pd.DataFrame:
        rows = [
            (
                self.names[first],
                self.names[second],
                adjusted_rand(self.labels[first], self.labels[second]),
                float(shared_share(self._neighbours[first], self._neighbours[second]).mean()),
            )
            for first, second in combinations(range(len(self.studies)), 2)
        ]
        return pd.DataFrame(rows, columns=["first", "second", "adjusted_rand", "neighbor_overlap"])

    def cross_scores(self) -> pd.DataFrame:
        """The modularity of each row's clusters under each column's Q. Compare down a column only."""
        scores: dict[str, object] = {"clusters of": list(self.names)}
        for name, judge in zip(self.names, self.studies, strict=True):
            scores[name] = [self._score(judge, study) for study in self.studies]
        return pd.DataFrame(scores)

    def _score(self, judge: Study, study: Study) -> float:
        self.job.step("Scoring each partition under each Q")
        # Nodes that the study left out count as one more cluster.
        labels = np.full(len(study.data), study.clustering.labels.max() + 1)
        labels[study.view.nodes] = study.clustering.labels
        labels = labels[judge.view.nodes]
        key = ("score", judge.view.key, labels.tobytes())
        return remembered(key, lambda: float(own_pulls(judge.view.operator, labels).sum()))

    def movers(self, count: int = 15) -> pd.DataFrame:
        """The nodes whose neighbours in one view lie farthest away in the others.

        `shift` is that distance over the view's typical distance between two nodes, averaged over all pairs of views.
        """
        shifts = []
        for position, study in enumerate(self.studies):
            points = study.features[self._rows(study)]
            typical = np.sqrt(2 * points.var(axis=0).sum()) or 1.0
            for other, neighbours in enumerate(self._neighbours):
                if other != position:
                    distances = np.linalg.norm(points[neighbours] - points[self._probes, None], axis=2)
                    shifts.append(distances.mean(axis=1) / typical)
        shift = np.mean(shifts, axis=0)
        top = np.argsort(-shift, kind="stable")[:count]
        return self.table().iloc[self._probes[top]].assign(shift=shift[top])

    def table(self) -> pd.DataFrame:
        """Each node's cluster in each view, indexed by its position in the data."""
        ids = self.studies[0].data.ids[self.nodes]
        return node_frame(ids, dict(zip(self.names, self.labels, strict=True))).set_axis(self.nodes)
