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


def softmax_film(view: View, snapshots: list[Snapshot], slots: np.ndarray) -> dict[str, Any]:
    def by_node(values: np.ndarray) -> str:
        spread = np.zeros(len(view.data))
        spread[view.nodes] = values
        return _packed(spread)

    count = max(int(shot.leaders.max()) for shot in snapshots) + 1
    # Clusters that emptied on the way have no slot, so they take the first free ones.
    colours = np.r_[slots, np.setdiff1d(np.arange(count + len(slots)), slots)] % len(PALETTE)
    frames = [
        {
            "caption": f"Sweep {shot.sweep} of {snapshots[-1].sweep}" if shot.sweep else "Start",
            "mark": shot.sweep,
            "colours": by_node(colours[shot.leaders]),
            "shares": by_node(shot.shares),
        }
        for shot in snapshots
    ]
    return {"name": "Softmax sweep", "play": "Play the sweeps", "colours": PALETTE, "frames": frames}


def sweep_film(sweep: Sweep, node_slots: Sequence[np.ndarray]) -> dict[str, Any]:
    """`node_slots` holds, for each stop, every node's palette slot."""
    frames = [
        {
            "caption": f"{sweep.parameter.label} {spelled(stop.value)}: {counted(stop.labels.max() + 1, 'cluster')}",
            "mark": position,
            "colours": _packed(np.where(slots < 0, len(PALETTE), slots % len(PALETTE))),
            "places": _packed(np.asarray(stop.places), "<f4"),
        }
        for position, (stop, slots) in enumerate(zip(sweep.stops, node_slots, strict=True))
    ]
    return {
        "name": f"{sweep.parameter.label} along the sweep",
        "play": "Play",
        "colours": [*PALETTE, MUTED],
        "frames": frames,
    }
