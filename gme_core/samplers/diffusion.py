"""P = diag(π)·exp(t·(T − I)), which makes the modularity the Markov stability at time t."""

from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE, adjacency_of
from gme_core.samplers.operators.walks import DiffusionQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled


class Diffusion(Sampler):
    name = "diffusion"
    title = "Diffusion"
    summary = "Let a walker wander for a set time, and take where it starts and ends. More time sees larger groups."
    formula = r"P = \operatorname{diag}(p)\,e^{t\,(T - I)} \qquad Q = P - pp^\top"
    symbols = "T is one step along a random edge, t the time, and p each node's share of all edge ends."
    parameters = (
        Parameter(
            name="time",
            label="Time",
            help="How many steps the walker takes on average. Below 1 it mostly stays where it is.",
            default=3.0,
            options=(0.01, 0.03, 0.1, 0.3, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0),
            sweep=(0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 15.0, 20.0, 30.0, 50.0),
        ),
        NEIGHBORS,
        STANDARDIZE,
    )
    position = 6

    def is_offered_for(self, data: Dataset) -> bool:
        return data.kind == "graph"

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        operator = DiffusionQ(adjacency_of(data, values, reporter), values["time"])
        if values["time"] < 0.5:
            reporter.note("In so short a time most walkers stay put, so the view shows single nodes more than groups.")
        return Sampled(operator, operator.marginals)
