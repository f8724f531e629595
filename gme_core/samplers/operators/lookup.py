"""Q of a kernel that takes few values, as one of hop counts does. A pair costs a byte, which all kernels share."""

from copy import copy

import numpy as np
from scipy import sparse

from gme_core.runtime.cache import cached_property
from gme_core.runtime.memory import fits_in_memory
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows
from gme_core.samplers.operators import lookup_kernels
from gme_core.samplers.operators.base import Columns, QOperator
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.operators.products import aligned_empty
from gme_core.samplers.operators.simd import LANES

_MAX_TO_FORM = 12_000
_NEGLIGIBLE_SHARE, _MAX_DENSITY = 0.005, 0.04


class LookupQ(QOperator):
    """With E = excess[codes], P ∝ 1 + E, or else without probabilities Q = J·E·J, with J the centring matrix.

    The codes are 0 on the diagonal only, and the excess of 0 is 0.
    """

    def __init__(self, codes: np.ndarray, excess: np.ndarray, has_probabilities: bool) -> None:
        size = len(codes)
        super().__init__(size)
        self.codes, self.block_width = codes, LANES
        self._precision: np.dtype = np.dtype(float)
        self._has_probabilities = has_probabilities
        # E = table[codes] + level·(11ᵀ − I). So the table is as small as what varies, and rounding it harms little.
        self._level = float(np.median(excess[codes[:: max(size // 16, 1)]]))
        self._table = np.r_[0, excess[1:] - self._level]
        self._sums = lookup_kernels.times_vector(codes, self._table, np.ones(size)) + self._level * (size - 1)
        overall = self._sums.sum()
        # Q·total = E − 1·offsetsᵀ − sums·pᵀ. The ones cancel on paper, which keeps the precision of a small E.
        if has_probabilities:
            self.total = size**2 + overall
            self.marginals, self._offsets = (size + self._sums) / self.total, (size * self._sums - overall) / self.total
        else:
            self.total, self.marginals, self._offsets = (
                1.0,
                np.full(size, 1 / size),
                (self._sums - overall / size) / size,
            )
        self.noise = 1e-13 * abs(self._sums).max() / self.total

    def rough(self) -> QOperator:
        if self._close_pairs is not None:
            return self._close_pairs
        twin = copy(self)
        twin._precision = np.dtype(np.float32)
        return twin

    @cached_property
    def _close_pairs(self) -> PairsQ | None:
        """Q without the far pairs, if a few close ones hold nearly all the weight."""
        size, kernel = self.shape[0], 1 + np.r_[0, self._table[1:] + self._level]
        if not self._has_probabilities:
            return None
        counts = np.bincount(self.codes[:: max(size // 128, 1)].ravel(), minlength=len(kernel))[1:]
        weights = np.cumsum(counts * kernel[1:])
        most = 1 + int(np.argmax(weights >= (1 - _NEGLIGIBLE_SHARE) * weights[-1]))
        if counts[:most].sum() > _MAX_DENSITY * counts.sum():
            return None
        starts, columns = lookup_kernels.up_to(self.codes, most, min(int(2 * _MAX_DENSITY * size**2), 2**26))
        if not len(starts):
            return None
        values = kernel[self.codes[np.repeat(np.arange(size, dtype=np.int32), np.diff(starts)), columns]] / self.total
        pairs = sparse.csr_array((values, columns, starts), self.shape)
        sums = pairs.sum(axis=1)
        return PairsQ(pairs, sums[:, None], np.array([-1 / sums.sum()]))

    def times(self, block: np.ndarray) -> np.ndarray:
        product = np.hstack([self._looked_up(block[:, at : at + LANES]) for at in range(0, block.shape[1], LANES)])
        product = product - self._level * block + (self._level - self._offsets) @ block
        product -= np.outer(self._sums, self.marginals @ block)
        return product / self.total

    def _looked_up(self, block: np.ndarray) -> np.ndarray:
        (size, width), precision = block.shape, self._precision
        # Subnormal numbers are slow, so the table is scaled to 1 and cleared of them.
        unit = abs(self._table).max() or 1.0
        table = np.where(abs(self._table) > 1e-20 * unit, self._table / unit, 0).astype(precision)
        if width == 1:
            return lookup_kernels.times_vector(self.codes, self._table, np.ascontiguousarray(block[:, 0], float))[
                :, None
            ]
        padded, image = aligned_empty((size, LANES), precision), np.zeros((size, LANES), precision)
        padded[:, :width], padded[:, width:] = block, 0
        over_rows(lookup_kernels.times_block, size, size**2, self.codes, table, padded, image)
        return unit * image[:, :width].astype(float)

    def within(self, labels: np.ndarray) -> np.ndarray:
        inside, sizes = np.empty(len(labels)), np.bincount(labels)
        for members in np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1]):
            inside[members] = lookup_kernels.sums_within(self.codes, self._table, members)
        offsets, shares = (np.bincount(labels, each)[labels] for each in (self._offsets, self.marginals))
        return np.asarray((inside + self._level * (sizes[labels] - 1) - offsets - self._sums * shares) / self.total)

    def columns(self, reporter: Reporter) -> Columns | None:
        can_form = self.shape[0] <= _MAX_TO_FORM and fits_in_memory(8 * self.codes.size)
        return Columns.of_array(self.to_array()) if can_form else None

    def to_array(self) -> np.ndarray:
        matrix = np.empty(self.shape)
        excess = np.r_[0, self._table[1:] + self._level] / self.total
        lookup_kernels.fill(
            self.codes, excess, self._offsets / self.total, self._sums / self.total, self.marginals, matrix
        )
        return matrix
