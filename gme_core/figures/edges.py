"""A graph's edges on the map: which are drawn, and their lines, arrows and signs."""

from typing import Any

import numpy as np
from scipy import sparse

from gme_core.data.graph import Graph
from gme_core.samplers.view import View

MAX_EDGES = 5000
MAX_ARROWS = 1000
_GRAY, _RED = "128,136,148", "213,94,0"
_BARB_PIXELS = 7


def drawn_edges(view: View) -> tuple[np.ndarray, int]:
    """The ends of the edges to draw, a fixed random sample if there are many, and how many there are."""
    if not isinstance(view.data, Graph):
        return np.empty((0, 2), dtype=int), 0
    links = view.arcs if has_arrows(view) and view.arcs is not None else sparse.triu(view.data.adjacency, 1, "csr")
    if len(view) < len(view.data):
        links = links[view.nodes][:, view.nodes]
    ends = np.column_stack(links.tocoo().coords)
    ends = ends[ends[:, 0] != ends[:, 1]]
    if len(ends) <= MAX_EDGES:
        return ends, len(ends)
    return ends[np.random.default_rng(0).choice(len(ends), MAX_EDGES, replace=False)], len(ends)


def has_arrows(view: View) -> bool:
    return view.arcs is not None and view.arcs.nnz <= MAX_ARROWS


def edge_lines(
    view: View, coordinates: np.ndarray, edges: np.ndarray, radius: float, height: int
) -> list[tuple[np.ndarray, dict[str, Any]]]:
    """Points that run start, end, gap, and their line: for the negative edges, then for the others."""
    assert isinstance(view.data, Graph)
    extent = float(np.ptp(coordinates, axis=0).max()) or 1
    segments = coordinates[edges]
    lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    # Keep the total ink about level, whether the edges are few and short or many and long.
    opacity = np.clip(2.2 / np.sqrt(lengths.sum() / extent + 1e-9), 0.05, 0.45)
    is_negative = np.zeros(len(edges), bool)
    if view.data.is_signed:
        is_negative = view.data.adjacency[tuple(view.nodes[edges].T)] < 0
    lines = []
    for chosen, color in ((is_negative, _RED), (~is_negative, _GRAY)):
        if chosen.any():
            lines.append(_line(segments[chosen], color, opacity))
    if has_arrows(view) and coordinates.shape[1] == 2:
        pixel = extent / (0.85 * height)
        lines.append(_line(_barbs(segments[lengths > 3 * radius * pixel], radius, pixel), _GRAY, opacity + 0.35))
    return lines


def _barbs(segments: np.ndarray, radius: float, pixel: float) -> np.ndarray:
    """Two short strokes that meet just outside each edge's target."""
    sources, targets = (segments @ np.array([1, 1j])).T
    back = (sources - targets) / abs(sources - targets) * pixel
    tips = np.tile(targets + back * (radius + 2), 2)
    tails = tips + _BARB_PIXELS * np.outer(np.exp([0.4j, -0.4j]), back).ravel()
    strokes = np.c_[tips, tails]
    return np.stack([strokes.real, strokes.imag], axis=2)


def _line(segments: np.ndarray, color: str, opacity: float) -> tuple[np.ndarray, dict[str, Any]]:
    points = np.full((len(segments), 3, segments.shape[2]), np.nan, dtype=np.float32)
    points[:, :2] = segments
    return points.reshape(-1, segments.shape[2]), {"color": f"rgba({color},{opacity:.2f})", "width": 1}
