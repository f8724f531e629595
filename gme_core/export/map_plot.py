"""The map on a matplotlib axis, by the rules that the viewer follows before any zoom."""

from typing import Any

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.data.sides import sides_of
from gme_core.export.captions import FONTS, POINTS_PER_PIXEL, Caption, Captions, Patch, patches_of
from gme_core.export.results import xml_text
from gme_core.figures.coloring import Classes, Coloring, Scale
from gme_core.figures.style import HIGHLIGHT, MUTED, marker_style, shortened
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted
from gme_core.viewer.appearance import appearance_after
from gme_core.viewer.colorings import coloring_of, colors_on_offer
from gme_core.viewer.drawing_rules import RULES
from gme_core.viewer.frame import Frame, spread
from gme_core.viewer.nodes import edges_of_data
from gme_core.viewer.scene import map_frame

_MARGIN, _GRAY = 0.04, "#808894"
_MAX_LISTED = 24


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
    room = axes.get_position().size * axes.figure.get_size_inches() * 72 / POINTS_PER_PIXEL
    pixels = float((room * (1 - 2 * _MARGIN) / np.maximum(np.ptp(spots, axis=0), 1e-9)).min())  # in a unit of the map
    bounds = (spots.min(axis=0) + spots.max(axis=0)) / 2 + np.outer([-0.5, 0.5], room) / pixels
    diameters = np.full(len(spots), np.clip(120 / len(spots) ** 0.4 * (room.min() / 600) ** 0.7, 1.4, 13))
    if frame.weights is not None:
        sizes = np.sqrt(np.maximum(frame.weights, 0) / abs(frame.weights).mean())
        diameters = np.minimum(diameters * sizes.clip(RULES.LEAST_SIZE, RULES.MOST_SIZE), RULES.MAX_DIAMETER)
    if edges:
        _draw_edges(axes, frame, diameters, pixels, room.min())
    _draw_nodes(axes, frame, coloring, diameters, legend)
    if names:
        _draw_names(axes, frame, coloring, diameters / 2, pixels, bounds)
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
    edges, weights = edges_of_data(frame.data)
    spots = spread(frame.coordinates[:, :2] @ [1, 1j], frame.rows, len(frame.data), np.nan, complex)
    lengths = abs(spots[edges[:, 0]] - spots[edges[:, 1]]) * pixels
    edges, weights, lengths = (each[lengths > 0] for each in (edges, weights, lengths))
    if len(edges) > RULES.MAX_LINES and frame.clusters is not None:
        codes = spread(frame.clusters.codes, frame.rows, len(spots), -1, int)
        patches = patches_of(frame.coordinates[:, :2], frame.clusters.codes)
        _draw_bands(axes, codes[edges], abs(weights), patches, extent)
        return
    opacity = float(np.clip(2.6 / np.sqrt(np.minimum(lengths / extent, 1).sum() + 1e-9), 0.06, 0.5))
    is_many = len(edges) > RULES.MAX_ARROWS
    # Edges of one style are one line, so their breadths go in steps.
    breadths = (4 * np.sqrt(abs(weights)).clip(RULES.LEAST_BREADTH, RULES.MOST_BREADTH)).round() / 4
    dimmings = np.where(is_many & (lengths > extent / 4), RULES.LONG_EDGE_OPACITY, 1)
    styles, radii = np.c_[breadths, dimmings, weights < 0], spread(diameters / 2, frame.rows, len(spots), 0, float)
    for breadth, dimming, is_negative in np.unique(styles, axis=0):
        some = (styles == (breadth, dimming, is_negative)).all(axis=1)
        color, alpha = HIGHLIGHT if is_negative else _GRAY, min(opacity * breadth, 1) * dimming
        path, width = np.c_[spots[edges[some]], np.full(some.sum(), np.nan)].ravel(), max(breadth, 1)
        axes.plot(path.real, path.imag, color=color, alpha=alpha, linewidth=POINTS_PER_PIXEL * width, zorder=1)
        sources, targets = edges[some & (lengths >= 2 * radii[edges[:, 1]] + 8)].T
        if frame.arrows and not is_many and len(sources):
            back = np.exp(1j * np.angle(spots[sources] - spots[targets])) / pixels
            corner = complex(RULES.ARROW_LENGTH + width, RULES.ARROW_SPREAD + width / 2)
            tips = spots[targets] + back * (radii[targets] + 1)
            heads = tips[:, None] + back[:, None] * [0, corner, corner.conjugate()]
            _fill(axes, np.dstack([heads.real, heads.imag]), color, min(alpha + 0.3, 1))


def _fill(axes: Any, triangles: np.ndarray, color: str, alpha: float) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    path = Path.make_compound_path_from_polys(triangles)
    axes.add_artist(PathPatch(path, facecolor=color, alpha=alpha, linewidth=0, zorder=1))


def _draw_bands(axes: Any, ends: np.ndarray, weights: np.ndarray, patches: list[Patch], extent: float) -> None:
    """Each cluster's strongest ties to others. `ends` are the clusters at the ends of each edge."""
    count, places = len(patches), np.full(ends.max() + 1, -1)
    for place, patch in enumerate(patches):
        places[patch.code : patch.code + 1] = place
    is_between = (places[ends] >= 0).all(axis=1) & (ends[:, 0] != ends[:, 1])
    first, second = places[ends[is_between]].T
    between = np.bincount(first * count + second, weights[is_between], count**2).reshape(count, count)
    between += between.T.copy()
    strongest = np.argsort(-between, axis=1, kind="stable")[:, : 1 if count > 30 else 3]
    widest, along = POINTS_PER_PIXEL * extent / (120 if count > 30 else 60), np.linspace(0, 1, 20)
    for one, other in {tuple(sorted((row, column))) for row in range(count) for column in strongest[row]}:
        if between[one, other]:
            start, end = (complex(*patches[each].middle) for each in (one, other))
            curve = start + (end - start) * (along + 2j / 7 * along * (1 - along))
            width = max(widest * np.sqrt(between[one, other] / between.max()), 0.6)
            axes.plot(curve.real, curve.imag, color=_GRAY, alpha=0.3, linewidth=width, zorder=1)


def _draw_nodes(axes: Any, frame: Frame, coloring: Coloring, diameters: np.ndarray, legend: bool) -> None:
    from matplotlib.lines import Line2D

    sides, areas = sides_of(frame.data), (diameters * POINTS_PER_PIXEL) ** 2
    style: dict[str, Any] = {"linewidths": 0, "zorder": 2, "rasterized": len(areas) > RULES.MAX_MARKS}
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


def _draw_names(
    axes: Any, frame: Frame, coloring: Coloring, radii: np.ndarray, pixels: float, bounds: np.ndarray
) -> None:
    names, spots = frame.data.names[frame.rows], frame.coordinates[:, :2]
    importance = radii if frame.weights is None else frame.weights
    ranked = largest = np.argsort(-importance, kind="stable")[: RULES.MAX_UNCROWDED]
    is_crowd = len(names) > len(ranked)
    if len(names) > RULES.MAX_NUMBERED and all(map(str.isdigit, names[ranked[:20]])):
        ranked = ranked[:0]
    most = RULES.MAX_HUBS_IN_CROWD if is_crowd else min(RULES.MAX_HUBS, len(names) // RULES.NODES_A_HUB)
    hubs, others = np.split(ranked, [most if frame.weights is not None and frame.data.kind == "graph" else 0])
    dots = ranked[:0] if is_crowd and not len(hubs) else largest
    captions = Captions(pixels, bounds, spots[dots], radii[dots], is_crowd)
    # From afar, the clusters matter more than any one node.
    before, after = (hubs[:0], hubs) if is_crowd else (hubs, others)
    captions.name_nodes(spots[before], names[before], radii[before], "hub")
    if isinstance(coloring, Classes) and len(coloring.names) > 1:
        captions.name_classes(patches_of(spots, coloring.codes), coloring)
    captions.name_nodes(spots[after], names[after], radii[after], "hub" if is_crowd else "node")
    for caption in captions.placed:
        _draw_caption(axes, caption)


def _draw_caption(axes: Any, caption: Caption) -> None:
    from matplotlib.patches import Circle, Polygon
    from matplotlib.transforms import ScaledTranslation

    # A pale ground keeps a hub's name legible over the dots that it covers.
    ground = {"facecolor": "white", "edgecolor": caption.color or "none", "alpha": 0.85 if caption.color else 0.7}
    box = None if caption.kind == "node" else ground | {"pad": 1.5 if caption.color else 0.4}
    style = {"textcoords": "offset points", "ha": "center", "va": "center", "bbox": box, "parse_math": False}
    shift, font = caption.shift * POINTS_PER_PIXEL, FONTS[caption.kind]
    axes.annotate(caption.text, caption.place, shift, **style, **font).set_in_layout(False)
    if caption.leader is not None:
        inches = POINTS_PER_PIXEL / 72
        transform = axes.figure.dpi_scale_trans + ScaledTranslation(caption.place[0], caption.place[1], axes.transData)
        ink = {"color": caption.color or "#222222", "transform": transform, "zorder": 2.5, "in_layout": False}
        line = np.array([(0, 0), caption.leader * inches])
        axes.add_artist(Polygon(line, closed=False, linewidth=1.1 if caption.color else 0.65, **ink))
        if not caption.color:
            axes.add_artist(Circle((0, 0), 1.75 * inches, linewidth=0, **ink))


def _listed(classes: Classes) -> np.ndarray:
    """The classes that the legend names: all of them, or the largest."""
    sizes = np.bincount(classes.codes, minlength=len(classes.names))
    return np.sort(np.argsort(-sizes, kind="stable")[:_MAX_LISTED])


def _text(text: str) -> str:
    return xml_text(shortened(text, RULES.GROUP_LETTERS))
