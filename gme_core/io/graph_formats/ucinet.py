"""UCINET's DL: one or more matrices, written whole, as a half, or as lists of edges or of neighbours."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from gme_core.data.graph import Graph
from gme_core.io.decoding import decode
from gme_core.io.graph_formats.collector import Collector
from gme_core.io.graph_formats.faults import bad_line, cut_short
from gme_core.io.graph_formats.lines import numbered_lines
from gme_core.io.graph_formats.ucinet_header import Header, read_header, words_in
from gme_core.io.graph_formats.weights import as_number, not_a_weight
from gme_core.io.limits import MAX_CELLS, check_count
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted

_OPENING = re.compile(
    r"\s*+dl[\s,:]++(?:n[rcm]?\s*+=|n[rcm]? ++\d[^\0]*?data|format\s*+=|(?:row |col\w* )?labels(?: embedded|:))",
    re.IGNORECASE,
)


def is_dl(head: str) -> bool:
    return _OPENING.match(head) is not None


def read_dl(source: Source, reading: Reading) -> Graph:
    text = decode(source, reading)
    header = read_header(text, source.name)
    network = _Network(header, Collector(source.name, reading))
    lines = ((number, words_in(line)) for number, line in numbered_lines(text, header.end))
    if "list" in header.layout:
        network.collector.expect_edges(text.count("\n", header.end) - 1)
        network.read_lists(lines)
    else:
        network.read_matrices((number, word) for number, words in lines for word in words)
    return network.graph()


class _Side:
    """The rows or the columns. UCINET takes labels in any letter case for the same."""

    def __init__(self, size: int, labels: list[str], embedded: bool, collector: Collector) -> None:
        if labels and size and len(labels) != size:
            raise InputError(
                f"{quoted(collector.name)} lists {counted(len(labels), 'label')} for {counted(size, 'node')}; "
                "correct the number, or put labels with spaces in quotes."
            )
        self.size, self.embedded, self._collector = size or len(labels), embedded, collector
        self.labels = list(labels)
        self.has_respellings = False
        self._places = {label.casefold(): place for place, label in enumerate(labels)}
        self._places |= {label: place for place, label in enumerate(labels)}

    def place(self, word: str, line: int) -> int:
        if not self.embedded:
            if not word.isdecimal() or len(word) > 15 or not 0 < int(word) <= self.size:
                cause = f"has {quoted(word)} in place of a node's number from 1 to {self.size:,}"
                raise bad_line(
                    self._collector.name, line, cause, "correct it, or say 'labels embedded' before the data"
                )
            return int(word) - 1
        if word not in self._places:
            self._places[word] = self._places.setdefault(word.casefold(), len(self.labels))
            if self._places[word] == len(self.labels):
                self.labels.append(word)
                if len(self.labels) % 4096 == 0:
                    self._collector.expect_nodes(len(self.labels))
        place = self._places[word]
        self.has_respellings |= word != self.labels[place]
        return place

    def place_of(self, label: str) -> int:
        return self._places.get(label, self._places[label.casefold()])

    def names(self, prefix: str = "") -> list[str]:
        return self.labels or [f"{prefix}{number}" for number in range(1, self.size + 1)]


class _Network:
    def __init__(self, header: Header, collector: Collector) -> None:
        self.header, self.collector, self.name = header, collector, collector.name
        sizes, labels = header.sizes, header.labels
        height, width = (sizes.get(key, sizes.get("n", 0)) for key in ("nr", "nc"))
        for size in (height, width):
            collector.expect_nodes(size)
        check_count(self.name, sizes.get("nm", 1), 10_000, "matrices")
        self._count = max(int(sizes.get("nm", 1)), 1)
        if not (height and width) and not ("list" in header.layout and (header.embedded or labels)):
            raise InputError(f"{quoted(self.name)} does not say how many nodes it has; write n= after dl.")
        is_one_list = header.layout.endswith(("1", "1b"))
        rows, columns = labels.get("row", []), labels.get("column", [])
        if is_one_list and not rows:
            rows = columns
        self._rows = _Side(int(height), rows, "row" in header.embedded, collector)
        self._columns = self._rows
        if not is_one_list:
            self._columns = _Side(int(width), columns, "column" in header.embedded, collector)
        self._sources, self._targets, self._values = array("i"), array("i"), array("d")
        self._loose_ends = 0

    def read_lists(self, lines: Iterator[tuple[int, list[str]]]) -> None:
        row = 0
        for line, words in lines:
            if words in (["!"], ["|"]):  # the next matrix
                row = 0
            elif self.header.layout == "nodelist1b":
                if not words or words[0] != str(len(words) - 1) or row >= self._rows.size:
                    raise bad_line(self.name, line, "is not the next node's count of neighbours and their numbers")
                for word in words[1:]:
                    self._add(row, self._columns.place(word, line), 1)
                row += 1
            elif words and words[0]:
                self._read_list(line, words)
            else:
                self._loose_ends += any(words)

    def _read_list(self, line: int, words: list[str]) -> None:
        source = self._rows.place(words[0], line)
        if self.header.layout.startswith("node"):
            for word in filter(None, words[1:]):
                self._add(source, self._columns.place(word, line), 1)
        elif len(words) > 3:
            raise bad_line(self.name, line, "has more than two nodes and a value", "put labels with spaces in quotes")
        elif words[1:] and words[1]:
            self._add(source, self._columns.place(words[1], line), self._number(words[2], line) if words[2:] else 1)
        else:
            self._loose_ends += 1

    def read_matrices(self, words: Iterator[tuple[int, str]]) -> None:
        """Line breaks mean nothing in a matrix."""
        header, height, width = self.header, self._rows.size, self._columns.size
        check_count(self.name, height * width * self._count, MAX_CELLS, "cells in its matrix")
        if header.layout != "fullmatrix" and height != width:
            raise InputError(f"{quoted(self.name)} is half of a matrix that is not square; correct nr and nc.")

        def following() -> tuple[int, str]:
            if (found := next(words, None)) is None:
                raise cut_short(self.name, f"it lacks values of its {height:,} × {width:,} matrix")
            return found

        def place(side: _Side, position: int) -> int:
            if not side.embedded:
                return position
            line, word = following()
            return side.place(word, line)

        for _ in range(self._count):
            columns = [place(self._columns, column) for column in range(width)]
            for row in range(height):
                source = place(self._rows, row)
                first = row if header.layout == "upperhalf" else 0
                for column in range(first, row + 1 if header.layout == "lowerhalf" else width):
                    if header.has_diagonal or column != row:
                        line, word = following()
                        if word != "0":
                            self._add(source, columns[column], self._number(word, line))
        if (extra := next(words, None)) is not None:
            raise bad_line(self.name, extra[0], f"goes on after the {height:,} × {width:,} matrix", "correct n or nm")

    def graph(self) -> Graph:
        collector, rows, columns = self.collector, self._rows, self._columns
        sources, targets, values = map(np.asarray, (self._sources, self._targets, self._values))
        if missing := int(np.isnan(values).sum()):
            collector.reading.note(f"{counted(missing, 'missing value')} read as no edge.")
        kept = ~np.isnan(values)
        sources, targets, values = sources[kept], targets[kept], values[kept]
        if two_mode := self._is_two_mode():
            left, right = rows.names("row "), columns.names("column ")
            if not set(left).isdisjoint(right):
                left, right = [f"row {name}" for name in left], [f"column {name}" for name in right]
            collector.expect_nodes(len(left) + len(right))
            collector.add_sides(self._distinct(left), self._distinct(right))
            targets = targets + len(left)
        else:
            names = (rows if rows.labels else columns).names()
            for name in self._distinct(names):
                collector.add_node(name)
            if rows.labels and columns.labels:
                targets = np.array([rows.place_of(label) for label in columns.labels])[targets]
            if rows.size and len(names) != rows.size:
                collector.reading.note(
                    f"The header declares {counted(rows.size, 'node')}, and {len(names):,} are named."
                )
        if rows.has_respellings or columns.has_respellings:
            collector.reading.note("Labels that differ only in letter case were read as one node.")
        if self._loose_ends:
            collector.reading.note(f"{counted(self._loose_ends, 'line')} with a missing end gave no edge.")
        if self._count > 1:
            titles = self.header.labels.get("matrix")
            collector.reading.note(
                f"{self._count:,} matrices added into one graph{f': {examples(titles)}' if titles else ''}."
            )
        is_half = self.header.layout.endswith("half")
        collector.add_matrix(sources, targets, values, whole=not two_mode and not is_half)
        return collector.graph()

    def _is_two_mode(self) -> bool:
        rows, columns = self._rows, self._columns
        if self.header.layout.endswith("2") or rows.size != columns.size:
            return True
        if self.collector.reading.read_options.two_mode:
            return True
        if rows.labels and columns.labels:
            return {label.casefold() for label in rows.labels} != {label.casefold() for label in columns.labels}
        return "n" not in self.header.sizes and rows is not columns and bool(rows.labels or columns.labels)

    def _distinct(self, names: list[str]) -> list[str]:
        seen: set[str] = set()
        for name in names:
            if name in seen or not name:
                raise InputError(
                    f"{quoted(self.name)} has the label {quoted(name)} twice or empty; give each node its own."
                )
            seen.add(name)
        return names

    def _add(self, source: int, target: int, value: float) -> None:
        if value:
            self._sources.append(source)
            self._targets.append(target)
            self._values.append(value)
            if len(self._values) % 2**16 == 0:
                self.collector.expect_edges(len(self._values))
                self.collector.reading.step("Reading the graph")

    def _number(self, word: str, line: int) -> float:
        number = np.nan if word in (".", "?") else as_number(word)
        if number is None:
            if self.collector.reading.read_options.columns.get("weight") == "ignore":
                return 1
            self.collector.reading.found.roles = {"weight": "weight"}
            raise not_a_weight(word, f"line {line:,} of {quoted(self.name)}", "weight")
        return np.nan if 1e37 < number < np.inf else number  # UCINET's mark for a missing value is 1E38
