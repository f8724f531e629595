"""Charts of how well hidden labels were predicted."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gme_core.figures.style import ACCENT, HIGHLIGHT, cursor, fixed_axis, framed, plain, shades

_MAX_NUMBERED = 10


def confusion_chart(counts: np.ndarray, names: list[str], height: int = 330) -> go.Figure:
    """Each row is shaded by its own total, so that a small class shows as clearly as a large one."""
    coordinates, full = list(range(len(counts))), [plain(name) for name in names]
    cells = go.Heatmap(
        z=(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)).tolist(),
        text=[[f"{count:,}" if count else "" for count in row] for row in counts.tolist()],
        texttemplate="%{text}" if len(counts) <= _MAX_NUMBERED else None,
        hovertext=[
            [f"{count:,} of {actual}<br>predicted as {predicted}" for count, predicted in zip(row, full, strict=True)]
            for row, actual in zip(counts.tolist(), full, strict=True)
        ],
        hoverinfo="text",
        zmin=0,
        zmax=1,
        colorscale=shades(signed=False, strongest=0.65),
        showscale=False,
        xgap=1,
        ygap=1,
    )
    ticks = {"tickvals": coordinates, "ticktext": [plain(name, 12) for name in names], "tickfont": {"size": 10}}
    bare = {"showgrid": False, "zeroline": False} | ticks
    down = fixed_axis("true class", autorange="reversed", **bare)
    return framed([cells], height, xaxis=fixed_axis("prediction", **bare), yaxis=down)


def curve_chart(curve: pd.DataFrame, share: float, height: int = 330) -> go.Figure:
    """`curve` has a row for each share of known labels."""
    shares = curve.index.tolist()
    lines = [
        go.Scatter(
            x=shares,
            y=curve[column].tolist(),
            name=name,
            mode="lines+markers",
            line={"color": color, "dash": dash},
            hovertemplate=f"{name} with %{{x:.0%}} known: %{{y:.1%}}<extra></extra>",
        )
        for column, name, color, dash in (
            ("micro_f1", "Right (Micro-F1)", ACCENT, "solid"),
            ("macro_f1", "By class (Macro-F1)", HIGHLIGHT, "dot"),
        )
    ]
    return framed(
        lines,
        height,
        shapes=[cursor(share)],
        showlegend=True,
        legend={"x": 1, "y": 0.02, "xanchor": "right", "yanchor": "bottom"},
        xaxis=fixed_axis("share of labels known", type="log", tickvals=shares, tickformat=".0%", showgrid=False),
        yaxis=fixed_axis(tickformat=".0%", range=[0, 1.03]),
    )
