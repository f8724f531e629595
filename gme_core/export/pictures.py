"""The map as a file: the viewer in one web page, or a still picture by matplotlib."""

import io
import threading
import warnings
from typing import Any

import numpy as np

from gme_core.data.sides import sides_of
from gme_core.export.captions import Captions
from gme_core.export.results import Results, xml_text
from gme_core.figures.coloring import Classes, Coloring, Scale
from gme_core.figures.style import HIGHLIGHT, MUTED, marker_style, shortened
from gme_core.viewer.frame import Frame, Look, spread
from gme_core.viewer.nodes import edges_of_data
from gme_core.viewer.page import one_file_page

_PIXELS, _POINTS_PER_PIXEL = 520, 0.85
_MAX_VECTOR_MARKS, _MAX_EDGES, _MAX_ARROWS, _MAX_LISTED = 50_000, 9000, 1000, 24
_MAX_NAMED, _MAX_NUMBERED = 150, 40
_FALLBACK_FONTS = ("Noto Sans CJK JP", "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "Arial Unicode MS")
# matplotlib's settings are process-wide, and each visitor is a thread.
_turn = threading.Lock()


def web_page(results: Results) -> bytes:
    title = f"{results.analysis.data.name} · {results.analysis.view.spec}"
    return one_file_page(title, results.frame(), results.look).encode()


def png(results: Results) -> bytes:
    return _picture(results.frame(), results.look, "png")


def svg(results: Results) -> bytes:
    return _picture(results.frame(), results.look, "svg")


def _picture(frame: Frame, look: Look, form: str) -> bytes:
    from matplotlib import font_manager, rc_context
    from matplotlib.figure import Figure

    installed = set(font_manager.get_font_names())
    fonts = ["DejaVu Sans", *(font for font in _FALLBACK_FONTS if font in installed), "sans-serif"]
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.family": fonts, "font.size": 9}
    file = io.BytesIO()
    with _turn, rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = Figure(figsize=(9.5, 7.5))
        _draw(canvas.add_subplot(aspect="equal"), frame, look)
        canvas.savefig(file, format=form, dpi=200, bbox_inches="tight")
    return file.getvalue()


def _draw(axes: Any, frame: Frame, look: Look) -> None:
    coordinates = frame.coordinates[:, :2]
    coloring = next((each for each in frame.colorings if each.key == look.colour), frame.clusters)
    assert coloring is not None
    diameters = np.full(len(coordinates), np.clip(100 / len(coordinates) ** 0.4, 1.4, 13))
    if look.sized and frame.weights is not None:
        diameters *= np.sqrt(np.maximum(frame.weights, 0) / abs(frame.weights).mean()).clip(0.62, 2.6)
    pixels = _PIXELS / (float(np.ptp(coordinates, axis=0).max()) or 1)
    if look.edges:
        _draw_edges(axes, frame, diameters, pixels)
    _draw_nodes(axes, frame, coloring, diameters)
    if look.names:
        _draw_names(axes, frame, coloring, diameters, pixels)
    axes.set(xticks=[], yticks=[], **dict(zip(("xlabel", "ylabel"), frame.axes or (), strict=False)))
    axes.spines[:].set_visible(False)


def _draw_edges(axes: Any, frame: Frame, diameters: np.ndarray, pixels: float) -> None:
    """Of too many, the shortest, which show the most."""
    edges, negative = edges_of_data(frame.data)
    spots = spread(frame.coordinates[:, :2] @ [1, 1j], frame.rows, len(frame.data), np.nan, complex)
    lengths = abs(spots[edges[:, 0]] - spots[edges[:, 1]]) * pixels
    chosen = np.argsort(lengths)[: min(_MAX_EDGES, np.isfinite(lengths).sum())]
    opacity = float(np.clip(2.6 / np.sqrt(lengths[chosen].sum() / _PIXELS + 1e-9), 0.06, 0.5))

    def stroke(tails: np.ndarray, tips: np.ndarray, color: str, alpha: float) -> None:
        path = np.c_[tails, tips, np.full(len(tips), np.nan)].ravel()
        axes.plot(path.real, path.imag, color=color, alpha=alpha, linewidth=0.7, zorder=1)

    for some, color in ((chosen[~negative[chosen]], "#808894"), (chosen[negative[chosen]], HIGHLIGHT)):
        stroke(spots[edges[some, 0]], spots[edges[some, 1]], color, opacity)
    if frame.arrows and len(edges) <= _MAX_ARROWS:
        sources, targets = edges[lengths > 20].T
        back = np.exp(1j * np.angle(spots[sources] - spots[targets])) / pixels
        tips = spots[targets] + back * (spread(diameters, frame.rows, len(spots), 0, float)[targets] / 2 + 2)
        for turn in (0.4j, -0.4j):
            stroke(tips + 7 * back * np.exp(turn), tips, "#808894", opacity + 0.35)


def _draw_nodes(axes: Any, frame: Frame, coloring: Coloring, diameters: np.ndarray) -> None:
    from matplotlib.lines import Line2D

    sides, areas = sides_of(frame.data), (diameters * _POINTS_PER_PIXEL) ** 2
    style: dict[str, Any] = {"linewidths": 0, "zorder": 2, "rasterized": len(areas) > _MAX_VECTOR_MARKS}
    if isinstance(coloring, Scale):
        colors, shapes, keys = coloring.values, np.full(len(areas), "o"), []
        style |= dict(zip(("vmin", "vmax"), coloring.limits, strict=True))
    else:
        styles = [marker_style(index) for index in coloring.palette_indices]
        if sides or len(styles) > 30:
            styles = [(color, "o") for color, _ in styles]
        colors, shapes = np.array(styles)[coloring.codes].T
        keys = [(*styles[code], coloring.names[code]) for code in _listed(coloring)]
        keys += [("none", "o", f"{len(styles) - len(keys):,} more")] * (len(styles) > len(keys))
    if sides:
        shapes = np.array(["o", "s"])[sides[0][frame.rows]]
        keys += [(MUTED, shape, name) for shape, name in zip("os", sides[1], strict=True)]
    for shape in np.unique(shapes):
        some = np.flatnonzero(shapes == shape)
        marks = axes.scatter(*frame.coordinates[some, :2].T, areas[some], colors[some], marker=shape, **style)
    title = _text(coloring.title)
    if isinstance(coloring, Scale):
        axes.figure.colorbar(marks, ax=axes, shrink=0.6, label=title)
    if keys:
        handles = [Line2D([], [], color=color, marker=shape, linestyle="") for color, shape, _ in keys]
        names = [_text(name) for *_, name in keys]
        axes.legend(handles, names, title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def _draw_names(axes: Any, frame: Frame, coloring: Coloring, diameters: np.ndarray, pixels: float) -> None:
    captions, names, coordinates = Captions(pixels), frame.data.names[frame.rows], frame.coordinates[:, :2]
    if len(names) <= _MAX_NUMBERED or (len(names) <= _MAX_NAMED and not all(map(str.isdigit, names))):
        captions.name_nodes(coordinates, names, diameters)
    elif isinstance(coloring, Classes) and len(coloring.names) > 1:
        captions.name_classes(coordinates, coloring, _listed(coloring))
    for caption in captions.placed:
        box = caption.color and {"facecolor": "white", "edgecolor": caption.color, "alpha": 0.9, "pad": 1.5}
        shift = np.multiply(caption.shift, _POINTS_PER_PIXEL)
        style = {"textcoords": "offset points", "ha": "center", "va": "center", "bbox": box, "size": 8}
        axes.annotate(xml_text(caption.text), caption.place, shift, **style)


def _listed(classes: Classes) -> np.ndarray:
    """The classes that the legend names: all of them, or the largest."""
    sizes = np.bincount(classes.codes, minlength=len(classes.names))
    return np.sort(np.argsort(-sizes, kind="stable")[:_MAX_LISTED])


def _text(text: str) -> str:
    return xml_text(shortened(text, 34))
