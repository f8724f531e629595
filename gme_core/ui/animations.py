"""Frames for a map's player: all that the browser needs to play them without asking the server again."""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np

from gme_core.analysis.sweep import Sweep
from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import MUTED, PALETTE
from gme_core.runtime.phrases import counted
from gme_core.samplers.parameters import spelled
from gme_core.samplers.view import View


def _packed(array: np.ndarray, dtype: str = "u1") -> str:
    return base64.b64encode(array.astype(dtype).tobytes()).decode()


def softmax_animation(view: View, snapshots: list[Snapshot], palette_indices: np.ndarray) -> dict[str, Any]:
    def by_node(values: np.ndarray) -> str:
        spread = np.zeros(len(view.data))
        spread[view.nodes] = values
        return _packed(spread)

    count = max(int(shot.leaders.max()) for shot in snapshots) + 1
    # Clusters that emptied on the way have no colour, so they take the first free ones.
    colors = np.r_[palette_indices, np.setdiff1d(np.arange(count + len(palette_indices)), palette_indices)] % len(
        PALETTE
    )
    frames = [
        {
            "caption": f"Iteration {shot.iteration} of {snapshots[-1].iteration}" if shot.iteration else "Start",
            "mark": shot.iteration,
            "colours": by_node(colors[shot.leaders]),
            "shares": by_node(shot.memberships),
        }
        for shot in snapshots
    ]
    return {"name": "Softmax iteration", "play": "Play the iterations", "colours": PALETTE, "frames": frames}


def sweep_animation(sweep: Sweep, node_colors: Sequence[np.ndarray]) -> dict[str, Any]:
    """`node_colors` holds, for each value, every node's palette index."""
    label = sweep.parameter.label
    frames = [
        {
            "caption": f"{label} {spelled(result.value)}: {counted(result.labels.max() + 1, 'cluster')}",
            "mark": position,
            "colours": _packed(np.where(palette_indices < 0, len(PALETTE), palette_indices % len(PALETTE))),
            "places": _packed(np.asarray(result.coordinates), "<f4"),
        }
        for position, (result, palette_indices) in enumerate(zip(sweep.results, node_colors, strict=True))
    ]
    return {
        "name": f"{label} along the sweep",
        "play": "Play",
        "colours": [*PALETTE, MUTED],
        "frames": frames,
    }
