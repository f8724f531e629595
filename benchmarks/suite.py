"""The labelled shapes, tables and graphs of ../shared/data/suite, and LFR graphs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

import gme_core as gme
from benchmarks.generated import graph_of
from benchmarks.measuring import SHARED_DATA
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset


@dataclass(frozen=True)
class Case:
    """`references` are labellings of the nodes, in which −1 marks noise or an unknown label."""

    name: str
    data: Dataset
    references: list[np.ndarray]

    @property
    def counts(self) -> list[int]:
        return [len(np.unique(known[known >= 0])) for known in self.references]

    def agreements(self, labels: np.ndarray) -> list[float]:
        return [adjusted_rand(known[known >= 0], labels[known >= 0]) for known in self.references]

    def score(self, labels: np.ndarray) -> float:
        """The adjusted Rand index with the reference that fits best."""
        return max(self.agreements(labels))


def suite(part: str) -> Iterator[Case]:
    for folder in sorted((SHARED_DATA / "suite" / part).iterdir()):
        known = pd.read_csv(folder / "labels.csv", dtype=str, index_col="node")
        if part == "graphs":
            data = gme.load(folder / "edges.csv.gz")
            known = known.set_axis(known.index.astype(str)).loc[data.ids]
        else:
            data = gme.load(pd.read_csv(folder / "points.csv.gz", index_col="node").to_numpy(float), kind="points")
        yield Case(folder.name, data, [pd.factorize(column.mask(column == "0"))[0] for _, column in known.items()])


def lfr_graphs(seed: int) -> Iterator[Case]:
    import networkit

    networkit.setNumberOfThreads(1)
    for size, largest in ((1000, 50), (1000, 100), (5000, 100), (20_000, 200)):
        for mixing in (0.1, 0.3, 0.5, 0.6):
            networkit.setSeed(seed, False)
            maker = networkit.generators.LFRGenerator(size)
            maker.generatePowerlawDegreeSequence(15, largest * 2 // 5 + 10, -2)
            maker.generatePowerlawCommunitySizeSequence(largest // 5, largest, -1)
            maker.setMu(mixing)
            data = graph_of(np.array(list(maker.generate().iterEdges())), size)
            groups = np.array(maker.getPartition().getVector())[data.ids.astype(int)]
            yield Case(f"{size} nodes, groups up to {largest}, mixing {mixing}", data, [groups])
