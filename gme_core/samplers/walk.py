"""P = diag(π)·(T + … + T^L) / L, or diag(π)·T^L for walks of exactly L steps."""

from gme_core.data.dataset import Dataset
from gme_core.progress import Job
from gme_core.samplers.base import Sampled, Sampler, Values
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE, adjacency_of
from gme_core.samplers.operators.walks import WalkQ
from gme_core.samplers.parameters import Parameter


class Walk(Sampler):
    name = "walk"
    title = "Random walk"
    summary = "Take the two ends of a short random walk. Longer walks see larger groups."
    formula = r"P = \operatorname{diag}(p)\,\frac{T + \dots + T^L}{L} \qquad Q = P - pp^\top"
    symbols = "T is one step along a random edge, L the length, and p each node's share of all edge ends."
    parameters = (
        Parameter(
            name="length",
            label="Walk length",
            help="A walk takes from 1 to this many steps, each number as likely as the next.",
            default=3,
            options=(1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 30, 50, 100),
            sweep=(1, 2, 3, 4, 6, 8, 12, 16, 20, 30),
        ),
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

    def build(self, data: Dataset, values: Values, job: Job) -> Sampled:
        length = values["length"]
        shares = [0.0] * (length - 1) + [1.0] if values["exact"] else [1 / length] * length
        operator = WalkQ(adjacency_of(data, values, job), shares)
        return Sampled(operator, operator.marginals)
