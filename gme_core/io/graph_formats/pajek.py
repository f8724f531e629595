"""Pajek's networks (.net) and projects (.paj)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gme_core.data.graph import Graph
from gme_core.io.decoding import decode
from gme_core.io.graph_formats.attributes import free_title
from gme_core.io.graph_formats.collector import Collector
from gme_core.io.graph_formats.entities import unescaped
from gme_core.io.graph_formats.faults import bad_line, cut_short
from gme_core.io.graph_formats.lines import numbered_lines
from gme_core.io.graph_formats.weights import as_number, not_a_weight
from gme_core.io.limits import MAX_CELLS, check_count
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted

_VERTICES = re.compile(r"^[ \t]*+\*[ \t]*+vertices[ \t]++-?\d", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"^[ \t]*+\*[ \t]*+([A-Za-z]++)(.*+)", re.MULTILINE)
# An atomic group, since before Python 3.11.5 a possessive one keeps what its last, failed round had consumed.
_WORD = re.compile(r'"((?>(?:[^"]++|"(?=\S))*))"?|(\[[\d\s,*-]++\](?!\S)|\S++)')
_TIMES = re.compile(r"\[[\d\s,*-]++\]")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman", "circle", "star"}
_NODE_DRAWING = {"s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "sh"}
_EDGE_DRAWING = {"w", "c", "p", "s", "a", "ap", "l", "lp", "h1", "h2", "a1", "a2", "k1", "k2"}
_TEXT_DRAWING = {"lc", "la", "lr", "lphi", "fos", "font"}
_NODE_PARAMETERS = _NODE_DRAWING | _TEXT_DRAWING
_EDGE_PARAMETERS = _EDGE_DRAWING | _TEXT_DRAWING
_NODE_WORDS = _SHAPES | _NODE_PARAMETERS
_TIES = ("arcs", "edges", "links", "arcslist", "edgeslist", "matrix")
_COLUMNS = ("partition", "vector")
_WITH_OWN_VERTICES = (*_COLUMNS, "permutation", "cluster", "hierarchy")


class _Quoted(str):
    """A word that was in quotes."""


@dataclass(frozen=True)
class _Section:
    keyword: str
    rest: str
    line: int
    body: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, text in numbered_lines(self.body, first=self.line):
            words = text.split()
            if not words[0].startswith(("%", "#", "/*")):
                if '"' in text or "[" in text:
                    words = [bare or _Quoted(inside) for inside, bare in _WORD.findall(text)]
                yield line, words


def is_pajek(head: str) -> bool:
    return _VERTICES.search(head) is not None


def read_pajek(source: Source, reading: Reading) -> Graph:
    network, text = _Network(source.name, reading), decode(source, reading)
    network.collector.expect_edges(text.count("\n") - 1)
    columns: list[tuple[_Section, _Section]] = []
    skipped: dict[str, None] = {}
    network_count, previous = 0, None
    for section in _sections(text):
        if section.keyword == "vertices":
            if previous is None or previous.keyword not in _WITH_OWN_VERTICES:
                network_count += 1
                if network_count == 1:
                    network.add_vertices(section)
            elif previous.keyword in _COLUMNS:
                columns.append((previous, section))
        elif section.keyword in _TIES:
            if network_count == 0:
                raise bad_line(source.name, section.line, "starts edges before any *Vertices", "put the vertices first")
            if network_count == 1:
                network.add_ties(section)
        elif section.keyword not in ("network", "end", *_COLUMNS):
            skipped[f"*{section.keyword}"] = None
        previous = section
    for heading, values in columns:
        network.add_column(heading, values)
    network.collector.note_other_graphs(max(network_count - 1, 0))
    if skipped:
        reading.note(f"Sections left out: {examples(skipped)}.")
    if len(network.relations) > 1:
        reading.note(f"{counted(len(network.relations), 'relation')} merged into one graph.")
    return network.collector.graph(numbered=True)


def _sections(text: str) -> Iterator[_Section]:
    line, start = 1, 0
    heading = _HEADING.search(text)
    while heading:
        following = _HEADING.search(text, heading.end())
        line += text.count("\n", start, heading.start())
        start = heading.start()
        body = text[heading.end() : following.start() if following else None]
        yield _Section(heading[1].lower(), heading[2].strip(), line, body)
        heading = following


class _Network:
    def __init__(self, name: str, reading: Reading) -> None:
        self.name = name
        self.reading = reading
        self.collector = Collector(name, reading)
        self.relations: set[str] = set()
        self._size = self._first_mode = 0
        self._numbers: dict[str, str] = {}  # by label

    def add_vertices(self, section: _Section) -> None:
        self._size, self._first_mode = self._declared_sizes(section)
        self.collector.expect_nodes(sum(1 for _ in numbered_lines(section.body)))
        listed = [(_plain_number(words[0]), self._vertex_values(line, words)) for line, words in section.rows()]
        # Vertices need no line of their own. Scripts that list all of them may number them from 0, or with gaps.
        numbers = dict.fromkeys(number for number, _ in listed)
        first = 0 if "0" in numbers else 1
        usual = [str(number) for number in range(first, first + self._size)]
        order = list(numbers) if len(numbers) >= self._size and numbers.keys() != set(usual) else usual
        for position, number in enumerate(order):
            side = {"side": "row" if position < self._first_mode else "column"} if self._first_mode else None
            self.collector.add_node(number, side)
        seen = set()
        for number, values in listed:
            if number in seen:
                self.collector.add_node(number)
            seen.add(number)
            self.collector.node_attributes.add(self.collector.position(number), values)
            self._numbers.setdefault(values.get("label", ""), number)
        if len(order) > self._size:
            self.reading.note(f"*Vertices declares {self._size:,} but {len(order):,} are listed; all were kept.")

    def add_ties(self, section: _Section) -> None:
        if relation := re.match(r":\s*+(\d++)", section.rest):
            self.relations.add(relation[1])
        if section.keyword == "matrix":
            self._add_matrix(section)
            return
        directed, count = section.keyword.startswith("arcs"), 0
        for line, words in section.rows():
            count += 1
            if words[0].endswith(":") and words[0][:-1].isdigit() and len(words) > 1:
                self.relations.add(words.pop(0)[:-1])
            source = self._vertex(line, words[0])
            if section.keyword.endswith("list"):
                for word in words[1:]:
                    self.collector.add_edge(source, self._vertex(line, word.removeprefix("-")), None, directed)
            elif len(words) < 2:
                raise bad_line(self.name, line, "has an edge with one end", "add the other")
            else:
                self.collector.add_edge(source, self._vertex(line, words[1]), self._edge_values(words[2:]), directed)
        # Pajek declares no number of edges, but Infomap and others do.
        if re.fullmatch("[0-9]{1,18}", section.rest) and count < int(section.rest) and "list" not in section.keyword:
            raise cut_short(self.name, f"it declares {counted(int(section.rest), 'edge')} and lists {count:,}")

    def add_column(self, heading: _Section, section: _Section) -> None:
        title = heading.rest.strip('"') or heading.keyword
        values = [word for _, words in section.rows() for word in words]
        if len(values) < self._declared_sizes(section)[0]:
            raise cut_short(self.name, f"the {heading.keyword} {quoted(title)} lacks values")
        if len(values) != self._size:
            self.reading.note(f"The {heading.keyword} {quoted(title)} does not fit the vertices and was left out.")
            return
        attributes = self.collector.node_attributes
        title = free_title(
            f"{title} ({heading.keyword})" if title.lower() in ("label", "name") else title, attributes.columns
        )
        for position, value in enumerate(values):
            attributes.add(position, {title: value})

    def _declared_sizes(self, section: _Section) -> tuple[int, int]:
        if (sizes := re.match(r"(-?[0-9]++)(?:\s++([0-9]++))?(?!\S)", section.rest)) is None:
            raise bad_line(self.name, section.line, "does not say how many vertices there are", "add their number")
        size, first_mode = float(sizes[1]), float(sizes[2] or 0)
        self.collector.expect_nodes(size)
        if first_mode > size:
            raise bad_line(self.name, section.line, "declares more vertices in the first mode than in all")
        return int(size), int(first_mode) if first_mode < size else 0

    def _vertex_values(self, line: int, words: list[str]) -> dict[str, str]:
        if not words[0].isdigit():
            raise bad_line(self.name, line, f"has {quoted(words[0])} in place of a vertex's number")
        if len(words) < 2:
            return {}
        label, rest = words[1], words[2:]
        # Scripts forget the quotes round a name of several words.
        if not isinstance(label, _Quoted) and all(word.isalpha() and word.lower() not in _NODE_WORDS for word in rest):
            label, rest = " ".join(words[1:]), []
        return self._parameters(rest, _NODE_PARAMETERS) | {"label": unescaped(label)}

    def _edge_values(self, words: list[str]) -> dict[str, str]:
        if not words or words[0].startswith("%"):
            return {}
        if _TIMES.fullmatch(words[0]) or (len(words) > 1 and words[0].lower() in _EDGE_PARAMETERS):
            return self._parameters(words, _EDGE_PARAMETERS)
        return self._parameters(words[1:], _EDGE_PARAMETERS) | {"weight": words[0]}

    def _parameters(self, words: list[str], drawing: set[str]) -> dict[str, str]:
        """Coordinates, a shape, times and pairs of a key and a value, in any order."""
        values = {}
        remaining = iter(words)
        for word in remaining:
            if word.startswith("%"):
                break
            if _TIMES.fullmatch(word):
                self.collector.has_times = True
                continue
            stands_alone = word.lower() in _SHAPES or as_number(word) is not None
            value = None if stands_alone else next(remaining, None)
            if value is None or word.lower() in drawing:
                self.collector.has_drawing = True
            else:
                values[word] = unescaped(value)
        return values

    def _vertex(self, line: int, word: str) -> str:
        if word.isdigit():
            return _plain_number(word)
        if not word:
            return word
        if word not in self._numbers:
            raise bad_line(self.name, line, f"has {quoted(word)} in place of a vertex's number")
        return self._numbers[word]

    def _add_matrix(self, section: _Section) -> None:
        height = self._first_mode or self._size
        width = self._size - self._first_mode
        check_count(self.name, height * width, MAX_CELLS, "cells in its matrix")
        self.reading.found.roles = {"weight": "weight"}
        rows = [np.empty(0), *(self._matrix_row(line, words) for line, words in section.rows())]
        values = np.concatenate(rows)
        if len(values) == self._size**2:
            height = width = self._size
        if len(values) != height * width:
            raise InputError(
                f"The *Matrix of {quoted(self.name)} has {counted(len(values), 'value')} in place of "
                f"{height:,} × {width:,}; correct it, or save it again if it was cut short."
            )
        coordinates = np.flatnonzero(values)
        sources, targets = np.divmod(coordinates, max(width, 1))
        self.collector.add_matrix(sources, targets + self._size - width, values[coordinates], whole=width == self._size)

    def _matrix_row(self, line: int, words: list[str]) -> np.ndarray:
        numbers = [as_number(word) for word in words]
        if None in numbers and self.reading.read_options.columns.get("weight") != "ignore":
            raise not_a_weight(words[numbers.index(None)], f"line {line:,} of {quoted(self.name)}", "weight")
        return np.array(numbers, dtype=float)


def _plain_number(digits: str) -> str:
    return digits.lstrip("0") or "0"
