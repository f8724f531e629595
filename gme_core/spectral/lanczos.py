"""Thick-restart Lanczos on two or more vectors at a time.

From one vector, as in ARPACK, a repeated eigenvalue shows up once and nothing says that copies are missing.
From two it shows up twice, which is the sign to look for more; and one that shows up once is single.
"""

import math

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.spectral.problem import STAGE, Eigenpairs, Problem, allowed_residuals, unsettled_error

_HARMLESS = 1e-12  # an overlap with the basis that is not worth removing
_MAX_RESTARTS = 20_000
_FITS_THE_CACHE = 25_000  # nodes


def lanczos_eigenpairs(
    problem: Problem, count: int, random: np.random.Generator, reporter: Reporter, tolerance: float = 0.0
) -> Eigenpairs:
    values, rows = np.empty(0), np.empty((0, problem.size))
    wanted = count
    while True:
        krylov = _Krylov(problem, rows, wanted, random, tolerance > 0)
        found, found_rows = krylov.converge(reporter, tolerance)
        values, rows = np.r_[values, found], np.vstack([rows, found_rows])
        best = np.argsort(-values, kind="stable")[:count]
        values, rows = values[best], rows[best]
        # Another copy of the last value would change nothing; only copies of larger ones matter.
        larger = found[found > values[-1] + max(1e-10 * krylov.norm, problem.noise)]
        repeats = int(np.count_nonzero(-np.diff(larger) < 1e-7 * krylov.norm))
        if tolerance or (repeats < krylov.block - 1 and len(larger) < wanted):
            return values, rows.T
        wanted = min(count, 2 * repeats + 2)


class _Krylov:
    """A search for the top `count` eigenpairs at right angles to the null vector and the rows of `known`."""

    def __init__(
        self, problem: Problem, known: np.ndarray, count: int, random: np.random.Generator, rough: bool
    ) -> None:
        self.problem, self.count, self.random = problem, count, random
        self.block = problem.operator.block_width
        room = max(count, 16)  # crowded eigenvalues need a wide basis, however few are wanted
        # Pairs are multiplied so quickly that a narrow basis, which is cheaper to keep orthogonal, repays more steps.
        spare, fresh = (room // 8 + 4, 12) if self.block == 2 and not rough else (room // 4 + 6, 20)
        self.keep = self.block * max((room + spare) // self.block, count // self.block + 1)
        self.width = self.keep + self.block * max((room + fresh) // self.block, 6 if rough else 16 * (self.block > 2))
        self.excluded = 1 + len(known)
        self.everything = np.empty((self.excluded + self.width + self.block, problem.size))
        self.everything[0], self.everything[1 : self.excluded] = problem.null[:, 0], known
        self.basis = self.everything[self.excluded :]
        self.projected = np.zeros((len(self.basis),) * 2)  # its lower triangle is basis·Q·basisᵀ
        self.norm = 0.0
        self.typical: float | None = None  # a random vector's Rayleigh quotient, from which a tolerance counts
        for position in range(self.block):
            self._start_afresh(position)

    def converge(self, reporter: Reporter, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
        """The eigenvalues, and the eigenvectors as rows."""
        first, keep, width, share_done = 0, self.keep, self.width, 0.0
        for _ in range(_MAX_RESTARTS):
            for step in range(first, width, self.block):
                if step % (4 * self.block) == 0:
                    reporter.step(STAGE)
                self._extend(step, coupled_from=0 if step == first else step - self.block)
                filled = step + self.block
                # Near the end it pays to look before the basis is full.
                if filled == width or (
                    share_done > (0.5 if tolerance else 0.75)
                    and (width - filled) % (max(16 // self.block, 2) * self.block) == 0
                ):
                    values, rotation, couplings, share_done = self._ritz_pairs(filled, tolerance)
                    if share_done == 1:
                        return values[: self.count], np.ascontiguousarray(rotation.T[: self.count]) @ self.basis[
                            :filled
                        ]
            reporter.step(STAGE, share_done)
            self.basis[:keep] = np.ascontiguousarray(rotation.T) @ self.basis[:width]
            self.basis[keep : keep + self.block] = self.basis[width:]
            self.projected[:] = 0
            self.projected[range(keep), range(keep)] = values
            self.projected[keep : keep + self.block, :keep] = couplings
            first = keep
        raise unsettled_error()

    def _ritz_pairs(self, filled: int, tolerance: float) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
        """The best values, their vectors within the basis, their residuals along the next block, and the share done."""
        if self.typical is None:
            self.typical = max(float(self.projected[0, 0]), 0)
        values, rotation = np.linalg.eigh(self.projected[:filled, :filled], UPLO="L")
        values, rotation = values[::-1][: self.keep], rotation[:, ::-1][:, : self.keep]
        couplings = self.projected[filled : filled + self.block, :filled] @ rotation
        allowed = allowed_residuals(values, self.count, self.norm, self.problem.noise)
        allowed = np.maximum(allowed, tolerance * (values[: self.count] - self.typical))
        return (
            values,
            rotation,
            couplings,
            float(np.mean(np.linalg.norm(couplings[:, : self.count], axis=0) <= allowed)),
        )

    def _extend(self, step: int, coupled_from: int) -> None:
        """Multiply the block at `step` by Q, and make what is new in the result the next block."""
        filled = step + self.block
        block, coupled = slice(step, filled), slice(coupled_from, filled)
        images = np.ascontiguousarray(self.problem.times(self.basis[block].T).T)
        if self._is_small_pair(images):
            from gme_core.spectral.lanczos_kernel import remove_from_pair

            self.projected[block, block] = remove_from_pair(images, self.basis[coupled], 0.0)[:, -2:]
        else:
            self.projected[block, block] = images @ self.basis[block].T
            images -= self.projected[block, coupled] @ self.basis[coupled]
        lengths = [math.sqrt(image @ image) for image in images]
        self.norm = max(self.norm, *lengths, abs(self.projected[block, block]).max())
        # Rounding errors multiply only from one block to the next, so cleaning every other one keeps them small.
        may_wait = coupled_from > 0 and (self.width - step) % (2 * self.block) == 0 and min(lengths) > 0.02 * self.norm
        self._remove_basis(images, 0 if may_wait else filled, _HARMLESS * min(lengths))
        for offset, image in enumerate(images):
            position = filled + offset
            for sibling in range(filled, position):
                self.projected[sibling, step + offset] = share = self.basis[sibling] @ image
                image -= share * self.basis[sibling]
            length, before = math.sqrt(image @ image), lengths[offset]
            # Where much was removed, what is left is partly rounding error along the basis.
            while 1e-13 * self.norm < length < 0.5 * before:
                self._remove_basis(image, position)
                length, before = math.sqrt(image @ image), length
            if length > 1e-13 * self.norm:
                np.multiply(image, 1 / length, out=self.basis[position])
                self.projected[position, step + offset] = length
            else:
                self._start_afresh(position)

    def _is_small_pair(self, rows: np.ndarray) -> bool:
        return rows.shape[:-1] == (2,) and self.problem.size <= _FITS_THE_CACHE

    def _remove_basis(self, rows: np.ndarray, filled: int, harmless: float = 0.0) -> None:
        earlier = self.everything[: self.excluded + filled]
        if self._is_small_pair(rows):
            from gme_core.spectral.lanczos_kernel import remove_from_pair

            remove_from_pair(rows, earlier, harmless)
            return
        # BLAS multiplies small matrices without repacking them, in well under half the time.
        height = 200_000 // self.problem.size if self.problem.size <= _FITS_THE_CACHE else len(earlier)
        for start in range(0, len(earlier), height):
            part = earlier[start : start + height]
            if abs(shares := rows @ part.T).max() > harmless:
                rows -= shares @ part

    def _start_afresh(self, position: int) -> None:
        vector = self.random.standard_normal(self.problem.size)
        for _ in range(2):
            self._remove_basis(vector, position)
        self.basis[position] = vector / np.linalg.norm(vector)
