"""GraphML and GEXF with positions, colours and clusters, as Gephi reads them."""

import io
from typing import Any

import numpy as np

from gme_core.data.graph import Graph
from gme_core.export.cell_types import typed
from gme_core.export.results import Results, xml_text

_CANVAS = 1000  # Gephi's nodes are about 10 wide
_RESERVED = {"id", "pid", "label", "cluster", "cluster_name", "margin", "x", "y", "z", "r", "g", "b", "size", "viz"}
_RESERVED |= {"start", "end", "parents", "spells", "slices"}


def graphml(results: Results) -> bytes:
    import networkx as nx

    graph = _graph(results)
    for values in graph.nodes.values():
        drawing = values.pop("viz")
        values.update(drawing["color"], x=drawing["position"]["x"], y=drawing["position"]["y"])
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def gexf(results: Results) -> bytes:
    import networkx as nx

    file = io.BytesIO()
    nx.write_gexf(_graph(results), file)
    return file.getvalue()


def _graph(results: Results) -> Any:
    import networkx as nx

    view, nodes, clustering = results.analysis.view, results.nodes, results.analysis.clusters
    seen, cluster_names = results.appearance, results.analysis.names
    coordinates = (results.analysis.layout.coordinates if seen is None else seen.coordinates[view.nodes])[:, :2]
    colors = results.colors
    coordinates = (coordinates - coordinates.mean(axis=0)) * _CANVAS / (np.ptp(coordinates, axis=0).max() or 1)
    ids, names = [xml_text(node) for node in view.ids[nodes]], view.names
    labels = results.labels(_RESERVED | set(results.stability)).drop(columns="name", errors="ignore")
    columns = {
        xml_text(title): [xml_text(cell) if isinstance(cell, str) else cell for cell in typed(title, labels[title])]
        for title in labels.columns
    }

    graph = nx.DiGraph() if isinstance(view.data, Graph) and view.data.directed else nx.Graph()
    for row, (name, node) in enumerate(zip(ids, nodes, strict=True)):
        color = bytes.fromhex(colors[node][1:])
        position = {"x": float(coordinates[node, 0]), "y": float(coordinates[node, 1]), "z": 0.0}
        values = {
            "label": xml_text(names[node]),
            "cluster": int(clustering.labels[node]),
            "cluster_name": xml_text(cluster_names[clustering.labels[node]]),
            "margin": round(float(clustering.margins[node]), 4),
            **{title: float(column[node]) for title, column in results.stability.items()},
            "viz": {"position": position, "color": dict(zip("rgb", color, strict=True))},
        }
        own = {title: cells[row] for title, cells in columns.items() if cells[row] is not None}
        graph.add_nodes_from([(name, values | own)])
    if isinstance(view.as_read, Graph):
        kept = view.nodes[nodes]
        arcs = view.as_read.arcs[kept][:, kept].tocoo()
        ends = np.array(ids, dtype=object)
        graph.add_weighted_edges_from(zip(ends[arcs.row], ends[arcs.col], arcs.data.tolist(), strict=True))
    return graph
