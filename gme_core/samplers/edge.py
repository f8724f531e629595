"""P = A / Σd, which makes Q Newman's modularity matrix."""

from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE, adjacency_of
from gme_core.samplers.operators.walks import WalkQ
from gme_core.samplers.sampled import Sampled


class Edge(Sampler):
    name = "edge"
    title = "Edge"
    summary = "Pick an edge and take its two ends. Sees who is linked directly."
    formula = r"P = \frac{A}{\sum_u d_u} \qquad Q = P - pp^\top"
    symbols = "A holds the edge weights, d the degrees, and p the row sums of P."
    parameters = (NEIGHBORS, STANDARDIZE)
    position = 1

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        return [({}, False)] if data.kind == "graph" else []

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        operator = WalkQ(adjacency_of(data, values, reporter), shares=[1.0])
        return Sampled(operator, operator.marginals)
