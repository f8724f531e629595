"""Steps for a map's player: all that the browser needs to play them by itself."""

from collections.abc import Sequence

import numpy as np

from gme_core.analysis.sweep import Sweep
from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import PALETTE
from gme_core.runtime.phrases import counted
from gme_core.samplers.parameters import spelled
from gme_core.samplers.view import View
from gme_core.viewer.frame import Fields, spread

_GRAY = 255


def softmax_animation(view: View, snapshots: list[Snapshot], palette_indices: np.ndarray) -> Fields:
    def by_node(values: np.ndarray) -> np.ndarray:
        return spread(values, view.nodes, len(view.data), 0, np.uint8)

    count = max(int(shot.leaders.max()) for shot in snapshots) + 1
    # Clusters that emptied on the way have no colour, so they take the first free ones.
    colors = np.r_[palette_indices, np.setdiff1d(np.arange(count + len(palette_indices)), palette_indices)]
    steps = [
        {
            "caption": f"Iteration {shot.iteration} of {snapshots[-1].iteration}" if shot.iteration else "Start",
            "mark": shot.iteration,
            "colors": by_node(colors[shot.leaders] % len(PALETTE)),
            "shares": by_node(shot.memberships),
        }
        for shot in snapshots
    ]
    return {"name": "Softmax iteration", "play": "Replay softmax", "steps": steps}


def sweep_animation(sweep: Sweep, node_colors: Sequence[np.ndarray]) -> Fields:
    """`node_colors` holds, for each value, every node's palette index."""
    label = sweep.parameter.label
    steps = [
        {
            "caption": f"{label} {spelled(result.value)}: {counted(result.labels.max() + 1, 'cluster')}",
            "mark": position,
            "colors": np.where(indices < 0, _GRAY, indices % len(PALETTE)).astype(np.uint8),
            "coordinates": np.asarray(result.coordinates, np.float32),
        }
        for position, (result, indices) in enumerate(zip(sweep.results, node_colors, strict=True))
    ]
    return {"name": f"{label} along the sweep", "play": "Play", "steps": steps}
