"""Q from a matrix that the user brings: a joint distribution, or a semi-metric."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, check_magnitude
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import examples, quoted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.dense import DenseQ, cohesion
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.sampled import Sampled


def from_matrix(data: Dataset, given: Any, reporter: Reporter) -> Sampled:
    """A matrix that sums to 1 is a joint distribution; any other must be a semi-metric."""
    matrix = _checked(data, given)
    if abs((total := matrix.sum()) - 1) <= 1e-5:
        return _from_joint(matrix / total, reporter)
    size = len(data)
    if (matrix > 0).sum() < size * (size - 1) / 2 or matrix.diagonal().max() > 1e-6 * matrix.max():
        raise InputError(
            f"The matrix sums to {total:.6g}, so it is no joint distribution, and distances would be 0 on the "
            "diagonal and positive elsewhere; to draw pairs by it, divide it by its sum."
        )
    require_memory(24 * size**2, f"Holding the distances of {size:,} nodes", "bring a sparse joint distribution")
    distances = matrix.toarray() if sparse.issparse(matrix) else matrix
    if (skew := abs(distances - distances.T)).max() > 1e-6 * distances.max():
        raise InputError(
            f"The matrix does not sum to 1, and as distances it differs there and back {_place(data, skew)}; "
            "make it symmetric, or divide it by its sum to draw pairs by it."
        )
    check_magnitude(distances.max(), "distances")
    reporter.note("The matrix does not sum to 1, so it was read as distances, and Q is their cohesion.")
    return Sampled(cohesion((distances + distances.T) / 2), geometric=data.kind != "graph", beyond_edges=True)


def _from_joint(joint: Any, reporter: Reporter) -> Sampled:
    first, second = joint.sum(axis=1), joint.sum(axis=0)
    marginals, lean = (first + second) / 2, (first - second) / 2
    if abs(joint - joint.T).max() > 1e-9 * joint.max():
        reporter.note("The distribution is not symmetric, so Q was averaged with its transpose; no modularity changes.")
    pairs = (joint + joint.T) / 2
    if not sparse.issparse(joint):
        dense = DenseQ(pairs - np.outer(marginals, marginals) + np.outer(lean, lean))
        dense.noise = 1e-12 / len(marginals)
        return Sampled(dense, marginals, beyond_edges=True)
    used = 2 if abs(lean).max() > 1e-12 * marginals.max() else 1
    operator = PairsQ(pairs, np.c_[marginals, lean][:, :used], np.array([-1.0, 1.0])[:used])
    return Sampled(operator, marginals, beyond_edges=True)


def _checked(data: Dataset, given: Any) -> Any:
    if isinstance(given, pd.DataFrame):
        given = given.rename(index=str, columns=str)
        if missing := [node for node in data.ids if node not in given.index or node not in given.columns]:
            raise InputError(f"The table has no row or no column for {examples(missing)}; title both with the ids.")
        given = given.loc[data.ids, data.ids]
    try:
        if np.iscomplexobj(given):
            raise TypeError
        matrix = sparse.csr_array(given, dtype=float) if sparse.issparse(given) else np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            f"A {type(given).__name__} like this is no sampler; pass a spec such as 'walk:length=3', "
            "or a square matrix of real numbers."
        ) from None
    if matrix.shape != (len(data),) * 2:
        raise InputError(
            f"The matrix has the shape {matrix.shape}, and the data {len(data):,} nodes; "
            "give it a row and a column for each, in the order of data.ids."
        )
    if not np.isfinite(matrix.data if sparse.issparse(matrix) else matrix).all():
        raise InputError("The matrix holds a missing or infinite value; give every pair a finite number.")
    if matrix.min() < -1e-12 * matrix.max():
        raise InputError(
            f"The matrix is negative {_place(data, -matrix)}, as no probability or distance is; correct it, "
            "or load it as a graph and use the signed sampler."
        )
    return matrix


def _place(data: Dataset, badness: Any) -> str:
    row, column = np.unravel_index(badness.argmax(), badness.shape)
    return f"between {quoted(data.ids[row])} and {quoted(data.ids[column])}"
