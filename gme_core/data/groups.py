"""Named groups that outlast the analysis that found them: the user's edits, and what a workspace holds."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from gme_core.runtime.cache import cached_property


@dataclass(frozen=True)
class Group:
    """An empty `name` is left to the profile. `is_edited` says that the user chose the members."""

    name: str = ""
    is_renamed: bool = False
    is_edited: bool = False


_NEWCOMERS = Group("Not in your groups", is_edited=True)


@dataclass(frozen=True, eq=False)
class Grouping:
    """`labels` give each of `ids` its place in `groups`. `settings` are the arguments of the analysis behind it.

    A saved one also has the map, and the `preparation`: the fields of each column's treatment, or a word for weights.
    """

    ids: np.ndarray
    labels: np.ndarray
    groups: tuple[Group, ...]
    settings: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    coordinates: np.ndarray | None = None
    preparation: list[dict[str, Any]] | str | None = None

    @property
    def is_users(self) -> bool:
        return any(group.is_renamed or group.is_edited for group in self.groups)

    @cached_property
    def key(self) -> str:
        about = repr((self.ids.tolist(), self.groups, self.settings, self.notes)).encode()
        drawn = b"" if self.coordinates is None else self.coordinates.tobytes()
        return hashlib.sha256(about + self.labels.tobytes() + drawn).hexdigest()

    def relabeled(self, labels: np.ndarray, groups: tuple[Group, ...]) -> "Grouping":
        """Groups without members go, and the others keep their order."""
        present, labels = np.unique(labels, return_inverse=True)
        return replace(self, labels=labels, groups=tuple(groups[number] for number in present))

    def of_nodes(self, ids: np.ndarray) -> "Grouping":
        """Filters, and some samplers, keep other nodes than those that were grouped."""
        if np.array_equal(ids, self.ids):
            return self
        labels = np.r_[self.labels, len(self.groups)][pd.Index(self.ids).get_indexer(ids)]
        return replace(self, ids=ids, coordinates=None, preparation=None).relabeled(labels, (*self.groups, _NEWCOMERS))
