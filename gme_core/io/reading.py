"""What the user says about how to read a file, and what the readers find out about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from gme_core.runtime.errors import InputError, one_of
from gme_core.runtime.progress import Reporter

KINDS = ("graph", "points", "distances")
EDGE_ROLES = ("source", "target", "weight", "ignore")
POINT_ROLES = ("id", "feature", "label", "ignore")


@dataclass(frozen=True)
class ReadOptions:
    """None, and a column that is not listed, leave the choice to the reader."""

    kind: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # from a column's name to its role
    header: bool | None = None
    directed: bool | None = None
    two_mode: bool | None = None
    sheet: str | None = None  # of a workbook; also a file in an archive, or a variable in a .mat or .npz file
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    transpose: bool | None = None  # whether the columns are the points
    normalize: bool | None = None  # whether to scale the values as raw counts, and take their logarithm
    text_model: str | None = None
    name_column: str | None = None  # the label that names the nodes; empty for their ids

    def __post_init__(self) -> None:
        if self.kind is not None:
            one_of(self.kind, KINDS, "kind of data")
        if self.decimal is not None:
            one_of(self.decimal, (".", ","), "decimal mark")
        if (
            self.separator is not None
            and self.separator != "::"
            and (len(self.separator) != 1 or self.separator in '\n\r"\0' or not self.separator.isascii())
        ):
            raise InputError(
                f"The separator cannot be {self.separator!r}; use one character, such as ; or a tab, or ::."
            )
        for role in self.columns.values():
            one_of(role, tuple(dict.fromkeys(POINT_ROLES + EDGE_ROLES)), "column role")
        for role in ("source", "target", "weight", "id"):
            if list(self.columns.values()).count(role) > 1:
                raise InputError(f"Two columns cannot both be the {role}; choose one.")


@dataclass(frozen=True)
class Ambiguity:
    """A second likely reading. The app asks; elsewhere `note` says what was taken and how to change it."""

    question: str
    note: str
    taken: str
    alternatives: Mapping[str, Mapping[str, Any]]  # from an answer to the options that it stands for


def kind_ambiguity(meaning: str, other: str, other_meaning: str) -> Ambiguity:
    note = f"The numbers were read as {meaning}; if they are {other_meaning}, use --kind {other}."
    return Ambiguity(
        "What are these numbers?", note, meaning.capitalize(), {other_meaning.capitalize(): {"kind": other}}
    )


@dataclass
class ReadReport:
    """For the preview. It fills as reading goes on, so that a refused file can be corrected too."""

    format: str = ""
    kind: str | None = None
    meaning: str = ""  # what a table was read as
    reason: str = ""  # and why
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    head: pd.DataFrame | None = None  # the first rows of a table
    header: bool | None = None
    transposed: bool | None = None  # None where it cannot be
    is_turned_by_labels: bool = False  # transposed because the labels name the columns
    normalized: bool | None = None  # None unless the values may be counts
    is_text: bool = False
    roles: dict[str, str] = field(default_factory=dict)  # a table's columns, or a graph file's edge attributes
    set_aside: dict[str, str] = field(default_factory=dict)  # what columns of numbers hold instead of measurements
    missing_codes: dict[str, list[float]] = field(default_factory=dict)  # by column, numbers that were read as blanks
    workspace: Any = None  # the rest of a saved workspace
    ambiguities: list[Ambiguity] = field(default_factory=list)


@dataclass
class Reading(Reporter):
    read_options: ReadOptions = field(default_factory=ReadOptions)
    found: ReadReport = field(default_factory=ReadReport)
    is_node_table: bool = False  # the file is about the nodes of data that is already read

    def ambiguity(self, ambiguity: Ambiguity) -> None:
        self.found.ambiguities.append(ambiguity)
        self.note(ambiguity.note)
