"""The map: nodes as WebGL markers, with a graph's edges beneath them."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from scipy import sparse

from gme_core.data.graph import Graph
from gme_core.figures.captions import Captions
from gme_core.figures.colouring import NO_SLOT, Classes, Scale
from gme_core.figures.style import GRID, MUTED, framed, marker_style, plain
from gme_core.maps.layout import Layout
from gme_core.samplers.view import View

MOST_EDGES = 5000
_MOST_NAMED_NODES = 130
_MOST_NUMBERED_NODES = 40
_HOVER_COLUMNS = 5


def drawn_edges(view: View) -> tuple[np.ndarray, int]:
    """The ends of the edges to draw, a fixed random sample if there are many, and how many there are."""
    if not isinstance(view.data, Graph):
        return np.empty((0, 2), dtype=int), 0
    adjacency = view.data.adjacency
    if len(view) < len(view.data):
        adjacency = adjacency[view.nodes][:, view.nodes]
    ends = np.column_stack(sparse.triu(adjacency, k=1).coords)
    if len(ends) <= MOST_EDGES:
        return ends, len(ends)
    return ends[np.random.default_rng(0).choice(len(ends), MOST_EDGES, replace=False)], len(ends)


def map_figure(
    view: View,
    layout: Layout,
    colouring: Classes | Scale,
    clusters: np.ndarray,
    edges: np.ndarray,
    height: int = 600,
) -> go.Figure:
    """Each trace of nodes carries their positions in the view as `customdata`."""
    places = layout.places.astype(np.float32)
    size = float(np.clip(100 / len(view) ** 0.4, 2.2, 13))
    hover = _hover_texts(view, clusters)

    def nodes(members: np.ndarray, marker: dict[str, Any], **settings: Any) -> go.Scattergl:
        return go.Scattergl(
            x=places[members, 0],
            y=places[members, 1],
            customdata=members.astype(np.int32),
            text=hover[members],
            hovertemplate="%{text}<extra></extra>",
            mode="markers",
            marker={"size": size, "opacity": 0.9} | marker,
            **settings,
        )

    traces = [_edge_trace(places, edges)] if len(edges) else []
    span = np.ptp(places, axis=0) + 1e-30
    captions = Captions(pixels=float(min(height / span) * 0.85))
    if isinstance(colouring, Scale):
        known = np.isfinite(colouring.values)
        bar = {"title": {"text": plain(colouring.title, 20)}, "thickness": 12, "outlinewidth": 0}
        shades = {"color": colouring.values[known], "colorscale": "Viridis", "colorbar": bar}
        traces += [nodes(np.flatnonzero(~known), {"color": MUTED}), nodes(np.flatnonzero(known), shades)]
    else:
        for code in np.argsort(colouring.slots != NO_SLOT, kind="stable"):  # grey goes underneath
            slot = colouring.slots[code]
            colour, shape = (MUTED, "circle") if slot == NO_SLOT else marker_style(slot)
            members, name = np.flatnonzero(colouring.codes == code), plain(colouring.names[code], 22)
            traces.append(nodes(members, {"color": colour, "symbol": shape}, name=name, legendrank=int(code)))
    numbered = all(node.isdigit() for node in view.ids)
    if len(view) <= (_MOST_NUMBERED_NODES if numbered else _MOST_NAMED_NODES):
        captions.name_nodes(places, view.ids, view.marginals, size)
    elif isinstance(colouring, Classes):
        captions.name_classes(places, colouring)

    return framed(
        traces,
        height,
        xaxis=_axis(layout, 0),
        yaxis=_axis(layout, 1) | {"scaleanchor": "x"},
        annotations=captions.annotations,
        showlegend=isinstance(colouring, Classes),
        legend={"title": {"text": plain(colouring.title, 22)}, "itemsizing": "constant", "tracegroupgap": 0},
        dragmode="pan",
        hovermode="closest",
        uirevision=hash(layout.key),  # zoom is kept for as long as the nodes stay where they are
    )


def _edge_trace(places: np.ndarray, edges: np.ndarray) -> go.Scattergl:
    points = np.full((len(edges), 3, 2), np.nan, dtype=np.float32)
    points[:, :2] = places[edges]
    # Keep the total ink about level, whether the edges are few and short or many and long.
    length = np.linalg.norm(points[:, 0] - points[:, 1], axis=1).sum() / (np.ptp(places, axis=0).max() or 1)
    opacity = np.clip(2.2 / np.sqrt(length + 1e-9), 0.05, 0.45)
    return go.Scattergl(
        x=points[..., 0].ravel(),
        y=points[..., 1].ravel(),
        mode="lines",
        line={"color": f"rgba(128,136,148,{opacity:.2f})", "width": 1},
        hoverinfo="skip",
        showlegend=False,
    )


def _hover_texts(view: View, clusters: np.ndarray) -> np.ndarray:
    texts = [f"<b>{plain(node)}</b><br>Cluster {cluster}" for node, cluster in zip(view.ids, clusters, strict=True)]
    for title, column in view.labels.iloc[:, :_HOVER_COLUMNS].items():
        lines = {value: f"<br>{plain(title)}: {plain(value)}" for value in column.dropna().unique()}
        texts = [text + lines.get(value, "") for text, value in zip(texts, column.tolist(), strict=True)]
    return np.array(texts, dtype=object)


def _axis(layout: Layout, direction: int) -> dict[str, Any]:
    if layout.axes is None:
        return {"visible": False}
    title = {"text": f"eigenvector {layout.axes[direction]}", "standoff": 6, "font": {"size": 12}}
    return {
        "title": title,
        "automargin": True,
        "showgrid": False,
        "zerolinecolor": GRID,
        "showticklabels": False,
    }
