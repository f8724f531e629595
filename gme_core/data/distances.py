"""A symmetric matrix of distances with a zero diagonal."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from scipy import linalg

from gme_core.data.dataset import Dataset, check_magnitude, checked_ids, row_numbers
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, quoted


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Distances(Dataset):
    kind: ClassVar[str] = "distances"
    matrix: np.ndarray
    has_own_ids: bool = False

    def size_in_words(self) -> str:
        return f"distances between {counted(len(self), 'point')}"


def distances_from_matrix(values: np.ndarray, ids: Any = None) -> Distances:
    """NaN marks an empty cell, which takes the value across the diagonal."""
    matrix = np.array(values, dtype=float)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"A distance matrix is square, but this has {counted(matrix.shape[0], 'row')} and "
            f"{counted(matrix.shape[1], 'column')}; correct it or read it as points."
        )
    names = checked_ids(row_numbers(len(matrix)) if ids is None else ids)

    def refuse(wrong: np.ndarray, fault: str, remedy: str) -> None:
        if wrong.any():
            row, column = np.unravel_index(wrong.argmax(), wrong.shape)
            pair = f"from {quoted(names[row])} to {quoted(names[column])}"
            raise InputError(f"The distance {pair} is {fault}; {remedy}.")

    if matrix.min() == 0 < matrix.max() < np.inf and not matrix.diagonal().any() and linalg.issymmetric(matrix):
        check_magnitude(matrix.max(), "distances")
        return Distances(ids=names, matrix=matrix, has_own_ids=ids is not None)
    refuse(np.isinf(matrix), "infinite", "replace it with a large number")
    refuse(matrix < 0, "negative", "distances are 0 or more, so correct it or read the table as a graph")
    largest = np.nan_to_num(matrix).max()
    own = np.diag(matrix.diagonal() > 1e-6 * largest)
    refuse(own, "not 0", "if these are similarities, read the table as a graph")
    np.fill_diagonal(matrix, 0)

    notes = []
    below = np.tri(len(matrix), k=-1, dtype=bool)
    for triangle in (below, below.T):
        if not np.nan_to_num(matrix[triangle]).any():
            matrix[triangle] = np.nan
    if largest == 0:
        raise InputError("All the distances are zero; bring at least two points that differ.")
    check_magnitude(largest, "distances")
    if (empty := np.isnan(matrix)).any():
        refuse(empty & empty.T, "missing", "fill it in")
        matrix = np.where(empty, matrix.T, matrix)
        notes.append("Distances given in one direction only are used for both.")
    if uneven := int((abs(matrix - matrix.T) > 1e-9 * largest).sum()) // 2:
        notes.append(f"The matrix is not symmetric: there and back averaged for {counted(uneven, 'pair')}.")
    return Distances(ids=names, matrix=(matrix + matrix.T) / 2, has_own_ids=ids is not None, notes=tuple(notes))
