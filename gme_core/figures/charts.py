"""The small charts beside the map: the spectrum, the objective and the cluster sizes."""

import numpy as np
import plotly.graph_objects as go

from gme_core.analysis.inspection import PooledQ
from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import ACCENT, HIGHLIGHT, MUTED, cursor, fixed_axis, framed, marker_style

_NOISE_BAND, _NOISE_LINE = "rgba(128,136,148,0.16)", "#5B6472"


def spectrum_chart(
    values: np.ndarray, floor: float, kept: int | None, height: int = 190, clickable: bool = True
) -> go.Figure:
    """The noise is a band up to `floor`, and a line follows the `kept` eigenvalues."""
    ranks = list(range(1, len(values) + 1))
    bars = go.Bar(
        x=ranks,
        y=values.tolist(),
        marker={"color": [ACCENT if value > floor else MUTED for value in values]},
        hovertemplate="Eigenvalue %{x}: %{y:.4~g}" + "<br>Click to keep the first %{x}" * clickable + "<extra></extra>",
    )
    figure = framed(
        [bars],
        height,
        hovermode="x",
        bargap=0.2,
        margin={"l": 8, "r": 8, "t": 20, "b": 8},
        xaxis=fixed_axis("eigenvalue number", showgrid=False, tick0=0, dtick=_tick_step(len(values))),
        yaxis=fixed_axis(tickformat=".3~g"),
    )
    across = {"x0": 0, "x1": 1, "xref": "paper", "y1": floor}
    figure.add_shape(type="rect", y0=0, fillcolor=_NOISE_BAND, line_width=0, layer="below", **across)
    figure.add_shape(type="line", y0=floor, line={"color": _NOISE_LINE, "width": 1}, **across)
    text = {"yanchor": "bottom", "showarrow": False}
    # Where the bars reach past the floor to the end, its name goes inside the band.
    inside = {"yanchor": "top", "bgcolor": "rgba(255,255,255,0.8)"}
    is_covered = values[len(values) * 2 // 3] > floor or floor > 0.85 * values[0]
    figure.add_annotation(
        text="noise floor",
        x=1,
        xref="paper",
        xanchor="right",
        y=floor,
        font={"color": _NOISE_LINE},
        **text | (inside if is_covered else {}),
    )
    if kept is not None and kept < len(values):
        line = {"color": HIGHLIGHT, "width": 1.5, "dash": "dot"}
        figure.add_shape(type="line", x0=kept + 0.5, x1=kept + 0.5, y0=0, y1=1, yref="paper", line=line)
        figure.add_annotation(text=f"{kept} kept", x=kept + 0.5, y=1, yref="paper", font={"color": HIGHLIGHT}, **text)
    return figure


def objective_chart(start: Snapshot, objective: np.ndarray, height: int = 150) -> go.Figure:
    values = [start.objective, *objective.tolist()]
    line = go.Scatter(
        x=list(range(len(values))),
        y=values,
        mode="lines+markers" if len(values) <= 20 else "lines",
        line={"color": ACCENT},
        hovertemplate="Iteration %{x}: %{y:.5~g}<extra></extra>",
    )
    return framed(
        [line],
        height,
        shapes=[cursor(len(objective))],
        xaxis=fixed_axis("iteration", showgrid=False, zeroline=False, tick0=0, dtick=_tick_step(len(values))),
        yaxis=fixed_axis(tickformat=".3~g", nticks=4),
    )


def sizes_chart(sizes: np.ndarray, palette_indices: np.ndarray, height: int = 200) -> go.Figure:
    bars = go.Bar(
        x=list(range(len(sizes))),
        y=sizes.tolist(),
        marker={"color": [marker_style(palette_index)[0] for palette_index in palette_indices]},
        hovertemplate="Cluster %{x}: %{y:,} nodes<extra></extra>",
    )
    across = fixed_axis("cluster", showgrid=False, tick0=0, dtick=_tick_step(len(sizes) // 2))
    return framed([bars], height, xaxis=across, yaxis=fixed_axis("nodes"))


def _tick_step(count: int) -> int:
    return next((step for step in (1, 2, 5, 10, 20, 50) if count <= 10 * step), 100)


def q_heat_map(pooled: PooledQ, sizes: np.ndarray, height: int = 420) -> go.Figure:
    """Blue pairs are drawn together more often than chance, and red ones less."""
    borders = [0, *pooled.ends.tolist()]
    # A few hubs would otherwise use up the whole scale.
    limit = float(np.quantile(abs(pooled.means), 0.98)) or float(abs(pooled.means).max()) or 1.0
    cells = go.Heatmap(
        z=pooled.means.astype(np.float32),
        x=borders,
        y=borders,
        zmin=-limit,
        zmax=limit,
        colorscale=[[0, HIGHLIGHT], [0.5, "#F7F7F7"], [1, ACCENT]],
        colorbar={
            "tickvals": [-limit, 0, limit],
            "ticktext": ["apart", "chance", "together"],
            "thickness": 12,
            "outlinewidth": 0,
        },
        hovertemplate="q = %{z:.3~g}<extra></extra>",
    )
    wide = np.flatnonzero(sizes > sizes.sum() / 30)
    ticks = {
        "tickvals": (np.cumsum(sizes) - sizes / 2)[wide].tolist(),
        "ticktext": wide.tolist(),
        "constrain": "domain",
    }
    across = fixed_axis("cluster", showgrid=False, zeroline=False, **ticks)
    return framed([cells], height, xaxis=across, yaxis=across | {"autorange": "reversed", "scaleanchor": "x"})
