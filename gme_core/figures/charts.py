"""The small charts beside the map: the spectrum, the objective and the cluster sizes."""

import numpy as np
import plotly.graph_objects as go

from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import ACCENT, HIGHLIGHT, MUTED, fixed_axis, framed, marker_style
from gme_core.spectral.gap import Gap


def spectrum_chart(values: np.ndarray, dim: int, gap: Gap, height: int = 210) -> go.Figure:
    ranks = list(range(1, len(values) + 1))
    bars = go.Bar(
        x=ranks,
        y=values.tolist(),
        marker={"color": [ACCENT if rank <= dim else MUTED for rank in ranks]},
        hovertemplate="Eigenvalue %{x}: %{y:.4~g}<br>Click to keep the first %{x}<extra></extra>",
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
    if gap.clear:
        figure.add_shape(type="line", x0=gap.dim + 0.5, x1=gap.dim + 0.5, y0=0, y1=1, yref="paper")
        figure.update_shapes(line={"color": HIGHLIGHT, "width": 1.5, "dash": "dot"})
        figure.add_annotation(
            text="gap",
            x=gap.dim + 0.5,
            y=1,
            yref="paper",
            yanchor="bottom",
            showarrow=False,
            font={"color": HIGHLIGHT},
        )
    return figure


def objective_chart(start: Snapshot, objective: np.ndarray, height: int = 150) -> go.Figure:
    """The second trace marks the sweep that the map is showing."""
    values = [start.objective, *objective.tolist()]
    line = go.Scatter(
        x=list(range(len(values))),
        y=values,
        mode="lines+markers" if len(values) <= 20 else "lines",
        line={"color": ACCENT},
        hovertemplate="Sweep %{x}: %{y:.5~g}<extra></extra>",
    )
    current = go.Scatter(
        x=[len(objective)],
        y=values[-1:],
        mode="markers",
        marker={"color": HIGHLIGHT, "size": 10},
        hoverinfo="skip",
    )
    return framed(
        [line, current],
        height,
        xaxis=fixed_axis("sweep", showgrid=False, zeroline=False, tick0=0, dtick=_tick_step(len(values))),
        yaxis=fixed_axis(tickformat=".3~g", nticks=4),
    )


def sizes_chart(sizes: np.ndarray, slots: np.ndarray, height: int = 200) -> go.Figure:
    bars = go.Bar(
        x=list(range(len(sizes))),
        y=sizes.tolist(),
        marker={"color": [marker_style(slot)[0] for slot in slots]},
        hovertemplate="Cluster %{x}: %{y:,} nodes<extra></extra>",
    )
    across = fixed_axis("cluster", showgrid=False, tick0=0, dtick=_tick_step(len(sizes) // 2))
    return framed([bars], height, xaxis=across, yaxis=fixed_axis("nodes"))


def _tick_step(count: int) -> int:
    return next((step for step in (1, 2, 5, 10, 20, 50) if count <= 10 * step), 100)
