"""Raw counts are scaled and put on a logarithmic scale, and thousands of features become a few components."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.components import leading_components, loadings_of, most_variable
from gme_core.data.dataset import checked_ids, row_numbers
from gme_core.data.encoding import Encoding
from gme_core.data.points import Points, points_from_array
from gme_core.io.reading import Reading
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples

_MAX_FEATURES_TO_KEEP = 500
_VARIABLE_FEATURES, _COMPONENTS = 2000, 50
_VALUES_AT_ONCE, _SEARCHED_NAMES = 2**22, 30_000
_GENE_ID = re.compile(
    r"ENS[A-Z]*[GT]\d{6,}|FBgn\d+|WBGene\d+|AT[1-5CM]G\d{5}|Y[A-P][LR]\d{3}[WC]|(gene|otu|asv)[ _.-]?\d+", re.IGNORECASE
)
_BARCODE = re.compile("[ACGT]{12}")
# Genes that nearly every cell of an animal expresses, and the markers that short panels begin with.
_GENE_SYMBOL = re.compile(
    r"ACTB|GAPDH|B2M|MALAT1|EEF1A1|RP[LS]\d+[AL]?|MT[-.](CO|ND|ATP)\d|CD\d+[ABDEG]|MS4A1|NKG7|LYZ|GNLY|TP53|A1BG|A2M"
    r"|SLC\d+A\d+|ZNF\d+|ZFP\d+|TMEM\d+|COL\d+A\d",
    re.IGNORECASE,
)


def are_genes(names: Sequence[str] | np.ndarray) -> bool:
    names = names[:_SEARCHED_NAMES]
    if len(names) > 2 and sum(_GENE_ID.match(name) is not None for name in names) > len(names) / 2:
        return True
    return len({name[:2].upper() for name in names if _GENE_SYMBOL.fullmatch(name)}) > 2


def prepared(points: Points, reading: Reading, holds_genes: bool = False) -> Points:
    """Points from a table or an array stay as they are, unless their features are genes or the user asks."""
    are_cells = all(_BARCODE.search(name) for name in points.ids[:20]) and are_counts(points.coordinates)
    is_expression = holds_genes or are_cells or reading.read_options.normalize or are_genes(points.features)
    if points.source_features or not is_expression:
        return points
    # What a program writes beside the counts, such as its cutoff or the number of genes, is the same in every row.
    features, values = np.array(points.features, dtype=object), points.coordinates
    is_fixed = (np.ptp(values, axis=0) == 0) & (values[0] != 0)
    is_fixed[is_fixed] = [len(points) > 5 or value % 1 != 0 for value in values[0, is_fixed]]
    if is_fixed.any():
        reading.note(f"The same in every row, and so not counts: {examples(features[is_fixed])}.")
        features, values = features[~is_fixed], values[:, ~is_fixed]
    found = expression_points(sparse.csr_array(values), points.ids, list(features), points.labels, reading)
    encoding = replace(found.encoding, id_column=points.encoding.id_column)
    return replace(found, has_own_ids=points.has_own_ids, encoding=encoding, notes=(*points.notes, *found.notes))


def expression_points(
    matrix: sparse.csr_array,
    ids: Sequence[str] | np.ndarray | None,
    features: Sequence[str],
    labels: pd.DataFrame,
    reading: Reading,
) -> Points:
    """`matrix` has one row a point and holds floats, which are overwritten."""
    names, width = checked_ids(row_numbers(matrix.shape[0]) if ids is None else ids), matrix.shape[1]
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if matrix.nnz == 0:
        raise InputError("Every value in the matrix is 0; bring one with counts or measurements.")
    if not np.isfinite(matrix.data).all() and (width > _MAX_FEATURES_TO_KEEP or reading.read_options.normalize):
        raise InputError("The matrix has missing or infinite values; replace them with numbers, such as 0.")
    sources: dict[str, Any] = {}
    if _wants_normalizing(matrix.data, reading):
        if not (is_filled := np.diff(matrix.indptr) > 0).all():
            empty = names[~is_filled]
            reading.note(f"{counted(len(empty), 'point')} without any count left out: {examples(empty)}.")
            matrix, names, labels = matrix[is_filled], names[is_filled], labels.reindex(np.flatnonzero(is_filled))
        total = float(np.median(np.asarray(matrix.sum(axis=1), dtype=float)))
        normalize(matrix, total)
        sources["encoding"] = Encoding(total=total)
        reading.note(
            f"Read as raw counts: each point was scaled to the median total of {total:,.0f}, and each value x became "
            "log(1 + x); --no-normalize keeps the counts."
        )
    if width <= _MAX_FEATURES_TO_KEEP:
        require_memory(24.0 * len(names) * width, "This sparse matrix, filled in,", "bring fewer points")
        values = matrix.toarray()
    else:
        values, loadings = _components(matrix, reading)
        sources |= {"sources": matrix, "source_names": tuple(map(str, features)), "loadings": loadings}
        features = [f"component {number + 1}" for number in range(values.shape[1])]
    points = points_from_array(values, names, list(features), labels if labels.shape[1] else None)
    is_changed = reading.found.normalized or width > _MAX_FEATURES_TO_KEEP
    return replace(points, has_own_ids=ids is not None, source_features=width if is_changed else 0, **sources)


def are_counts(values: np.ndarray) -> bool:
    """Values up to 2 are ticks or genotypes."""
    parts = np.array_split(values.ravel(), 1 + values.size // _VALUES_AT_ONCE)
    return bool(values.min() >= 0 and values.max() > 2 and all((part == np.rint(part)).all() for part in parts))


def _wants_normalizing(values: np.ndarray, reading: Reading) -> bool:
    wanted = reading.read_options.normalize
    if not values.min() >= 0:
        if wanted:
            reading.found.normalized = True  # so that the app can switch it off again
            raise InputError("Some values are negative, so they are not counts; leave out --normalize.")
        return False
    if wanted is None and not (wanted := are_counts(values)):
        reading.note("The values are not raw counts and were left as they are; --normalize scales them like counts.")
    reading.found.normalized = wanted
    return bool(wanted)


def normalize(matrix: sparse.csr_array, total: float) -> None:
    """In place: each row gets the same total, and x becomes log(1 + x)."""
    totals = np.asarray(matrix.sum(axis=1), dtype=float)
    matrix.data *= np.repeat((total / np.where(totals > 0, totals, 1)).astype(matrix.dtype), np.diff(matrix.indptr))
    np.log1p(matrix.data, out=matrix.data)


def _components(matrix: sparse.csr_array, reading: Reading) -> tuple[np.ndarray, np.ndarray]:
    reading.step("Finding the principal components")
    width, chosen = matrix.shape[1], most_variable(matrix, _VARIABLE_FEATURES)
    varying = matrix if len(chosen) == width else matrix[:, chosen]
    values = leading_components(varying, _COMPONENTS, center=True)
    if values.shape[1] == 0:
        raise InputError("All the points are identical; bring at least two that differ.")
    which = f"the {len(chosen):,} most variable of " if len(chosen) < width else ""
    reading.note(
        f"The points are compared on {counted(values.shape[1], 'principal component')} of {which}"
        f"the {width:,} features."
    )
    loadings = np.zeros((width, values.shape[1]), np.float32)
    loadings[chosen] = loadings_of(varying, values)
    return values, loadings


def float_type(entries: int) -> type[np.floating]:
    """Single precision halves a large matrix, and holds any count that one cell has."""
    return np.float32 if entries > _VALUES_AT_ONCE else np.float64
