"""Steps for a map's player: all that the browser needs to play them by itself."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.sweep import Sweep
from gme_core.clustering.replay import slow_run
from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import PALETTE
from gme_core.runtime.phrases import counted
from gme_core.samplers.parameters import spelled
from gme_core.viewer.frame import Fields, spread

_GRAY = 255
# For each start, its caption and the whole truth about it.
_FROM_NOISE = ("Random start", "The run that found these clusters, from random memberships.")
_FROM_GROUPS = (
    "Start: groups found",
    "The run that finished these clusters. It starts from groups that a search has found, so few nodes move.",
)
_FROM_A_HINT = (
    "Start: noise and a hint",
    "A demonstration: softmax at a low θ, from random memberships that lean a little towards the clusters found. "
    "Its last step jumps to them. For a run without a hint, choose a random start.",
)


def softmax_animation(analysis: Analysis, palette_indices: np.ndarray) -> Fields:
    """The steps of a run that is only for show carry its objective, for the chart that follows the player."""
    view, clusters, is_random = analysis.view, analysis.clusters, analysis.plan.start == "random"
    slow = [] if is_random else slow_run(view, clusters.labels, reporter=analysis.reporter())
    shots = slow or clusters._snapshots
    start, help = _FROM_A_HINT if slow else _FROM_NOISE if is_random else _FROM_GROUPS
    count = max(*(int(shot.leaders.max()) + 1 for shot in shots), len(palette_indices))
    # Clusters that emptied on the way have no colour, so they take the first free ones.
    colors = np.r_[palette_indices, np.setdiff1d(np.arange(2 * count), palette_indices)] % len(PALETTE)
    firmness = np.interp(np.arange(256), (255 / count, 255), (0, 255))  # an even share is no decision

    def step(shot: Snapshot, caption: str) -> Fields:
        shown = {"colors": colors[shot.leaders], "shares": firmness[shot.memberships]}
        by_node = {name: spread(values, view.nodes, len(view.data), 0, np.uint8) for name, values in shown.items()}
        return {"caption": caption, "mark": shot.iteration} | by_node

    steps = [
        step(shot, f"Iteration {shot.iteration} of {shots[-1].iteration}" if shot.iteration else start)
        | ({"objective": shot.objective} if slow else {})
        for shot in shots
    ]
    if slow:
        steps.append(step(replace(clusters._snapshots[-1], leaders=clusters.labels), "Clusters found"))
    return {"name": "Softmax iteration", "play": "Replay softmax", "help": help, "steps": steps}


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
