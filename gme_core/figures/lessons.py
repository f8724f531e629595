"""The figures that only the lessons need."""

import numpy as np
import plotly.graph_objects as go

from gme_core.figures.style import ACCENT, HIGHLIGHT, MUTED, fixed_axis, framed, plain, shades

_HEADING = {"x": 0.5, "y": 1, "xanchor": "center", "yanchor": "bottom", "showarrow": False}
_PAIRS_HEIGHT = 290


def walk_figure(names: list[str], coordinates: np.ndarray, edges: np.ndarray, walk: np.ndarray) -> go.Figure:
    """The graph with one `walk` on it."""
    gaps = np.concatenate([coordinates[edges], np.full((len(edges), 1, 2), np.nan)], axis=1).reshape(-1, 2)
    fills = [HIGHLIGHT if node in walk[[0, -1]] else ACCENT for node in range(len(names))]
    traces = [
        go.Scatter(x=gaps[:, 0], y=gaps[:, 1], mode="lines", line={"color": MUTED, "width": 1.5}, hoverinfo="skip"),
        go.Scatter(
            x=coordinates[walk, 0],
            y=coordinates[walk, 1],
            mode="lines",
            line={"color": HIGHLIGHT, "width": 6},
            hoverinfo="skip",
        ),
        go.Scatter(
            x=coordinates[:, 0],
            y=coordinates[:, 1],
            mode="markers+text",
            text=names,
            textposition=[
                "middle right" if x == 0 else "top center" if y > 0 else "bottom center" for x, y in coordinates
            ],
            marker={"size": 20, "color": fills},
            hoverinfo="skip",
            cliponaxis=False,
        ),
    ]
    heading = {"text": "<b>The last walk</b>", "xref": "paper", "yref": "paper"} | _HEADING
    axes = {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x", "range": [-2.7, 2.8]}}
    margin = {"l": 16, "r": 16, "t": 28, "b": 8}
    return framed(traces, _PAIRS_HEIGHT, annotations=[heading], margin=margin, dragmode=False, **axes)


def pairs_figure(names: list[str], joint: np.ndarray, q: np.ndarray) -> go.Figure:
    """P and Q in per cent, which share the names of their rows."""
    panels = (("x", joint, "<b>P</b>: pairs, in %", (0, 0.48)), ("x2", q, "<b>Q</b>: P minus chance", (0.52, 1)))
    traces, headings, across = [], [], []
    for axis, matrix, title, domain in panels:
        limit = 100 * float(abs(matrix).max()) or 1.0
        traces.append(
            go.Heatmap(
                z=(100 * matrix).tolist(),
                x=names,
                y=names,
                zmin=-limit,
                zmax=limit,
                colorscale=shades(strongest=0.65),
                showscale=False,
                text=[[f"{100 * share:z.0f}" for share in row] for row in matrix.tolist()],
                texttemplate="%{text}",
                hovertemplate="%{y} and %{x}: %{z:.2f} %<extra></extra>",
                xaxis=axis,
                xgap=1,
                ygap=1,
            )
        )
        headings.append({"text": title, "xref": f"{axis} domain", "yref": "paper"} | _HEADING)
        across.append(fixed_axis(showgrid=False, domain=domain, tickangle=-90, dtick=1))
    axes = {"xaxis": across[0], "xaxis2": across[1], "yaxis": fixed_axis(showgrid=False, autorange="reversed", dtick=1)}
    return framed(traces, _PAIRS_HEIGHT, annotations=headings, margin={"l": 8, "r": 8, "t": 28, "b": 8}, **axes)


def overlay_figure(dots: np.ndarray, rings: np.ndarray, names: np.ndarray, titles: tuple[str, str]) -> go.Figure:
    """Two maps of the same nodes, with a line wherever a node's two places differ."""
    links = np.stack([dots, rings, np.full_like(dots, np.nan)], axis=1).reshape(-1, 2)
    markers = ({"size": 7, "color": ACCENT}, {"size": 16, "color": HIGHLIGHT, "symbol": "circle-open"})
    traces = [
        go.Scatter(
            x=links[:, 0],
            y=links[:, 1],
            mode="lines",
            line={"color": MUTED, "width": 1},
            showlegend=False,
            hoverinfo="skip",
        )
    ]
    hover = {"hovertext": [plain(name) for name in names], "hoverinfo": "text"}
    for coordinates, marker, title in zip((dots, rings), markers, titles, strict=True):
        traces.append(
            go.Scatter(x=coordinates[:, 0], y=coordinates[:, 1], mode="markers", marker=marker, name=title, **hover)
        )
    named = _far_apart(rings)
    notes = [
        {"text": plain(name), "x": x, "y": y, "showarrow": False}
        | ({"xanchor": "left", "xshift": 14} if x > 0 else {"xanchor": "right", "xshift": -14})
        for name, (x, y) in zip(names[named], rings[named], strict=True)
    ]
    frame = {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}, "annotations": notes}
    return framed(traces, 450, showlegend=True, legend={"orientation": "h", "y": 1.06}, dragmode=False, **frame)


def _far_apart(points: np.ndarray) -> list[int]:
    """Some points, outermost first, that leave each other room for a name."""
    room, chosen = np.ptp(points, axis=0).max() / 5, list[int]()
    for node in np.argsort(-np.linalg.norm(points, axis=1)).tolist():
        if (np.linalg.norm(points[chosen] - points[node], axis=1) > room).all():
            chosen.append(node)
    return chosen
