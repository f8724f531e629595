"""GraphML, with yEd's labels and nested groups."""

from dataclasses import dataclass, field

from gme_core.data.graph import Graph
from gme_core.io.graph_formats.collector import Collector
from gme_core.io.graph_formats.xml_text import XmlReader
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.runtime.phrases import counted

_STRUCTURE = {"id", "source", "target", "sourceport", "targetport", "directed", "xmlns"}
_LABEL_TAGS = ("NodeLabel", "Label.Text")
_IDENTIFIERS = ("id", "Edge Id", "SUID")


def read_graphml(source: Source, reading: Reading) -> Graph:
    reader = _GraphmlReader(source, reading)
    reader.parse()
    collector = reader.collector
    collector.note_other_graphs(max(reader.graph_count - 1, 0))
    if reader.hyperedge_count:
        reading.note(f"{counted(reader.hyperedge_count, 'hyperedge')} left out, as an edge here has two ends.")
    if reader.group_count:
        reading.note(
            f"{counted(reader.group_count, 'group')} kept as nodes; the column 'parent' names each node's group."
        )
    for title in _IDENTIFIERS:
        collector.edge_attributes.columns.pop(title, None)
    return collector.graph()


@dataclass
class _Element:
    ends: tuple[str, ...]  # a node's id, or an edge's source and target
    values: dict[str, str] = field(default_factory=dict)
    directed: bool | None = None
    drawn_label: str = ""


class _GraphmlReader(XmlReader):
    def __init__(self, source: Source, reading: Reading) -> None:
        super().__init__(source, reading)
        self.collector = Collector(source.name, reading)
        self.graph_count = self.hyperedge_count = self.group_count = 0
        self._titles: dict[str, str | None] = {}  # None for the keys of yEd's drawings
        self._key: dict[str, str] = {}
        self._open: list[_Element] = []
        self._directed: list[bool] = []
        self._skipped_at: int | None = None
        # Set inside <data> and <default>, where any tag may appear and none is structure.
        self._value_at: int | None = None
        self._value_title: str | None = None
        self._pieces: list[str] = []
        self._label_pieces: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._skipped_at is not None:
            return
        parent = self.path[-1] if self.path else ""
        if self._value_at is not None:
            self._value_title = None
            self.collector.has_drawing = True
            if tag == "Label" and "Text" in attributes:
                self._take_label(attributes["Text"])
        elif tag == "data" and parent in ("node", "edge"):
            key = self.required(attributes, "key", "data")
            self._value_at, self._value_title = len(self.path), self._titles.get(key, key)
        elif tag == "edge":
            ends = self.required(attributes, "source", "an edge"), self.required(attributes, "target", "an edge")
            stated = attributes.get("directed")
            directed = stated.lower() in ("true", "1") if stated else bool(self._directed and self._directed[-1])
            self._open.append(_Element(ends, _inline_values(attributes), directed))
        elif tag == "node":
            self._open.append(_Element((self.required(attributes, "id", "a node"),), _inline_values(attributes)))
        elif tag == "graph":
            self._start_graph(attributes, parent)
        elif tag == "key":
            self._key = attributes
            key = attributes.get("id", "")
            self._titles[key] = None if "yfiles.type" in attributes else attributes.get("attr.name") or key
        elif tag == "default" and parent == "key":
            self._value_at, self._value_title = len(self.path), self._titles[self._key.get("id", "")]
        elif tag in ("data", "hyperedge", "port", "locator"):
            self.hyperedge_count += tag == "hyperedge"
            if tag == "locator":
                self.reading.note("Parts of the graph that are kept in other files were left out.")
            self._skipped_at = len(self.path)

    def text(self, text: str) -> None:
        if self._value_at is not None:
            if self.path[-1] in _LABEL_TAGS:
                self._label_pieces.append(text)
            elif self._value_title is not None:
                self._pieces.append(text)

    def end(self, tag: str) -> None:
        if self._skipped_at is not None:
            if len(self.path) == self._skipped_at:
                self._skipped_at = None
        elif self._value_at is not None:
            if len(self.path) == self._value_at:
                self._end_value(tag)
            elif tag in _LABEL_TAGS:
                self._take_label("".join(self._label_pieces))
                self._label_pieces.clear()
        elif tag == "edge":
            edge = self._open.pop()
            self.collector.add_edge(edge.ends[0], edge.ends[1], edge.values, edge.directed)
        elif tag == "node":
            node = self._open.pop()
            node.values["label"] = node.values.get("label") or node.drawn_label
            if self._open and len(self._open[-1].ends) == 1:
                node.values.setdefault("parent", self._open[-1].ends[0])
            self.collector.add_node(node.ends[0], node.values)
        elif tag == "graph":
            self._directed.pop()

    def _start_graph(self, attributes: dict[str, str], parent: str) -> None:
        if not self._directed:
            self.graph_count += 1
            if self.graph_count > 1:
                self._skipped_at = len(self.path)
                return
        self.group_count += parent == "node"
        stated = attributes.get("edgedefault")
        self._directed.append(stated.lower() == "directed" if stated else bool(self._directed and self._directed[-1]))

    def _take_label(self, text: str) -> None:
        # A yEd group has one label for when it is open, then one for when it is closed.
        if self._open and not self._open[-1].drawn_label:
            self._open[-1].drawn_label = " ".join(text.split())

    def _end_value(self, tag: str) -> None:
        title, value = self._value_title, "".join(self._pieces).strip()
        self._value_at = None
        self._pieces.clear()
        if title is None:
            return
        if tag == "data":
            self._open[-1].values[title] = value
            return
        domain = self._key.get("for", "all")
        if domain in ("node", "all"):
            self.collector.node_attributes.set_default(title, value)
        if domain in ("edge", "all"):
            self.collector.edge_attributes.set_default(title, value)


def _inline_values(attributes: dict[str, str]) -> dict[str, str]:
    """Hand-made files write <edge weight="2">. Titles with a dot or a colon belong to extensions."""
    return {key: value for key, value in attributes.items() if key not in _STRUCTURE and key.isidentifier()}
