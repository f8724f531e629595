"""What every kind of data has: node ids, a table of labels, and notes on how it was read."""

import hashlib
import re
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.runtime.cache import cached_property
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, quoted

# Titles of columns that name the nodes, the plainest first.
_NAME_TITLES = ("(full|display|node)?name|nom|nombre|nome|naam", "(node)?label", "title", ".+name")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Dataset:
    """The result of `load`. A graph also has a sparse, symmetric `adjacency`, and points have `coordinates`.

    Attributes
    ----------
    kind : {"graph", "points", "distances"}
        What it holds.
    ids : ndarray of str
        The nodes. A graph's are sorted, and points keep their order.
    labels : DataFrame
        One row a node, in the order of `ids`, or no columns at all.
    notes : tuple of str
        What was assumed, merged or left out up to this step.

    Examples
    --------
    >>> gme.load("wine").coordinates.shape
    (178, 13)
    """

    kind: ClassVar[str]
    ids: np.ndarray
    labels: pd.DataFrame = field(default_factory=pd.DataFrame)
    name: str = "data"
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name!r}: {self.size_in_words()}>"

    def summary(self) -> dict[str, Any]:
        return {"kind": self.kind, "nodes": len(self)}

    def size_in_words(self) -> str:
        return counted(len(self), "node")

    @cached_property
    def name_column(self) -> str | None:
        """The label `name`, or else one called `Label`, `Full Name` or the like whose text tells most nodes apart."""
        if "name" in self.labels:
            return "name"
        for pattern in _NAME_TITLES:
            for title, column in self.labels.items():
                is_titled = re.fullmatch(pattern, re.sub(r"[\W_]", "", str(title).lower()))
                if is_titled and column.nunique() > 0.7 * len(self) and column.str.contains("[^-+.,0-9]").any():
                    return str(title)
        return None

    @cached_property
    def names(self) -> np.ndarray:
        """What to call each node: its display name if the file gave one, or else its id."""
        if self.name_column is None:
            return self.ids
        given = self.labels[self.name_column].to_numpy(dtype=object)
        return np.where(pd.isna(given), self.ids, given)

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, self.labels)

    @property
    def key(self) -> str:
        return self.digest

    @cached_property
    def ids_digest(self) -> str:
        return hashlib.sha256(*_content(self.ids)).hexdigest()

    @cached_property
    def digest(self) -> str:
        """A hash of the whole content, for cache keys."""
        hasher = hashlib.sha256(self.kind.encode())
        for part in fields(self):
            for piece in _content(getattr(self, part.name)):
                hasher.update(piece)
                hasher.update(b"\0")
        return hasher.hexdigest()


def _content(value: Any) -> list[Any]:
    if sparse.issparse(value):
        return [
            *_content(value.shape),
            value.indptr.astype(np.int64),
            value.indices.astype(np.int32, copy=False),
            value.data,
        ]
    if isinstance(value, pd.DataFrame):
        return _content([(title, column.to_numpy(object).tolist()) for title, column in value.items()])
    if isinstance(value, np.ndarray):
        if value.dtype == object:
            return _content(value.tolist())
        return [*_content(value.shape), np.ascontiguousarray(value)]
    return [repr(value).encode()]


def node_frame(ids: np.ndarray, columns: Any) -> pd.DataFrame:
    """A table with the ids first, in a column `node`."""
    frame = pd.DataFrame(columns).reset_index(drop=True).reindex(range(len(ids)))
    frame.insert(0, "node", pd.array(ids, dtype="str"), allow_duplicates=True)
    return frame


def renamed_labels(labels: pd.DataFrame, taken: set[str]) -> pd.DataFrame:
    """The user's columns, stepping aside for ours."""
    titles = [f"{title} (from the data)" if title.lower() in taken else title for title in labels.columns]
    return labels.set_axis(titles, axis=1)


def row_numbers(count: int) -> np.ndarray:
    return np.array(list(map(str, range(count))), dtype=object)


def check_magnitude(largest: float, what: str) -> None:
    """Samplers square and invert the values, and solvers square them again."""
    if not 1e-50 <= largest <= 1e50:
        raise InputError(f"The {what} are of size {largest:.0e}, too extreme to compute with; rescale them towards 1.")


def checked_ids(ids: Any) -> np.ndarray:
    """The ids as text; there must be two or more, all different."""
    texts = pd.Index(ids, dtype="str") if pd.api.types.is_string_dtype(ids) else pd.Index(map(str, ids))
    if len(texts) < 2:
        raise InputError(f"The data has {counted(len(texts), 'node')}; bring two or more.")
    if texts.has_duplicates:
        repeated = texts[texts.duplicated()][0]
        raise InputError(f"The id {quoted(repeated)} names two nodes; give each node its own id.")
    return texts.to_numpy(dtype=object)
