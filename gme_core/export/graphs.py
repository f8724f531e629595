"""GraphML and GEXF with positions, colours and clusters, as Gephi reads them."""

import io
from typing import Any

import networkx as nx
import numpy as np

from gme_core.data.graph import Graph
from gme_core.export.results import Results, xml_text
from gme_core.figures.style import marker_style

_CANVAS = 1000  # Gephi's nodes are about 10 wide
_RESERVED = {"id", "pid", "label", "cluster", "margin", "x", "y", "z", "r", "g", "b", "size", "viz"}
_RESERVED |= {"start", "end", "parents", "spells", "slices"}


def graphml(results: Results) -> bytes:
    graph = _graph(results)
    for values in graph.nodes.values():
        drawing = values.pop("viz")
        values.update(drawing["color"], x=drawing["position"]["x"], y=drawing["position"]["y"])
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def gexf(results: Results) -> bytes:
    file = io.BytesIO()
    nx.write_gexf(_graph(results), file)
    return file.getvalue()


def _graph(results: Results) -> Any:
    view, nodes, clustering = results.analysis.view, results.nodes, results.analysis.clusters
    coordinates = results.analysis.layout.coordinates[:, :2]
    coordinates = (coordinates - coordinates.mean(axis=0)) * _CANVAS / (np.ptp(coordinates, axis=0).max() or 1)
    ids, names = [xml_text(node) for node in view.ids[nodes]], view.names
    labels = results.labels(_RESERVED | set(results.stability)).drop(columns="name", errors="ignore")

    graph = nx.DiGraph() if isinstance(view.data, Graph) and view.data.directed else nx.Graph()
    for name, node, row in zip(ids, nodes, labels.to_numpy(dtype=object), strict=True):
        color = bytes.fromhex(marker_style(clustering.labels[node])[0][1:])
        position = {"x": float(coordinates[node, 0]), "y": float(coordinates[node, 1]), "z": 0.0}
        values = {
            "label": xml_text(names[node]),
            "cluster": int(clustering.labels[node]),
            "margin": round(float(clustering.margins[node]), 4),
            **{title: float(column[node]) for title, column in results.stability.items()},
            "viz": {"position": position, "color": dict(zip("rgb", color, strict=True))},
        }
        own = {
            xml_text(title): xml_text(cell) for title, cell in zip(labels, row, strict=True) if isinstance(cell, str)
        }
        graph.add_nodes_from([(name, values | own)])
    if isinstance(view.data, Graph):
        kept = view.nodes[nodes]
        arcs = view.data.arcs[kept][:, kept].tocoo()
        ends = np.array(ids, dtype=object)
        graph.add_weighted_edges_from(zip(ends[arcs.row], ends[arcs.col], arcs.data.tolist(), strict=True))
    return graph
