"""Q = L⁺, applied by solving L·x = b: with a sparse LU, or iteratively where the LU would fill in."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import laplacian, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import SMALL_ENOUGH_TO_FORM, QOperator
from gme_core.samplers.operators.products import sparse_times

_QUICK_ITERATIONS = 60
_MIN_FOR_A_POLYNOMIAL, _POLYNOMIAL_STEPS = 20_000, 20
_WIDEST_BAND_TO_FACTOR = 2500


class InverseLaplacianQ(QOperator):
    """A `tie` ε above 0 links every pair with weight ε/n, which adds ε to each nonzero eigenvalue of L."""

    def __init__(self, adjacency: sparse.csr_array, reporter: Reporter, tie: float = 0.0) -> None:
        size = adjacency.shape[0]
        super().__init__(size)
        self.laplacian = sparse.csr_array(laplacian(adjacency) + tie * sparse.eye_array(size))
        self._inverse_degrees = 1 / self.laplacian.diagonal()
        self.factors = None
        if self._worth_factoring():
            reporter.step("Factoring the Laplacian")
            grounded = self.laplacian
            if tie == 0:
                # A wire from one node to the ground carries no current when b sums to 0.
                hub = grounded.diagonal().argmax()
                grounded = grounded + sparse.csr_array(([grounded[hub, hub]], ([hub], [hub])), self.shape)
            self.factors = splu(grounded.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        self.is_costly = self.factors is None

    def __sizeof__(self) -> int:
        return 12 * self.factors.nnz if self.factors is not None else 0

    def times(self, block: np.ndarray) -> np.ndarray:
        currents = block - block.mean(axis=0)
        if self.factors is not None:
            voltages = self.factors.solve(currents)
        elif (voltages := self._conjugate_gradients(currents, 20_000, self._roughly_solved)) is None:
            raise InputError("The resistances in this graph do not settle; choose walk, which sees much the same.")
        return voltages - voltages.mean(axis=0)

    def _roughly_solved(self, currents: np.ndarray) -> np.ndarray:
        """A preconditioner: the degrees alone, or on a large graph a Chebyshev iteration with them."""
        if self.shape[0] < _MIN_FOR_A_POLYNOMIAL:
            return self._inverse_degrees[:, None] * currents
        sizes, width = abs(currents).max(axis=0) + 1e-300, currents.shape[1]
        given = np.zeros((len(currents), 16 * -(-width // 16)), np.float32)
        given[:, :width] = currents / sizes * (self._inverse_degrees / self._inverse_degrees.max())[:, None]
        # D⁻¹L lies between 0 and 2. This is Jacobi's iteration, with each step carried on past the one before last.
        reach = 1 - 2 / _POLYNOMIAL_STEPS**2
        step = sparse.csr_array(
            reach * (sparse.eye_array(len(given)) - self.laplacian * self._inverse_degrees[:, None])
        )
        earlier, latest, ratio = np.zeros_like(given), given.copy(), reach
        for _ in range(_POLYNOMIAL_STEPS):
            last, ratio = ratio, 1 / (2 / reach - ratio)
            earlier *= np.float32(ratio * last)
            weight = 2 * ratio / reach
            earlier, latest = latest, sparse_times(step, latest, np.full(len(given), weight), (weight, given), earlier)
        return latest[:, :width] * sizes

    def _worth_factoring(self) -> bool:
        """Well-mixed graphs fill an LU in but converge quickly; stringy graphs do the opposite."""
        size = self.shape[0]
        if size <= SMALL_ENOUGH_TO_FORM:
            return True
        probe = np.random.default_rng(0).standard_normal((size, 1))
        by_degree = partial(np.multiply, self._inverse_degrees[:, None])
        if self._conjugate_gradients(probe - probe.mean(), _QUICK_ITERATIONS, by_degree) is not None:
            return False
        # Hubs widen the band but cost the LU little, since it eliminates them last.
        degrees = np.diff(self.laplacian.indptr)
        rest = np.argsort(degrees, kind="stable")[: size - size // 100]
        core = self.laplacian[rest][:, rest] + sparse.eye_array(len(rest), format="csr")
        order = reverse_cuthill_mckee(core, symmetric_mode=True)
        banded = core[order][:, order]
        widths = np.arange(len(rest)) - np.minimum.reduceat(banded.indices, banded.indptr[:-1])
        return bool(widths.mean() <= _WIDEST_BAND_TO_FACTOR)

    def _conjugate_gradients(
        self, currents: np.ndarray, most_iterations: int, smooth: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray | None:
        """All columns at once, which scipy's `cg` cannot do. None if they do not converge."""

        def dots(left: np.ndarray, right: np.ndarray) -> np.ndarray:
            return np.einsum("ij,ij->j", left, right)

        def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
            return np.divide(top, bottom, out=np.zeros_like(top), where=(bottom > 0) & (energy > target))

        voltages = np.zeros_like(currents)
        residual = currents - currents.mean(axis=0)
        direction = smooth(residual)
        energy = dots(residual, direction)
        target = (1e-20 if len(currents) < 50_000 else 1e-12) * energy
        for _ in range(most_iterations):
            if (energy <= target).all():
                return voltages
            image = sparse_times(self.laplacian, direction)
            step = ratio(energy, dots(direction, image))
            voltages += step * direction
            residual -= step * image
            smoothed = smooth(residual)
            previous, energy = energy, dots(residual, smoothed)
            direction = smoothed + ratio(energy, previous) * direction
        return None
