from dataclasses import dataclass

import pytest

from gme_core.data.graph import Graph
from gme_core.io.graph_formats.recognition import read_graph_file
from gme_core.io.reading import Reading, ReadOptions
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError


@dataclass
class Result:
    graph: Graph
    reading: Reading

    @property
    def ids(self):
        return list(self.graph.ids)

    @property
    def edges(self):
        arcs = self.graph.arcs.tocoo()
        pairs = zip(self.graph.ids[arcs.row], self.graph.ids[arcs.col], strict=True)
        return {
            pair if self.graph.directed else tuple(sorted(pair)): weight
            for pair, weight in zip(pairs, arcs.data, strict=True)
        }

    @property
    def labels(self):
        return {
            title: {node: value for node, value in zip(self.ids, column, strict=True) if isinstance(value, str)}
            for title, column in self.graph.labels.items()
        }

    @property
    def notes(self):
        return " ".join([*self.reading.notes, *self.graph.notes])


@pytest.fixture(scope="session")
def read():
    def read(content, name="pasted", **read_options):
        reading = Reading(read_options=ReadOptions(**read_options))
        graph = read_graph_file(Source(name, content if isinstance(content, bytes) else content.encode()), reading)
        return None if graph is None else Result(graph, reading)

    return read


@pytest.fixture(scope="session")
def refusal(read):
    def refusal(content, name="pasted", **read_options):
        with pytest.raises(InputError) as caught:
            read(content, name, **read_options)
        message = str(caught.value)
        assert "; " in message and message.endswith(".") and "\n" not in message and len(message) < 400
        return message

    return refusal
