"""Q = w⁺·Q⁺ − w⁻·Q⁻: the modularity of the positive edges less that of the negative, each by its share of weight."""

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE, adjacency_of, undirected
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


class Signed(Sampler):
    name = "signed"
    title = "Signed"
    summary = "Positive edges pull nodes together and negative ones push them apart. Sees camps."
    formula = r"Q = w^{+} Q^{+} - w^{-} Q^{-}"
    symbols = "Q⁺ and Q⁻ are the Edge view of the positive and the negative edges; w is each one's share of the weight."
    parameters = (
        Parameter(
            name="negative",
            label="Negative edges",
            help="repel is the signed view. To see what the signs add, drop those edges, or let them attract.",
            default="repel",
            options=("repel", "drop", "attract"),
            rare=True,
        ),
        NEIGHBORS,
        STANDARDIZE,
    )
    position = 9
    contrast = "signed:negative=attract"

    def is_offered_for(self, data: Dataset) -> bool:
        return isinstance(data, Graph) and data.is_signed

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        return [({}, True), ({}, False), ({"negative": "attract"}, True)] if self.is_offered_for(data) else []

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        weights = undirected(data, reporter) if isinstance(data, Graph) else adjacency_of(data, values, reporter)
        if not self.is_offered_for(data):
            reporter.note("No weight is negative, so this is the edge view.")
        weights = {"repel": weights, "drop": weights.maximum(0), "attract": abs(weights)}[values["negative"]]
        if (total := abs(weights).sum()) == 0:
            raise InputError("No edge is left: all were dropped, or they cancel there and back; check the weights.")
        degrees = np.c_[weights.maximum(0).sum(axis=1), (-weights).maximum(0).sum(axis=1)] / total
        shares = degrees.sum(axis=0)
        used = shares > 0
        operator = PairsQ(weights / total, degrees[:, used] / shares[used], (shares * [-1, 1])[used])
        return Sampled(operator, degrees.sum(axis=1), is_signed=bool(used[1]))
