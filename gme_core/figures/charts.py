"""The charts under the map: the clusters' traits, the softmax objective and the matrix Q."""

import numpy as np
import plotly.graph_objects as go

from gme_core.analysis.inspection import PooledQ
from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import ACCENT, cursor, fixed_axis, framed, shades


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


def _tick_step(count: int) -> int:
    return next((step for step in (1, 2, 5, 10, 20, 50) if count <= 10 * step), 100)


def q_heat_map(pooled: PooledQ, sizes: np.ndarray, height: int = 420) -> go.Figure:
    """Blue pairs are drawn together more often than chance, and orange ones less."""
    borders = [0, *pooled.ends.tolist()]
    # A few hubs would otherwise use up the whole scale.
    limit = float(np.quantile(abs(pooled.means), 0.98)) or float(abs(pooled.means).max()) or 1.0
    cells = go.Heatmap(
        z=pooled.means.astype(np.float32),
        x=borders,
        y=borders,
        zmin=-limit,
        zmax=limit,
        colorscale=shades(),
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
