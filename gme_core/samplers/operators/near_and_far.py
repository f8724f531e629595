"""Q of a kernel that is sparse among close pairs and of low rank among the rest."""

import numpy as np

from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.operators.pairs import PairsQ


class NearAndFarQ(QOperator):
    """The sum of two parts, each with rows that sum to 0."""

    def __init__(self, near: PairsQ, far: LowRankQ) -> None:
        super().__init__(near.shape[0])
        self.near, self.far, self.noise = near, far, near.noise

    def times(self, block: np.ndarray) -> np.ndarray:
        return self.near.times(block) + self.far.times(block)

    def within(self, labels: np.ndarray) -> np.ndarray:
        return self.near.within(labels) + self.far.within(labels)
