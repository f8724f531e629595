"""The nodes whose class is given."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset
from gme_core.io.tables.column_names import means
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted
from gme_core.runtime.progress import Reporter


@dataclass(frozen=True, eq=False)
class LabeledNodes:
    """`nodes` are ascending positions in the data, and `codes` their classes' places in `names`."""

    nodes: np.ndarray
    codes: np.ndarray
    names: np.ndarray

    @classmethod
    def of(cls, labels: np.ndarray) -> "LabeledNodes":
        """`labels` has an entry for every node, which is missing where the class is not known."""
        nodes = np.flatnonzero(pd.notna(labels))
        codes, names = pd.factorize(labels[nodes])
        return cls(nodes, codes, np.asarray(names, dtype=object))

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def counts(self) -> np.ndarray:
        return np.bincount(self.codes, minlength=len(self.names))

    @property
    def testable(self) -> np.ndarray:
        """Which of the nodes could be predicted from the others: those with a classmate."""
        return self.counts[self.codes] > 1

    def only(self, rows: np.ndarray) -> "LabeledNodes":
        return LabeledNodes(self.nodes[rows], self.codes[rows], self.names)

    def indicators(self) -> np.ndarray:
        return (self.codes[:, None] == np.arange(len(self.names))).astype(np.float32)


def labels_by_node(data: Dataset, known: Any, reporter: Reporter) -> np.ndarray:
    """An entry for every node, from a mapping of ids to labels or the name of a label column."""
    if isinstance(known, str):
        return label_column(data, known, reporter)
    if not isinstance(known, Mapping | pd.Series):
        raise InputError(
            f"The known labels cannot be a {type(known).__name__}; pass a dict from node id to label, "
            "or the name of a label column."
        )
    pairs = [(str(node), label) for node, label in known.items() if not _is_blank(label)]
    positions = pd.Index(data.ids, dtype="str").get_indexer([node for node, _ in pairs])
    if strangers := [node for (node, _), position in zip(pairs, positions, strict=True) if position < 0]:
        if len(strangers) == len(pairs):
            raise InputError(
                f"No labelled id ({examples(strangers)}) matches a node such as {examples(data.ids, 2)}; "
                "spell the ids as in the data."
            )
        reporter.note(f"Ignored {counted(len(strangers), 'label')} for nodes not in the data ({examples(strangers)}).")
    labels = np.full(len(data), None, dtype=object)
    for (node, label), position in zip(pairs, positions, strict=True):
        if position >= 0:
            if labels[position] not in (None, label):
                raise InputError(f"The node {quoted(node)} has two different labels; keep one.")
            labels[position] = label
    return labels


def _is_blank(label: Any) -> bool:
    if pd.api.types.is_list_like(label):
        raise InputError(f"A label cannot be a {type(label).__name__}; give each node one text or number.")
    return bool(pd.isna(label)) or (isinstance(label, str) and not label.strip())


def class_columns(data: Dataset, likely_only: bool = False) -> list[str]:
    """The label columns, the likeliest classes first. Names and amounts, which seldom repeat, are unlikely."""

    def objections(title: str) -> tuple[bool, ...]:
        column = data.labels[title]
        repeats = column.count() < len(column) / 2 or column.nunique() <= column.count() / 2
        is_unlikely = title in ("name", "id") or not (repeats or means(title, "label"))
        return is_unlikely, title.endswith("(from the data)"), column.nunique() < 2, not means(title, "label")

    titles = sorted(data.labels.columns, key=objections)
    return [title for title in titles if not (likely_only and objections(title)[0])]


def label_column(data: Dataset, title: str | None, reporter: Reporter) -> np.ndarray:
    return data.labels[column_to_predict(data, title, reporter)].to_numpy(dtype=object, na_value=None)


def column_to_predict(data: Dataset, title: str | None, reporter: Reporter) -> str:
    titles = class_columns(data)
    if not titles:
        raise InputError("The data has no labels to learn from; add a table of node ids and labels with --labels.")
    if title is None:
        title = titles[0]
        if len(titles) > 1:
            reporter.note(f"The classes are those of the column {quoted(title)}; --predict names another.")
    elif title not in titles:
        raise InputError(f"There is no label column {quoted(title)}; use {examples(titles, 8)}.")
    return title


def check_classes(known: LabeledNodes, reporter: Reporter) -> None:
    if len(known) == 0:
        raise InputError("No node has a known label; label at least one node each of two classes.")
    if len(known.names) == 1:
        raise InputError(
            f"Every known node is {quoted(known.names[0])}, so there is nothing to tell apart; "
            "label at least one node of another class."
        )
    if len(lone := known.names[known.counts == 1]):
        reporter.note(
            f"A single node is known for {len(lone):,} of the {len(known.names):,} classes ({examples(lone)}); "
            "such a class can be predicted, but cross-validation cannot check it."
        )
