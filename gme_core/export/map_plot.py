"""The map on a matplotlib axis, by the rules that the viewer follows before any zoom."""

from typing import Any

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.data.sides import sides_of
from gme_core.export.captions import Captions, Patch, patches_of
from gme_core.export.results import xml_text
from gme_core.figures.coloring import Classes, Coloring, Scale
from gme_core.figures.style import HIGHLIGHT, MUTED, marker_style, shortened
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted
from gme_core.viewer.appearance import appearance_after
from gme_core.viewer.colorings import coloring_of, colors_on_offer
from gme_core.viewer.frame import Frame, spread
from gme_core.viewer.nodes import edges_of_data
from gme_core.viewer.scene import map_frame

_POINTS_PER_PIXEL, _MARGIN, _GRAY = 0.75, 0.04, "#808894"
_MAX_VECTOR_MARKS, _MAX_EDGES, _MAX_ARROWS, _MAX_LISTED = 50_000, 9000, 1000, 24
_MAX_NAMED, _MAX_NUMBERED, _MAX_HUBS = 400, 60, 15


@ensure_cache()
def plot_map(
    analysis: Analysis, axes: Any, color: str = "clusters", names: bool = True, edges: bool = True, legend: bool = True
) -> Any:
    frame = map_frame(analysis, appearance_after(None, analysis))
    assert frame.clusters is not None
    coloring = coloring_of(analysis, _color_key(analysis, color)) or frame.clusters
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(figsize=(7.5 + 2 * legend, 7), layout="constrained").add_subplot()
    spots = frame.coordinates[:, :2]
    room = axes.get_position().size * axes.figure.get_size_inches() * 72 / _POINTS_PER_PIXEL
    pixels = float((room * (1 - 2 * _MARGIN) / np.maximum(np.ptp(spots, axis=0), 1e-9)).min())  # in a unit of the map
    bounds = (spots.min(axis=0) + spots.max(axis=0)) / 2 + np.outer([-0.5, 0.5], room) / pixels
    diameters = np.full(len(spots), np.clip(120 / len(spots) ** 0.4 * (room.min() / 600) ** 0.7, 1.4, 13))
    if frame.weights is not None:
        diameters *= np.sqrt(np.maximum(frame.weights, 0) / abs(frame.weights).mean()).clip(0.62, 2.6)
    if edges:
        _draw_edges(axes, frame, diameters, pixels, room.min())
    _draw_nodes(axes, frame, coloring, diameters, legend)
    if names:
        _draw_names(axes, frame, coloring, Captions(pixels, bounds), diameters)
    axes.set(aspect="equal", xticks=[], yticks=[], **dict(zip(("xlabel", "ylabel"), frame.axes or (), strict=False)))
    axes.set(xlim=bounds[:, 0], ylim=bounds[:, 1])
    axes.spines[:].set_visible(False)
    return axes


def _color_key(analysis: Analysis, color: str) -> str:
    keys: dict[str, str] = {}
    for key, label in colors_on_offer(analysis.data).items():
        keys.setdefault(key.partition(":")[2] or ("margin" if label == "Margin" else key), key)
    if color not in keys:
        raise InputError(f"There is nothing called {quoted(color)} to colour by; use one of {examples(keys, 12)}.")
    return keys[color]


def _draw_edges(axes: Any, frame: Frame, diameters: np.ndarray, pixels: float, extent: float) -> None:
    edges, negative = edges_of_data(frame.data)
    spots = spread(frame.coordinates[:, :2] @ [1, 1j], frame.rows, len(frame.data), np.nan, complex)
    lengths = abs(spots[edges[:, 0]] - spots[edges[:, 1]]) * pixels
    edges, negative, lengths = (each[np.isfinite(lengths)] for each in (edges, negative, lengths))
    if len(edges) > _MAX_EDGES and frame.clusters is not None:
        codes = spread(frame.clusters.codes, frame.rows, len(spots), -1, int)
        _draw_bands(axes, codes[edges], patches_of(frame.coordinates[:, :2], frame.clusters.codes), extent)
        return
    opacity = float(np.clip(2.6 / np.sqrt(lengths.sum() / extent + 1e-9), 0.06, 0.5))

    def stroke(tails: np.ndarray, tips: np.ndarray, color: str, alpha: float) -> None:
        if len(tips):
            path = np.c_[tails, tips, np.full(len(tips), np.nan)].ravel()
            axes.plot(path.real, path.imag, color=color, alpha=alpha, linewidth=0.7, zorder=1)

    for some, color in ((edges[~negative], _GRAY), (edges[negative], HIGHLIGHT)):
        stroke(spots[some[:, 0]], spots[some[:, 1]], color, opacity)
    if frame.arrows and len(edges) <= _MAX_ARROWS:
        sources, targets = edges[lengths > 20].T
        back = np.exp(1j * np.angle(spots[sources] - spots[targets])) / pixels
        tips = spots[targets] + back * (spread(diameters, frame.rows, len(spots), 0, float)[targets] / 2 + 2)
        for turn in (0.4j, -0.4j):
            stroke(tips + 7 * back * np.exp(turn), tips, _GRAY, opacity + 0.35)


def _draw_bands(axes: Any, ends: np.ndarray, patches: list[Patch], extent: float) -> None:
    """Each cluster's strongest ties to others. `ends` are the clusters at the ends of each edge."""
    count, places = len(patches), np.full(ends.max() + 1, -1)
    for place, patch in enumerate(patches):
        places[patch.code : patch.code + 1] = place
    first, second = places[ends[(places[ends] >= 0).all(axis=1) & (ends[:, 0] != ends[:, 1])]].T
    between = np.bincount(first * count + second, minlength=count**2).reshape(count, count)
    between += between.T.copy()
    strongest = np.argsort(-between, axis=1, kind="stable")[:, : 1 if count > 30 else 3]
    widest, along = _POINTS_PER_PIXEL * extent / (120 if count > 30 else 60), np.linspace(0, 1, 20)
    for one, other in {tuple(sorted((row, column))) for row in range(count) for column in strongest[row]}:
        if between[one, other]:
            start, end = (complex(*patches[each].middle) for each in (one, other))
            curve = start + (end - start) * (along + 2j / 7 * along * (1 - along))
            width = max(widest * np.sqrt(between[one, other] / between.max()), 0.6)
            axes.plot(curve.real, curve.imag, color=_GRAY, alpha=0.3, linewidth=width, zorder=1)


def _draw_nodes(axes: Any, frame: Frame, coloring: Coloring, diameters: np.ndarray, legend: bool) -> None:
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
        if len(styles) > len(keys):
            keys.append(("none", "o", f"{len(styles) - len(keys):,} more"))
    if sides:
        shapes = np.array(["o", "s"])[sides[0][frame.rows]]
        keys += [(MUTED, shape, name) for shape, name in zip("os", sides[1], strict=True)]
    for shape in np.unique(shapes):
        some = np.flatnonzero(shapes == shape)
        marks = axes.scatter(*frame.coordinates[some, :2].T, areas[some], colors[some], marker=shape, **style)
    title = _text(coloring.title)
    if legend and isinstance(coloring, Scale):
        axes.figure.colorbar(marks, ax=axes, shrink=0.6).set_label(title, parse_math=False)
    if legend and keys:
        handles = [Line2D([], [], color=color, marker=shape, linestyle="") for color, shape, _ in keys]
        place = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "frameon": False, "fontsize": 8}
        made = axes.legend(handles, ["-"] * len(keys), title=title, **place)
        # Set afterwards, since a legend would skip a name that begins with an underscore.
        for text, words in zip([made.get_title(), *made.get_texts()], [title, *(key[2] for key in keys)], strict=True):
            text.set(text=_text(words), parse_math=False)


def _draw_names(axes: Any, frame: Frame, coloring: Coloring, captions: Captions, diameters: np.ndarray) -> None:
    names, spots = frame.data.names[frame.rows], frame.coordinates[:, :2]
    if len(names) <= _MAX_NAMED:
        captions.avoid(spots, diameters)
    shows_nodes = len(names) <= _MAX_NUMBERED or (len(names) <= _MAX_NAMED and not all(map(str.isdigit, names)))
    ranked = np.argsort(-(diameters if frame.weights is None else frame.weights), kind="stable")[
        : len(names) * shows_nodes
    ]
    # A hub's name would never find a spot among its own small neighbours.
    has_hubs = frame.weights is not None and frame.data.kind == "graph"
    hubs, others = np.split(ranked, [min(_MAX_HUBS, len(names) // 10) * has_hubs])
    captions.name_nodes(spots[hubs], names[hubs], diameters[hubs], may_cover=True)
    if isinstance(coloring, Classes) and len(coloring.names) > 1:
        captions.name_classes(patches_of(spots, coloring.codes), coloring)
    captions.name_nodes(spots[others], names[others], diameters[others])
    for caption in captions.placed:
        box = caption.color and {"facecolor": "white", "edgecolor": caption.color, "alpha": 0.85, "pad": 1.5}
        shift = np.multiply(caption.shift, _POINTS_PER_PIXEL)
        style = {"textcoords": "offset points", "ha": "center", "va": "center", "bbox": box, "parse_math": False}
        font = {"size": 8.5, "weight": "bold"} if caption.color else {"size": 7.5}
        axes.annotate(xml_text(caption.text), caption.place, shift, **style, **font).set_in_layout(False)


def _listed(classes: Classes) -> np.ndarray:
    """The classes that the legend names: all of them, or the largest."""
    sizes = np.bincount(classes.codes, minlength=len(classes.names))
    return np.sort(np.argsort(-sizes, kind="stable")[:_MAX_LISTED])


def _text(text: str) -> str:
    return xml_text(shortened(text, 34))
