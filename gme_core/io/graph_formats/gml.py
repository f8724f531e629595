"""GML: nested lists of keys and values, as written by networkx, igraph, Gephi, yEd and Cytoscape."""

import re
from collections.abc import Iterator
from typing import Any

from gme_core.data.graph import Graph
from gme_core.io.decoding import decode
from gme_core.io.graph_formats.attributes import as_text
from gme_core.io.graph_formats.collector import Collector
from gme_core.io.graph_formats.entities import unescaped
from gme_core.io.graph_formats.faults import bad_line, cut_short
from gme_core.io.limits import check_nesting
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

_GAP = r"(?:\s++|#[^\n]*+)*+"
# The keys before `graph` are an atomic group, since a possessive one would swallow that word before Python 3.11.5.
_OPENING = re.compile(
    rf'{_GAP}(?>(?:[A-Za-z]\w*+[ \t]*+(?:"[^"]*+"|(?<=[ \t])[\w.+-]++){_GAP})*)graph{_GAP}\[{_GAP}'
    r'(?:\]\s*+\Z|\Z|[A-Za-z_]\w*+(?:\s|["\[]|\Z))',
    re.IGNORECASE,
)
_PAIR = r'{gap}(?:([^\W\d][\w.:-]*+){gap}(?:"({string})"|([^\s\[\]"]++)|(\[))|(\])|(\S++)|\Z)'
_STANDARD = re.compile(_PAIR.format(gap=_GAP, string='[^"]*+'))
_WITH_BACKSLASHES = re.compile(_PAIR.format(gap=_GAP, string=r'(?:[^"\\]++|\\.)*+'), re.DOTALL)
_INTEGER = re.compile(r"([+-]?)(?>(?:0(?=[0-9]))*)([0-9]++)")  # without quotes, 01 is the number 1
_DRAWING = {"graphics", "labelgraphics", "edgeanchor"}
_BOOKKEEPING = {"id", "root_index", "isgroup"}
_EDGE_STRUCTURE = {"source", "target", "directed", "key"}

_Record = dict[str, list[Any]]  # a key may repeat, which is how GML writes a list


def is_gml(head: str) -> bool:
    return _OPENING.match(head) is not None


def read_gml(source: Source, reading: Reading) -> Graph:
    text = decode(source, reading)
    try:
        collector, directed = _collect(text, _STANDARD, source.name, reading)
    except InputError:
        # The standard has no backslash escapes, and "C:\" is a whole string, yet some scripts write \".
        if '\\"' not in text:
            raise
        collector, directed = _collect(text, _WITH_BACKSLASHES, source.name, reading)
    numbered = all(node.removeprefix("-").isdigit() for node in collector.ids)
    return collector.graph(directed=directed, numbered=numbered)


def _collect(text: str, pairs: re.Pattern[str], name: str, reading: Reading) -> tuple[Collector, bool]:
    collector = Collector(name, reading)
    directed, graph_count = False, 0

    def single(record: _Record, key: str, element: str, offset: int) -> str:
        values = record.get(key) or next((found for title, found in record.items() if title.lower() == key), [])
        if len(values) != 1 or not isinstance(values[0], str):
            raise bad_line(name, text.count("\n", 0, offset) + 1, f"ends {element} that has not exactly one {key}")
        return values[0]

    for kind, record, offset in _records(text, pairs, name):
        if kind == "graph":
            graph_count += 1
            directed |= graph_count == 1 and bool(_stated_direction(record))
        elif graph_count:
            continue
        elif kind == "node":
            # Hand-made files may leave the id to the label.
            key = "label" if "label" in record and not any(title.lower() == "id" for title in record) else "id"
            values = _values(record, _BOOKKEEPING, collector)
            if "gid" in values:
                values.setdefault("parent", values.pop("gid"))
            collector.add_node(single(record, key, "a node", offset), values)
        else:
            ends = single(record, "source", "an edge", offset), single(record, "target", "an edge", offset)
            values = _values(record, _EDGE_STRUCTURE | _BOOKKEEPING, collector)
            collector.add_edge(*ends, values, _stated_direction(record))
    collector.note_other_graphs(max(graph_count - 1, 0))
    return collector, directed


def _records(text: str, pairs: re.Pattern[str], name: str) -> Iterator[tuple[str, _Record, int]]:
    """Each node, edge and graph as it closes, so that the file is never held as one tree."""
    record: _Record = {}
    around: list[tuple[str, _Record]] = []
    for pair in pairs.finditer(text):
        key, string, word, opening, closing, stray = pair.groups()
        if word is not None:
            if word[0] in "0+-" and (padded := _INTEGER.fullmatch(word)):
                word = padded[2] if padded[2] == "0" else padded[1].strip("+") + padded[2]
            record.setdefault(key, []).append(word)
        elif string is not None:
            string = string if pairs is _STANDARD else string.replace('\\"', '"')
            record.setdefault(key, []).append(unescaped(string))
        elif opening:
            around.append((key, record))
            check_nesting(name, len(around))
            record = {}
        elif closing and around:
            closed = record
            key, record = around.pop()
            kind = key.lower()
            in_graph = len(around) == 1 and around[0][0].lower() == "graph"
            if kind in ("node", "edge") if in_graph else kind == "graph" and not around:
                yield kind, closed, pair.end()
            elif kind in ("node", "edge"):
                raise bad_line(
                    name, text.count("\n", 0, pair.end()) + 1, f"ends a nested or stray {kind}", "check its brackets"
                )
            else:
                record.setdefault(key, []).append({title: _one(values) for title, values in closed.items()})
        elif closing or stray:
            if around and text.find("]", pair.end()) < 0:
                break
            raise bad_line(name, text.count("\n", 0, pair.end()) + 1, f"has {quoted(closing or stray)} out of place")
    if around:
        raise cut_short(name, "a bracket is never closed")


def _one(values: list[Any]) -> Any:
    if values[0] == "_networkx_list_start":
        return values[1:]
    return values[0] if len(values) == 1 else values


def _values(record: _Record, structure: set[str], collector: Collector) -> dict[str, str]:
    values: dict[str, str] = {}
    for key, found in record.items():
        if (lowered := key.lower()) in _DRAWING:
            collector.has_drawing = True
            if lowered == "labelgraphics" and "label" not in record and isinstance(found[0], dict):
                values.setdefault("label", as_text(found[0].get("text")))
        elif lowered not in structure:
            values[key] = as_text(_one(found))
    return values


def _stated_direction(record: _Record) -> bool | None:
    return as_text(record["directed"][-1]).lower() in ("1", "true") if "directed" in record else None
