"""The map as a file. Plotly needs a browser to make PNG and SVG, so matplotlib redraws its figure."""

import html
import io
import threading
import warnings
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gme_core.export.results import Results, xml_text

_MARKERS = {"circle": "o", "diamond": "D", "square": "s", "triangle-up": "^", "cross": "P", "triangle-down": "v"}
_POINTS_PER_PIXEL = 0.85
_MAX_VECTOR_MARKS = 50_000
_FALLBACK_FONTS = ("Noto Sans CJK JP", "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "Arial Unicode MS")
# matplotlib's settings are process-wide, and each visitor is a thread.
_turn = threading.Lock()


def web_page(results: Results) -> bytes:
    """Interactive, with plotly.js inside, so that it opens without a network."""
    figure = go.Figure(results.figure()).update_layout(height=None, paper_bgcolor="white")
    config = {"scrollZoom": True, "displaylogo": False}
    body = figure.to_html(config, include_plotlyjs=True, full_html=False, default_height="96vh")
    title = html.escape(f"{results.analysis.view.data.name} · {results.analysis.view.spec}")
    return f'<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>{body}</html>'.encode()


def png(results: Results) -> bytes:
    return _picture(results.figure(), "png")


def svg(results: Results) -> bytes:
    return _picture(results.figure(), "svg")


def _picture(figure: go.Figure, form: str) -> bytes:
    from matplotlib import font_manager, rc_context
    from matplotlib.figure import Figure

    installed = set(font_manager.get_font_names())
    fonts = ["DejaVu Sans", *(font for font in _FALLBACK_FONTS if font in installed), "sans-serif"]
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.family": fonts, "font.size": 9}
    file = io.BytesIO()
    with _turn, rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = Figure(figsize=(9.5, 7.5))
        _draw(figure, canvas.add_subplot(aspect="equal"))
        canvas.savefig(file, format=form, dpi=200, bbox_inches="tight")
    return file.getvalue()


def _draw(figure: go.Figure, axes: Any) -> None:
    from matplotlib.markers import MarkerStyle

    marks = []
    for trace in figure.data:
        many = len(trace.x) > _MAX_VECTOR_MARKS
        if trace.mode == "lines":
            *color, opacity = map(float, trace.line.color.removeprefix("rgba(").rstrip(")").split(","))
            axes.plot(trace.x, trace.y, color=np.array(color) / 255, alpha=opacity, linewidth=0.7, zorder=1)
            continue
        area = (np.asarray(6 if trace.marker.size is None else trace.marker.size) * _POINTS_PER_PIXEL) ** 2
        by_side = isinstance(symbol := trace.marker.symbol, np.ndarray)
        shape = _MARKERS["circle" if by_side else symbol or "circle"]
        mark = axes.scatter(trace.x, trace.y, area, trace.marker.color, marker=shape, linewidths=0, zorder=2)
        if by_side:
            outlines = [style.get_path().transformed(style.get_transform()) for style in map(MarkerStyle, "os")]
            mark.set_paths([outlines[side] for side in symbol])
        mark.set_rasterized(many)
        if trace.marker.colorscale:
            axes.figure.colorbar(mark, ax=axes, shrink=0.6, label=_text(trace.marker.colorbar.title.text))
        elif trace.name is not None and trace.showlegend is not False:
            marks.append((trace.legendrank, mark, _text(trace.name)))
    for note in figure.layout.annotations:
        shift = (note.xshift * _POINTS_PER_PIXEL, note.yshift * _POINTS_PER_PIXEL)
        box = note.bordercolor and {"facecolor": "white", "edgecolor": note.bordercolor, "alpha": 0.9, "pad": 1.5}
        axes.annotate(
            _text(note.text),
            (note.x, note.y),
            shift,
            textcoords="offset points",
            ha="center",
            va="center",
            bbox=box,
            size=8,
        )
    if marks:
        _, handles, names = zip(*sorted(marks, key=lambda mark: mark[0]), strict=True)
        title = _text(figure.layout.legend.title.text)
        legend = axes.legend(handles, names, title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
        for handle in legend.legend_handles:
            handle.set_sizes([45])
    axes.set(xticks=[], yticks=[], xlabel=figure.layout.xaxis.title.text, ylabel=figure.layout.yaxis.title.text)
    axes.spines[:].set_visible(False)


def _text(escaped: str) -> str:
    return xml_text(html.unescape(escaped))
