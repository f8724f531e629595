"""The graph and its nodes' attributes together: a walk, or a hop between nodes that share an attribute."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.attributes import has_attributes, node_attributes
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import LENGTH, adjacency_of
from gme_core.samplers.operators.sharing import SharingQ
from gme_core.samplers.operators.walks import WalkQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled

_MIN_ATTRIBUTES_A_NODE = 3
_PROBED_EDGES = 20_000


class Attributed(Sampler):
    name = "attributed"
    title = "Attributes"
    summary = "Walk along edges, or hop to a node that shares an attribute. Sees who is both linked and alike."
    formula = r"P = (1 - a)\,P_{\text{walk}} + a\,P' \qquad P' \propto B\,C^{-1}B^\top"
    symbols = (
        "a is the attributes' share. B holds each node's attributes, weighted by rarity and averaged over its "
        "surroundings for L steps, and C the column sums of B."
    )
    parameters = (
        Parameter(
            name="weight",
            label="Share of the attributes",
            help="At 0 only edges count. At 1 every pair shares an attribute, its own or a neighbour's.",
            default=0.9,
            options=(0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0),
        ),
        replace(LENGTH, default=1, help="How far a walk goes, and how far attributes spread to neighbours."),
    )
    position = 8

    def is_offered_for(self, data: Dataset) -> bool:
        return has_attributes(data)

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        settings = ((1, True), (3, True), (2, False)) if has_attributes(data) else ()
        return [({"weight": 1.0, "length": length}, balance) for length, balance in settings]

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        if not isinstance(data, Graph):
            raise InputError("The attributed sampler needs a graph with node attributes; for this data use walk.")
        if (attributes := node_attributes(data)) is None:
            raise InputError(
                "The attributed sampler needs node attributes, and this graph has none; "
                "add a table of them with --attributes, or use walk."
            )
        if data.attributes is None:
            used = dict.fromkeys(column for column, _ in attributes.names)
            reporter.note(f"The attributes are the graph file's own node columns: {examples(used, 6)}.")
        if attributes.graded:
            reporter.note(f"Measurements count as low, middle or high, by rank: {examples(attributes.graded, 6)}.")
        if bare := int((attributes.matrix.sum(axis=1) == 0).sum()):
            reporter.note(f"Only edges place the {counted(bare, 'node')} without any attribute.")
        walks = WalkQ(adjacency_of(data, values, reporter), [1 / values["length"]] * values["length"])
        operator = SharingQ(walks, tf_idf(attributes.matrix), values["weight"])
        return Sampled(operator, operator.marginals, beyond_edges=values["weight"] > 0)


def attributes_follow_edges(graph: Graph) -> bool:
    """Whether a table gives each node several attributes, and linked nodes share clearly more than others do.

    With one or two a node, the clusters would only repeat their categories.
    """

    def measured() -> bool:
        attributes = node_attributes(graph)
        if attributes is None or np.median(np.diff(attributes.matrix.indptr)) < _MIN_ATTRIBUTES_A_NODE:
            return False
        rows, arcs, random = tf_idf(attributes.matrix), graph.arcs.tocoo(), np.random.default_rng(0)
        some = random.permutation(arcs.nnz)[:_PROBED_EDGES]
        first, second = arcs.row[some], arcs.col[some]
        excess = (rows[first] * (rows[second] - rows[random.permutation(second)])).sum(axis=1)[first != second]
        return bool(len(excess) and excess.mean() > 5 * excess.std() / np.sqrt(len(excess)))

    return graph.attributes is not None and cached(("attributes follow edges", graph.digest), measured)


def tf_idf(counts: sparse.csr_array) -> sparse.csr_array:
    """Rare attributes weigh more, and each row has length 1."""
    rarity = np.log((1 + counts.shape[0]) / (1 + (counts != 0).sum(axis=0))) + 1
    weighted = counts * rarity
    lengths = np.sqrt(weighted.power(2).sum(axis=1))
    return sparse.csr_array(weighted * (1 / np.where(lengths > 0, lengths, 1))[:, None])
