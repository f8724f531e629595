"""Q = L⁺, the pseudo-inverse of the Laplacian D − A. Its top eigenvectors are Laplacian eigenmaps."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.runtime.phrases import counted, examples
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE, adjacency_of
from gme_core.samplers.operators.laplacian import InverseLaplacianQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


def _worth_joining(data: Dataset) -> bool:
    """Leaving components out is fine for a few stray nodes, but not for whole groups."""
    if not isinstance(data, Graph):
        return True
    component = connected_components(data.arcs, directed=False)[1]
    return bool(np.bincount(component).max() < 0.9 * len(data))


class Resistance(Sampler):
    name = "resistance"
    title = "Resistance"
    summary = "Treat edges as wires: nodes are close when current flows easily. Finds bottlenecks."
    formula = r"Q = (D - A)^{+}"
    symbols = "A holds the edge weights, D the degrees on a diagonal, and ⁺ is the pseudo-inverse."
    parameters = (
        Parameter(
            name="join",
            label="Join separate parts",
            help="Tie unconnected parts together weakly. Otherwise only the largest part is shown.",
            default=False,
            advice=_worth_joining,
            rare=True,
        ),
        NEIGHBORS,
        STANDARDIZE,
    )
    position = 4

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        adjacency = adjacency_of(data, values, reporter)
        count, component = connected_components(adjacency, directed=False)
        if count == 1:
            return Sampled(InverseLaplacianQ(adjacency, reporter))
        inside = component == np.bincount(component).argmax()
        if values["join"] or inside.sum() < 2:
            reporter.note(f"The {count:,} components were joined by a weak tie between every pair of nodes.")
            # A twentieth of one node's edges, spread over the whole graph: weaker than any real cut.
            tie = adjacency.sum() / len(data) ** 2 / 20
            return Sampled(InverseLaplacianQ(adjacency, reporter, tie))
        outside = data.ids[~inside]
        reporter.note(
            f"Only the largest of {count:,} components is used, with {counted(len(outside), 'node')} left out "
            f"({examples(outside)}); join=true keeps them."
        )
        nodes = np.flatnonzero(inside)
        return Sampled(InverseLaplacianQ(adjacency[nodes][:, nodes], reporter), nodes=nodes)
