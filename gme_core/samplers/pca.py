"""Q = X Xᵀ with X centred: the cohesion of half the squared Euclidean distance."""

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import STANDARDIZE, undirected, unsigned
from gme_core.samplers.operators.dense import cohesion
from gme_core.samplers.operators.gram import GramQ, SparseGramQ
from gme_core.samplers.sampled import Sampled


class Pca(Sampler):
    name = "pca"
    aliases = ("euclidean",)
    title = "PCA"
    summary = "Find the straight directions along which the data spreads most. Sees the overall shape."
    formula = r"Q = XX^\top"
    symbols = (
        "X has one centred row a node: its coordinates, its attributes, or else its edge weights. "
        "A distance matrix gives the same Q by classical scaling."
    )
    parameters = (STANDARDIZE,)
    position = 5

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        return [] if data.kind == "graph" else [({}, False)]

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        if isinstance(data, Points):
            return Sampled(GramQ(data.centered(values["standardize"])), geometric=True)
        if isinstance(data, Distances):
            return Sampled(cohesion(data.matrix**2 / 2), geometric=True)
        assert isinstance(data, Graph)
        if data.attributes is not None:
            reporter.note("PCA reads the node attributes, not the edges.")
            return Sampled(SparseGramQ(data.attributes), beyond_edges=True)
        return Sampled(SparseGramQ(undirected(unsigned(data), reporter)))
