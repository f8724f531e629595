"""Sparse products for the eigensolver, which asks for two columns at a time."""

import numpy as np
from scipy import sparse

# Below this many entries, loading numba costs more than it saves.
_WORTH_COMPILING = 200_000


def sparse_times(matrix: sparse.csr_array, block: np.ndarray) -> np.ndarray:
    """matrix @ block. scipy's own product with two columns takes twice as long as two with one."""
    if block.shape[1] != 2:
        return matrix @ block
    pair = np.ascontiguousarray(block.T)
    if matrix.nnz < _WORTH_COMPILING or matrix.indices.dtype != np.int32:
        return np.array([matrix @ pair[0], matrix @ pair[1]]).T
    from gme_core.samplers.operators.pair_kernel import times_pair

    return times_pair(matrix.indptr, matrix.indices.view(np.uint32), matrix.data, pair).T
