"""The part of a scene that no setting changes: names, labels and edges."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.traits import terms_of
from gme_core.data.components import most_variable
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.data.sides import sides_of
from gme_core.figures.coloring import NO_COLOR, Coloring, Scale, by_label
from gme_core.figures.style import PALETTE
from gme_core.io.tables.numbers import read_numbers
from gme_core.runtime.cache import cached
from gme_core.viewer.packing import narrowed, packed

LABEL, FEATURE = "label:", "feature:"
_MAX_LABEL_CELLS, _MAX_FEATURE_CELLS = 6_000_000, 600_000  # further columns are sent when they are asked for
_MAX_TERMS, _MAX_TERM_ENTRIES = 3000, 400_000
_MAX_EDGES = 12_000_000  # more would not fit in one of Streamlit's messages
_NAMES_COMPARED = 200
_MAX_IN_SEVEN_DIGITS = 100_000  # with two decimals
_LONGITUDE, _LATITUDE = r"(.*?)(?:lon|lng|long|longitude)", r"(.*?)(?:lat|latitude)"
_AXES = (r"(|.*[\W_])x", r"(|.*[\W_])y"), (r"(.*(?:umap|tsne|t-sne|pca?|mds)[\W_]?)1", r"(.*\D)2")


def nodes_message(data: Dataset) -> bytes:
    return cached(("nodes message", data.digest), lambda: packed(_fields(data)))


def label_colorings(data: Dataset) -> dict[str, Coloring]:
    """By the columns' titles."""

    def read() -> dict[str, Coloring]:
        coordinates = _coordinate_keys(data)
        found = {
            str(title): Scale(str(title), _numbers(data, title))
            if LABEL + str(title) in coordinates
            else by_label(str(title), column)
            for title, column in data.labels.items()
        }
        return {title: replace(coloring, key=LABEL + title) for title, coloring in found.items()}

    return cached(("label colourings", data.digest), read)


def column_coloring(data: Dataset, key: str) -> Coloring | None:
    """None if `key` is not that of a label or a feature."""
    if key.startswith(FEATURE):
        title = key.removeprefix(FEATURE)
        if (terms := terms_of(data)) is not None and title in terms.columns:
            values = sparse.csr_array(terms.matrix)[:, [terms.columns.index(title)]].toarray().ravel()
            return Scale(title, values, (float(values.min()), float(values.max())), key)
        assert isinstance(data, Points)
        values = data.coordinates[:, (column := data.features.index(title))]
        return Scale(
            title, values if data.blanks is None else np.where(data.blanks[:, column], np.nan, values), key=key
        )
    return label_colorings(data)[key.removeprefix(LABEL)] if key.startswith(LABEL) else None


def coloring_fields(coloring: Coloring, rows: np.ndarray, size: int) -> dict[str, Any]:
    """`coloring` has an entry for each of `rows`, among `size` nodes."""
    fields: dict[str, Any] = {"key": coloring.key, "title": coloring.title}
    if isinstance(coloring, Scale):
        # A label or a large amount is shown as it was written, which takes all its digits.
        is_long = coloring.key.startswith(FEATURE) and (abs(coloring.values) >= _MAX_IN_SEVEN_DIGITS).any()
        values = np.full(size, np.nan, float if is_long or coloring.key.startswith(LABEL) else np.float32)
        values[rows] = np.where(np.isfinite(coloring.values), coloring.values, np.nan)
        return fields | {"values": values, "ends": coloring.limits}
    codes = np.full(size, len(coloring.names))
    codes[rows] = coloring.codes
    names, colors = list(map(str, coloring.names)), coloring.palette_indices.tolist()
    if len(rows) < size:
        names.append("(none)")
        colors.append(NO_COLOR)
    return fields | {
        "codes": narrowed(codes),
        "names": names,
        "colors": colors,
        "captioned": coloring.captioned,
    }


def edges_of_data(data: Dataset) -> tuple[np.ndarray, np.ndarray]:
    """Each edge's ends as its file ran them, and its weight with its sign, times the mean."""
    if not isinstance(data, Graph):
        return np.empty((0, 2), int), np.empty(0)
    arcs = sparse.coo_array(data.arcs if data.listed is None else data.listed)
    kept = arcs.data != 0
    return np.c_[arcs.row[kept], arcs.col[kept]], arcs.data[kept] / abs(arcs.data[kept]).mean()


def places_of(data: Dataset) -> list[dict[str, Any]]:
    """Pairs of label columns that are coordinates. A degree of longitude is shorter away from the equator."""

    def stretch(title: str) -> float:
        return max(float(np.cos(np.radians(np.nanmedian(_numbers(data, title))))), 0.3)

    def place(across: str, up: str, is_geographic: bool) -> dict[str, Any]:
        return {
            "key": LABEL + across,
            "label": f"{across} and {up}",
            "across": LABEL + across,
            "up": LABEL + up,
            "stretch": stretch(up) if is_geographic else 1,
        }

    return cached(("places", data.digest), lambda: [place(*pair) for pair in _coordinate_pairs(data)])


def _coordinate_keys(data: Dataset) -> set[str]:
    return {place[axis] for place in places_of(data) for axis in ("across", "up")}


def _coordinate_pairs(data: Dataset) -> Iterator[tuple[str, str, bool]]:
    def by_prefix(pattern: str) -> dict[str, str]:
        matches = (re.fullmatch(pattern, title.lower()) for title in data.labels)
        return {match[1]: title for match, title in zip(matches, data.labels, strict=True) if match}

    for patterns in ((_LONGITUDE, _LATITUDE), *_AXES):
        firsts, seconds = map(by_prefix, patterns)
        for prefix, across in firsts.items():
            if (up := seconds.get(prefix)) and np.isfinite(_numbers(data, across) + _numbers(data, up)).mean() > 0.5:
                yield across, up, patterns[0] is _LONGITUDE


def _numbers(data: Dataset, title: object) -> np.ndarray:
    return read_numbers(data.labels[title].fillna("")).values


def keys_sent(data: Dataset) -> list[str]:
    """Those of the columns that the message holds."""
    coordinates = _coordinate_keys(data)
    titles = [LABEL + title for title in data.labels if title != data.name_column]
    features = (
        data.features[: _MAX_FEATURE_CELLS // len(data)] if isinstance(data, Points) and not data.is_condensed else ()
    )
    labels = [
        key for position, key in enumerate(titles) if position * len(data) < _MAX_LABEL_CELLS or key in coordinates
    ]
    return [*labels, *(FEATURE + title for title in features)]


def _term_fields(data: Dataset) -> dict[str, Any] | None:
    """The words, genes or attributes that vary most, from which the browser profiles a selection by itself."""
    if (terms := terms_of(data)) is None:
        return None
    matrix = sparse.csr_array(terms.matrix)
    is_binary = bool((matrix.data == 1).all())
    ranked = np.argsort(-matrix.sum(axis=0), kind="stable") if is_binary else _most_variable_first(matrix)
    entries = np.bincount(matrix.indices, minlength=matrix.shape[1])[ranked[:_MAX_TERMS]].cumsum()
    kept = sparse.csc_array(matrix[:, (chosen := ranked[: entries.searchsorted(_MAX_TERM_ENTRIES)])])
    return {
        "names": [terms.columns[term] for term in chosen],
        "starts": kept.indptr.astype(np.uint32),
        "nodes": narrowed(kept.indices),
        "values": None if is_binary else kept.data.astype(np.float32),
    }


def _most_variable_first(matrix: sparse.csr_array) -> np.ndarray:
    """Each smaller choice of `most_variable` lies within the larger ones."""
    steps = [most_variable(matrix, count) for count in (100, 500, _MAX_TERMS)]
    return np.asarray(pd.unique(np.concatenate(steps)))


def _written(data: Dataset, column: dict[str, Any]) -> dict[str, Any]:
    """A scale of dates holds them as years, which is not how to show one."""
    title = column["title"]
    if "values" not in column or np.isfinite(_numbers(data, title)).sum() >= np.isfinite(column["values"]).sum():
        return {}
    codes, names = pd.factorize(data.labels[title].fillna(""))
    return {"written": {"codes": narrowed(codes), "names": names.tolist()}}


def _key_of_texts(data: Dataset) -> str | None:
    """That of the label whose beginnings the names are, as in a table of texts."""
    if not (isinstance(data, Points) and data.source_features and data.name_column):
        return None
    names = [str(name).removesuffix("…") for name in data.names[:_NAMES_COMPARED]]
    for title, column in data.labels.drop(columns=data.name_column).items():
        texts = (" ".join(str(text).split()) for text in column.iloc[:_NAMES_COMPARED])
        if all(map(str.startswith, texts, names)):
            return LABEL + str(title)
    return None


def _fields(data: Dataset) -> dict[str, Any]:
    (edges, weights), sides, rows = edges_of_data(data), sides_of(data), np.arange(len(data))
    columns = [
        coloring_fields(each, rows, len(data)) for key in keys_sent(data) if (each := column_coloring(data, key))
    ]
    has_edges = 0 < len(edges) <= _MAX_EDGES
    has_weights = 0 < len(edges) <= _MAX_EDGES // 2 and np.ptp(abs(weights)) > 0
    return {
        "type": "nodes",
        "idsDigest": data.ids_digest,
        "ids": data.ids.tolist(),
        "names": data.names.tolist() if data.name_column else None,
        "texts": _key_of_texts(data),
        "noun": "nodes" if data.kind == "graph" else "points",
        "palette": PALETTE,
        "labels": [each | _written(data, each) for each in columns if each["key"].startswith(LABEL)],
        "features": [each for each in columns if each["key"].startswith(FEATURE)],
        "terms": _term_fields(data),
        "places": places_of(data),
        "edges": narrowed(edges) if has_edges else None,
        "edgeWeights": abs(weights).astype(np.float32) if has_weights else None,
        "negative": (weights < 0).astype(np.uint8) if has_edges and weights.min() < 0 else None,
        "sides": sides and {"codes": sides[0].astype(np.uint8), "names": list(map(str, sides[1]))},
    }
