"""P = diag(π)·T′ for the random surfer's step T′, whose stationary law π is the PageRank."""

from dataclasses import replace

from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import LENGTH, NEIGHBORS, STANDARDIZE, adjacency_of, unsigned
from gme_core.samplers.operators.surfer import SurferQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


class PageRank(Sampler):
    name = "pagerank"
    title = "PageRank"
    summary = "Follow edges in their direction, and now and then jump anywhere. Sees where the flow lingers."
    formula = r"P = \operatorname{diag}(\pi)\,T' \qquad Q = \tfrac12 (P + P^\top) - \pi\pi^\top"
    symbols = "T′ follows an edge with probability α and otherwise jumps to any node; π is the PageRank."
    parameters = (
        Parameter(
            name="damping",
            label="Damping α",
            help="The chance of following an edge rather than jumping.",
            default=0.85,
            options=(0.01, 0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99, 0.999),
            sweep=(0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99),
        ),
        replace(LENGTH, default=1),
        NEIGHBORS,
        STANDARDIZE,
    )
    position = 7

    def is_offered_for(self, data: Dataset) -> bool:
        # A table whose every row runs from the lower id to the higher is hardly about direction.
        return isinstance(data, Graph) and (data.directed or (data.listed is not None and data.listed is not data.arcs))

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        return [({"length": 3}, True)] if isinstance(data, Graph) and data.directed else []

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        arcs = None
        if isinstance(data, Graph):
            arcs = data.arcs if unsigned(data).directed else data.listed
            if arcs is not None and not data.directed:
                reporter.note(
                    "The table does not say whether its edges have a direction, and PageRank reads each from source "
                    "to target; --undirected lets the surfer go both ways."
                )
        if (followed := arcs) is None:
            both_ways = adjacency_of(data, values, reporter)
            followed = both_ways - sparse.diags_array(both_ways.diagonal() / 2)  # a loop is one way out
            reporter.note("The edges have no direction, so the surfer follows them both ways.")
        if dangling := int((followed.sum(axis=1) == 0).sum()):
            reporter.note(f"No edge leaves {counted(dangling, 'node')}; from there the surfer always jumps.")
        operator = SurferQ(sparse.csr_array(followed), values["damping"], values["length"], reporter)
        return Sampled(operator, operator.marginals, arcs=arcs)
