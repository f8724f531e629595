"""New nodes on the map of the earlier ones."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gme_core.figures.style import framed, marker_style, plain

_MAX_DRAWN = 4000


def assigned_chart(spots: np.ndarray, labels: np.ndarray, palette_indices: np.ndarray, new: pd.DataFrame) -> go.Figure:
    colors = np.array([marker_style(index)[0] for index in palette_indices])
    earlier = slice(None, None, 1 + len(spots) // _MAX_DRAWN)
    new = new[new["cluster"] >= 0].sort_values("unlike_any", kind="stable").tail(_MAX_DRAWN)
    faint = {"color": colors[labels[earlier]].tolist(), "size": 5, "opacity": 0.25}
    outlined = {
        "color": colors[new["cluster"]].tolist(),
        "symbol": np.where(new["unlike_any"], "x", "circle").tolist(),
        "size": np.where(new["unlike_any"], 12, 7).tolist(),
        "line": {"color": "#222", "width": 1},
    }
    texts = [plain(f"{node}: {name}") for node, name in zip(new["node"], new["cluster_name"], strict=True)]
    x, y = spots[earlier, :2].T.tolist()
    traces = [
        go.Scatter(x=x, y=y, mode="markers", marker=faint, hoverinfo="skip"),
        go.Scatter(
            x=new["x"].tolist(), y=new["y"].tolist(), mode="markers", marker=outlined, text=texts, hoverinfo="text"
        ),
    ]
    return framed(traces, 400, xaxis={"visible": False}, yaxis={"visible": False, "scaleanchor": "x"})
