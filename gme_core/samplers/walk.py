"""P = diag(π)·(T + … + T^L) / L, or diag(π)·T^L for walks of exactly L steps."""

from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import LENGTH, NEIGHBORS, STANDARDIZE, adjacency_of
from gme_core.samplers.operators.walks import WalkQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


class Walk(Sampler):
    name = "walk"
    title = "Random walk"
    summary = "Take the two ends of a short random walk. Longer walks see larger groups."
    formula = r"P = \operatorname{diag}(p)\,\frac{T + \dots + T^L}{L} \qquad Q = P - pp^\top"
    symbols = "T is one step along a random edge, L the length, and p each node's share of all edge ends."
    parameters = (
        LENGTH,
        Parameter(
            name="exact",
            label="Full-length walks only",
            help="Every walk takes exactly that many steps, so direct links stop counting.",
            default=False,
            rare=True,
        ),
        NEIGHBORS,
        STANDARDIZE,
    )
    position = 2

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        # Two exact steps find classes whose members link to the same others, rather than to each other.
        alike: list[tuple[Values, bool]] = [({"length": 2, "exact": True}, True)] if data.kind == "graph" else []
        return [({"length": 3}, True), ({"length": 16}, True), *alike]

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        length = values["length"]
        shares = [0.0] * (length - 1) + [1.0] if values["exact"] else [1 / length] * length
        operator = WalkQ(adjacency_of(data, values, reporter), shares)
        return Sampled(operator, operator.marginals)
