"""A wide sparse matrix as a few dense columns, without filling it in."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, svds

from gme_core.runtime.threads import one_blas_thread

_MAX_SIDE_TO_DECOMPOSE = 2000
_ROWS_AT_ONCE = 2000
_TREND_WINDOW = 201


@one_blas_thread()  # so that the last digits, and with them ties among neighbours, are the same everywhere
def leading_components(matrix: sparse.csr_array, count: int, *, center: bool) -> np.ndarray:
    """The rows on up to `count` leading singular directions; with `center`, the principal components."""
    height, width = matrix.shape
    matrix = matrix.astype(float, copy=False)
    mean = matrix.mean(axis=0) if center else np.zeros(width)
    if height <= min(width, _MAX_SIDE_TO_DECOMPOSE):
        along = matrix @ mean
        squares, vectors = _leading(_products(matrix.T.tocsr()) - along - along[:, None] + mean @ mean, count)
        scores = vectors * np.sqrt(squares)
    else:
        if width <= _MAX_SIDE_TO_DECOMPOSE:
            directions = _leading(_products(matrix) - height * np.outer(mean, mean), count)[1]
        else:
            centered = LinearOperator(
                matrix.shape,
                matvec=lambda vector: matrix @ vector - mean @ vector,
                rmatvec=lambda vector: matrix.T @ vector.ravel() - mean * vector.sum(),
                dtype=float,
            )
            directions = svds(centered, count, tol=1e-4, rng=0)[2][::-1].T
        scores = matrix @ directions - mean @ directions
    return np.asarray(scores * np.sign(scores[abs(scores).argmax(axis=0), np.arange(scores.shape[1])]))


@one_blas_thread()
def principal_components(table: np.ndarray, count: int) -> np.ndarray:
    """Of a tall, dense table, in single precision and on a scale of their own."""
    from gme_core.data.cells import around_zero

    points = around_zero(table, np.float32)
    points -= points.mean(axis=0, dtype=float).astype(np.float32)
    return np.asarray(points @ _leading((points.T @ points).astype(float), count)[1].astype(np.float32))


def loadings_of(matrix: sparse.csr_array, scores: np.ndarray) -> np.ndarray:
    """The directions behind the `scores` of `leading_components`: columns × components."""
    return np.asarray(matrix.T @ scores / (scores**2).sum(axis=0), np.float32)


def _products(matrix: sparse.csr_array) -> np.ndarray:
    """Of each column with each. Unless it is very sparse, dense blocks multiply faster."""
    height, width = matrix.shape
    if matrix.nnz < height * width / 50:
        return np.asarray((matrix.T @ matrix).toarray())
    products = np.zeros((width, width))
    for start in range(0, height, _ROWS_AT_ONCE):
        block = matrix[start : start + _ROWS_AT_ONCE].toarray()
        products += block.T @ block
    return products


def _leading(products: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    values, vectors = np.linalg.eigh(products)
    kept = np.flatnonzero(values > 1e-10 * values[-1])[::-1][:count]
    return values[kept], vectors[:, kept]


def most_variable(matrix: sparse.csr_array, count: int) -> np.ndarray:
    """The columns that vary most beyond others of a like mean, since the noise of counts depends on the mean."""
    height, width = matrix.shape
    means, squares = np.zeros(width), np.zeros(width)
    for start in range(0, height, _ROWS_AT_ONCE):
        block = matrix[start : start + _ROWS_AT_ONCE].astype(float)
        means += np.bincount(block.indices, block.data, width) / height
        squares += np.bincount(block.indices, block.data**2, width) / height
    order = np.argsort(means, kind="stable")
    variances = pd.Series((squares - means**2)[order])
    excess = variances - variances.rolling(_TREND_WINDOW, min_periods=1, center=True).median()
    # Columns that were standardized all have one mean and one variance, and none stands out.
    if width <= count or np.ptp(means) < 1e-2 * np.sqrt(variances.max()):
        return np.arange(width)
    return np.sort(order[np.argsort(-excess.where(variances > 0).to_numpy(), kind="stable")[:count]])
