"""What all figures share: colours, the frame, and users' text made safe for Plotly."""

import html
from typing import Any

import plotly.graph_objects as go

# Okabe and Ito's colours, extended with Paul Tol's, then the same hues much lighter or darker, a
# difference that survives colour blindness. Every ten colours, the marker's shape changes as well.
PALETTE = (
    "#0077BB", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7A5CC7", "#999933", "#AA3366", "#8C6D56",
    "#2B4590", "#E3D03C", "#7FD6B0", "#F2B3D3", "#13707F", "#FF9E80", "#BCA9F5", "#55661E", "#F0506E", "#CDB38B",
)  # fmt: skip
SHAPES = "oDs^Pv"  # as matplotlib calls them, in the order of the viewer's
ACCENT = PALETTE[0]
HIGHLIGHT = PALETTE[5]
MUTED = "#A9B0BA"
GRID = "rgba(128,136,148,0.2)"
_FAINTEST = 0.04


def marker_style(palette_index: int) -> tuple[str, str]:
    """A colour and a shape. A negative index is grey."""
    if palette_index < 0:
        return MUTED, SHAPES[0]
    return PALETTE[palette_index % len(PALETTE)], SHAPES[palette_index // 10 % len(SHAPES)]


def shades(*, signed: bool = True, strongest: float = 1) -> list[list[Any]]:
    """A colour scale that fades into the page at zero, be it light or dark. Numbers need a `strongest` under 1."""

    def veiled(color: str, opacity: float) -> str:
        return "rgba({},{},{},{})".format(*bytes.fromhex(color[1:]), opacity)

    below = [[0, veiled(HIGHLIGHT, strongest)], [0.499, veiled(HIGHLIGHT, _FAINTEST)]] if signed else []
    return [*below, [0.5 * signed, veiled(ACCENT, _FAINTEST)], [1, veiled(ACCENT, strongest)]]


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def plain(text: object, longest: int = 60) -> str:
    """Plotly renders tags and links in labels; this shows them as typed."""
    return html.escape(shortened(str(text), longest), quote=False)


def framed(traces: list[Any], height: int, **layout: Any) -> go.Figure:
    """Transparent, so that it suits a light or a dark page."""
    defaults = {
        "template": "none",
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "hoverlabel": {"align": "left"},
    }
    return go.Figure(traces, defaults | layout)


def fixed_axis(title: str | None = None, **settings: Any) -> dict[str, Any]:
    """An axis of a small chart, which does not zoom."""
    defaults = {"fixedrange": True, "automargin": True, "gridcolor": GRID, "zerolinecolor": GRID, "nticks": 6}
    return defaults | {"title": {"text": title, "standoff": 6, "font": {"size": 12}}} | settings


def cursor(x: float) -> dict[str, Any]:
    """A vertical line. As a chart's first shape, it follows the map's player."""
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": {"color": MUTED, "width": 2}}
