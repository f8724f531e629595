"""One side of a two-mode graph alone, through walks of 2, 4, … steps."""

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.data.sides import sides_of
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import adjacency_of
from gme_core.samplers.operators.walks import OneSideQ, WalkQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


class Side(Sampler):
    name = "side"
    title = "One side"
    summary = "Step to the other side and back. Nodes of one kind are close when they share partners."
    formula = r"P = \operatorname{diag}(p)\,\frac{T^2 + \dots + T^{2R}}{R} \qquad Q = P - pp^\top"
    symbols = "T is one step along a random edge, R the round trips, and p each node's share of its side's edge ends."
    parameters = (
        Parameter(
            name="keep",
            label="Side to show",
            help="The side with more nodes, or the one with fewer.",
            default="larger",
            options=("larger", "smaller"),
        ),
        Parameter(
            name="trips",
            label="Round trips",
            help="A walk goes across and back from 1 to this many times.",
            default=1,
            options=(1, 2, 3, 4, 5, 6, 8, 10, 15),
        ),
    )
    position = 10

    def is_offered_for(self, data: Dataset) -> bool:
        return sides_of(data) is not None

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        if (sides := sides_of(data)) is None:
            raise InputError(
                "The side sampler needs a graph with two kinds of node; read the edges with --two-mode, "
                "or give the nodes a label column called side."
            )
        kept = int(values["keep"] == "smaller")
        nodes, name = np.flatnonzero(sides[0] == kept), quoted(sides[1][kept])
        if len(nodes) < 2:
            raise InputError(f"The side {name} has a single node; keep the other side.")
        reporter.note(f"Only the {len(nodes):,} nodes of the side {name} are shown.")
        walks = WalkQ(adjacency_of(data, values, reporter), [0.0, 1 / values["trips"]] * values["trips"])
        operator = OneSideQ(walks, nodes)
        return Sampled(operator, operator.marginals, nodes)
