"""The kernel of the exponential sampler, with its peak cut off."""

from dataclasses import dataclass

import numpy as np

_NEARLY_FLAT = -0.05
_LEAST_EXPONENT = -50.0  # beyond it lie subnormal numbers, which are slow


@dataclass(frozen=True)
class CutKernel:
    """exp(θ·d/mean) less `level`, or −d at θ = 0, where no d counts as less than `radius`.

    Taking off a typical value leaves what varies, for which single precision is enough.
    """

    theta: float
    mean: float
    radius: float = 0.0

    @property
    def rate(self) -> float:
        return self.theta / self.mean

    @property
    def level(self) -> float:
        if self.theta > _NEARLY_FLAT:
            return 1.0 if self.theta else 0.0
        return float(np.exp(np.float32(max(self.theta, _LEAST_EXPONENT))))

    def __call__(self, distances: np.ndarray) -> np.ndarray:
        if self.theta > _NEARLY_FLAT:
            cut = np.maximum(distances, self.radius, dtype=float)
            return np.expm1(self.rate * cut) if self.theta else -cut
        exponents = np.multiply(distances, self.rate, out=np.empty(distances.shape, np.float32))
        np.clip(exponents, _LEAST_EXPONENT, max(self.rate * self.radius, _LEAST_EXPONENT), out=exponents)
        return np.subtract(np.exp(exponents, out=exponents), self.level, out=exponents)
