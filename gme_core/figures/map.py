"""The map: nodes as WebGL markers, with a graph's edges beneath them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gme_core.data.dataset import Dataset
from gme_core.data.sides import sides_of
from gme_core.figures.captions import Captions
from gme_core.figures.coloring import NO_COLOR, Classes, Scale
from gme_core.figures.edges import edge_lines
from gme_core.figures.hover import hover_texts
from gme_core.figures.style import GRID, HIGHLIGHT, MUTED, PALETTE, framed, marker_style, plain
from gme_core.maps.layout import Layout
from gme_core.samplers.view import View

MAX_LISTED = 24
_MAX_NAMED_NODES = 130
_MAX_NUMBERED_NODES = 40
_SIDE_SHAPES = ("circle", "square")
_OUTLINE = "#1F2630"
_MARGIN = {"l": 4, "r": 4, "t": 28, "b": 4}  # the app's map tools sit at the top

Group = tuple[np.ndarray, dict[str, Any], dict[str, Any]]  # nodes, their marker, and their trace's settings


def marker_size(count: int, height: int) -> float:
    return float(np.clip(100 / count**0.4 * (height / 600) ** 0.7, 2.2, 13))


def map_figure(
    view: View,
    layout: Layout,
    coloring: Classes | Scale,
    *,
    hover: np.ndarray | None = None,
    edges: np.ndarray | None = None,
    weights: np.ndarray | None = None,
    ringed: np.ndarray | None = None,
    captions: bool = True,
    legend: bool = True,
    height: int = 600,
    enlarged: float = 1,
) -> go.Figure:
    """A node's area follows its entry in `weights`, and hovering shows its entry in `hover`.

    Nodes in the mask `ringed` are larger and outlined. Each node's `customdata` is its position in the data.
    Captions leave room for type and marks to be drawn `enlarged` times their size.
    """
    coordinates = layout.coordinates.astype(np.float32)
    is_flat = coordinates.shape[1] == 2
    size = marker_size(len(view), height) * (1 if is_flat else 0.6)
    sizes = None
    if weights is not None and weights.max() > 0:
        sizes = np.clip(size * np.sqrt(np.maximum(weights, 0) / abs(weights).mean()), size / 2, 28).astype(np.float32)

    lines = [] if edges is None or len(edges) == 0 else edge_lines(view, coordinates, edges, size / 2, height)
    traces = [
        _trace(ends, mode="lines", line=line, hoverinfo="skip", showlegend=False) for ends, line in lines if len(ends)
    ]
    sides = sides_of(view.data) if is_flat and len(view) == len(view.data) else None
    for members, marker, settings in _groups(coloring):
        if sides is not None:
            marker["symbol"] = sides[0][members].astype(np.int8)  # Plotly's numbers for _SIDE_SHAPES
        marker = {"size": size if sizes is None else sizes[members], "opacity": 0.9, "line": {"width": 0}} | marker
        if not is_flat:
            marker.pop("symbol", None)
        if ringed is not None:
            marker["size"] = np.where(ringed[members], 1.3 * size + 1.5, size).astype(np.float32)
            marker["line"] = {"width": 1.2 * ringed[members].astype(np.float32), "color": _OUTLINE}
        traces.append(
            _trace(
                coordinates[members],
                customdata=view.nodes[members].astype(np.int32),
                text=None if hover is None else hover[members],
                hovertemplate="%{text}<extra></extra>",
                mode="markers",
                marker=marker,
                **settings,
            )
        )
    for rank, (name, shape) in enumerate(zip(sides[1] if sides else (), _SIDE_SHAPES, strict=False)):
        key = {"marker": {"symbol": shape, "color": MUTED}, "name": plain(name, 22), "legendrank": 10**6 + rank}
        traces.append(_trace(np.full((1, 2), np.nan, np.float32), mode="markers", hoverinfo="skip", **key))
    axes = [_axis(layout, direction) for direction in range(coordinates.shape[1])]
    if is_flat:
        notes = _captions(view, coordinates, coloring, size, height / enlarged) if captions else []
        frame = {"xaxis": axes[0], "yaxis": axes[1] | {"scaleanchor": "x"}, "annotations": notes, "dragmode": "pan"}
    else:
        scene = {f"{name}axis": {"visible": False} for name in "xyz"}
        frame = {"scene": scene | {"aspectmode": "data", "camera": {"eye": {"x": 1, "y": 1, "z": 0.8}}}}
    return framed(
        traces,
        height,
        showlegend=legend and isinstance(coloring, Classes),
        legend={"title": {"text": plain(coloring.title, 22)}, "itemsizing": "constant", "tracegroupgap": 0},
        hovermode="closest",
        margin=_MARGIN,
        **frame,
    )


def ring_in_3d(figure: go.Figure, coordinates: np.ndarray) -> go.Figure:
    """Marks the selection on a 3D map; on a flat one the browser draws it."""
    marker = {"symbol": "circle-open", "size": 7, "color": HIGHLIGHT}
    return figure.add_trace(_trace(coordinates, mode="markers", marker=marker, hoverinfo="skip", showlegend=False))


def moving_map(data: Dataset, coordinates: np.ndarray, palette_indices: np.ndarray, height: int = 600) -> go.Figure:
    """The first of a series of maps (values × nodes × 2), in one trace and with room for them all."""
    nodes = _trace(
        coordinates[0].astype(np.float32),
        customdata=np.arange(len(data), dtype=np.int32),
        text=hover_texts(data, np.arange(len(data))),
        hovertemplate="%{text}<extra></extra>",
        mode="markers",
        marker={
            "size": marker_size(len(data), height),
            "color": [marker_style(palette_index)[0] for palette_index in palette_indices],
        },
    )
    ranges = np.c_[np.nanmin(coordinates, axis=(0, 1)) - 0.1, np.nanmax(coordinates, axis=(0, 1)) + 0.1].tolist()
    across, up = ({"visible": False, "range": limits} for limits in ranges)
    return framed(
        [nodes],
        height,
        xaxis=across,
        yaxis=up | {"scaleanchor": "x"},
        dragmode="pan",
        hovermode="closest",
        margin=_MARGIN,
    )


def _trace(coordinates: np.ndarray, **settings: Any) -> Any:
    build = go.Scattergl if coordinates.shape[1] == 2 else go.Scatter3d
    return build(**dict(zip("xyz", coordinates.T, strict=False)), **settings)


def _listed(classes: Classes) -> np.ndarray:
    """The classes that the legend names: all of them, or the largest."""
    sizes = np.bincount(classes.codes, minlength=len(classes.names))
    return np.sort(np.argsort(-sizes, kind="stable")[: MAX_LISTED + 1 if len(sizes) == MAX_LISTED + 1 else MAX_LISTED])


def _groups(coloring: Classes | Scale) -> Iterator[Group]:
    """In drawing order, so what matters least comes first."""
    if isinstance(coloring, Scale):
        known = np.isfinite(coloring.values)
        bar = {"title": {"text": plain(coloring.title, 20), "side": "right"}, "thickness": 12, "outlinewidth": 0}
        yield np.flatnonzero(~known), {"color": MUTED}, {}
        values = coloring.values[known].astype(float)
        low, high = coloring.ends or (values.min(initial=np.inf), values.max(initial=-np.inf))
        ends = {"cmin": low, "cmax": high} if low < high else {}
        yield np.flatnonzero(known), {"color": values, "colorscale": "Viridis", "colorbar": bar} | ends, {}
        return
    listed = _listed(coloring)
    # A legend cannot name hundreds of classes. The rest take turns with the colours, and hovering names them.
    rest, palette_indices = ~np.isin(coloring.codes, listed), coloring.palette_indices[coloring.codes]
    turns = np.where(palette_indices == NO_COLOR, NO_COLOR, palette_indices % len(PALETTE))
    for position, turn in enumerate(np.unique(turns[rest])):
        name = f"{len(coloring.names) - len(listed):,} more"
        settings = {
            "name": name,
            "legendgroup": "rest",
            "showlegend": position == 0,
            "legendrank": len(coloring.names),
        }
        yield np.flatnonzero(rest & (turns == turn)), {"color": marker_style(turn)[0]}, settings
    for code in sorted(listed, key=lambda code: coloring.palette_indices[code] != NO_COLOR):
        color, shape = marker_style(coloring.palette_indices[code])
        settings = {"name": plain(coloring.names[code], 22), "legendrank": int(code)}
        yield np.flatnonzero(coloring.codes == code), {"color": color, "symbol": shape}, settings


def _captions(view: View, coordinates: np.ndarray, coloring: Classes | Scale, size: float, height: float) -> list[Any]:
    captions = Captions(pixels=0.85 * height / (float(np.ptp(coordinates, axis=0).max()) or 1))
    names = view.names
    if len(view) <= _MAX_NUMBERED_NODES or (len(view) <= _MAX_NAMED_NODES and not all(map(str.isdigit, names))):
        captions.name_nodes(coordinates, names, view.marginals, size)
    elif isinstance(coloring, Classes) and coloring.captioned:
        captions.name_classes(coordinates, coloring, _listed(coloring))
    return captions.annotations


def _axis(layout: Layout, direction: int) -> dict[str, Any]:
    if layout.axes is None:
        return {"visible": False}
    title = {"text": f"eigenvector {layout.axes[direction]}", "standoff": 6, "font": {"size": 12}}
    bare = {"showgrid": False, "showticklabels": False, "visible": True}
    return {"title": title, "automargin": True, "zerolinecolor": GRID} | bare
