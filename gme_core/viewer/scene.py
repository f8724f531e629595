"""An analysis as the viewer's messages."""

from dataclasses import replace

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.members import centrality
from gme_core.figures.coloring import Coloring, Scale
from gme_core.maps.sketch import can_be_sketched, sketch
from gme_core.samplers.view import View
from gme_core.viewer.animations import softmax_animation
from gme_core.viewer.appearance import Appearance, Rotation, turned
from gme_core.viewer.colorings import cluster_coloring, coloring_of, colors_on_offer, finer_level
from gme_core.viewer.frame import Fields, Frame
from gme_core.viewer.nodes import coloring_fields, column_coloring, nodes_message
from gme_core.viewer.packing import id_of, packed
from gme_core.viewer.summary import caption_of, chance_score, summary_of

MIN_FOR_DRAFTS = 2000  # a smaller map is finished about as soon as a sketch
_MAX_FOR_EXTRAS = 50_000  # nodes, for the replay and for colourings that nobody has asked for


def bare_frame(view: View, coordinates: np.ndarray) -> Frame:
    weights = centrality(view)
    is_even = weights is None or np.ptp(weights) <= 1e-6 * abs(weights).max()
    return Frame(
        view.as_read, view.nodes, coordinates, weights=None if is_even else weights, arrows=view.arcs is not None
    )


def is_worth_a_sketch(analysis: Analysis) -> bool:
    view = analysis.view
    return len(view) >= MIN_FOR_DRAFTS and analysis.requested.map in (None, "quick") and can_be_sketched(view)


def sketch_frame(analysis: Analysis, earlier: Appearance | None, rotation: Rotation | None = None) -> Frame:
    coordinates = sketch(analysis.view, analysis.requested.seed, analysis.reporter())
    return replace(bare_frame(analysis.view, turned(coordinates, analysis.view, earlier, rotation)[0]), draft=0)


def axis_titles(analysis: Analysis) -> tuple[str, ...] | None:
    axes = analysis.layout.axes if analysis.map == "axes" else None
    return None if axes is None else tuple(f"eigenvector {axis}" for axis in axes)


def map_frame(analysis: Analysis, appearance: Appearance) -> Frame:
    """The map with its clusters."""
    view = analysis.view
    return replace(
        bare_frame(view, appearance.coordinates[view.nodes]),
        axes=axis_titles(analysis),
        clusters=cluster_coloring(analysis, appearance.palette_indices),
        colorings=_colorings(analysis, ["firmness", "centrality"]),
    )


def explained_frame(
    analysis: Analysis, appearance: Appearance, draft: int | None = None, has_replay: bool = True
) -> Frame:
    """The same with the verdict and the spectrum. A `draft` is a picture on the way to the map."""
    frame = replace(
        map_frame(analysis, appearance), finer=finer_level(analysis), summary=summary_of(analysis), draft=draft
    )
    if draft is not None:
        return frame
    snapshots = analysis.clusters._snapshots
    is_playable = len(snapshots) > 1 and len(analysis.clusters.sizes) > 1 and len(analysis.view) <= _MAX_FOR_EXTRAS
    animation = softmax_animation(analysis, appearance.palette_indices) if is_playable and has_replay else None
    return replace(frame, caption=caption_of(analysis), animation=animation)


def findings_attachment(analysis: Analysis, owner: str, is_thorough: bool) -> bytes:
    """The figures that may wait, for the frame of the key `owner`. The thorough ones take another clustering."""
    keys = ["stability", "outlier", *(["kept"] if is_thorough else [])]
    colorings = _colorings(analysis, keys if len(analysis.view) <= _MAX_FOR_EXTRAS else keys[:1])
    rounded = [replace(each, values=each.values.round(2)) if isinstance(each, Scale) else each for each in colorings]
    fields = [coloring_fields(each, analysis.view.nodes, len(analysis.data)) for each in rounded]
    scores = [chance_score(analysis)] if is_thorough else []
    stabilities = np.nan_to_num(analysis.stability.clusters).tolist()
    return _attachment(f"{owner}/findings", owner, fields, scores=scores, stabilities=stabilities)


def coloring_attachment(analysis: Analysis, color: str, owner: str) -> bytes | None:
    if color == "clusters" or color not in colors_on_offer(analysis.data):
        return None
    data, rows = analysis.data, analysis.view.nodes
    if (column := column_coloring(data, color)) is not None:
        colorings, rows, owner = [column], np.arange(len(data)), id_of(nodes_message(data))
    else:
        colorings = _colorings(analysis, [color])
    return _attachment(f"{owner}/{color}", owner, [coloring_fields(each, rows, len(data)) for each in colorings])


def _attachment(key: str, owner: str, colorings: list[Fields], **more: object) -> bytes:
    return packed({"type": "attachment", "key": key, "owner": owner, "colorings": colorings, "scores": []} | more)


def _colorings(analysis: Analysis, keys: list[str]) -> list[Coloring]:
    return [coloring for key in keys if (coloring := coloring_of(analysis, key)) is not None]
