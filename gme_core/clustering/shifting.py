"""Moving nodes between a fixed set of clusters, many at a time, with nothing but products with Q."""

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns

_MAX_PRODUCTS = 300


def shifted(
    columns: Columns, labels: np.ndarray, normalized: bool, reporter: Reporter
) -> tuple[np.ndarray, np.ndarray]:
    """Labels that no single move improves, and the objective on the way: Σ q(S,S), or Σ q(S,S)/|S| if `normalized`.

    Moves that each gain may lose together. Then the better half is tried, down to a single one. No cluster empties.
    """
    nodes, count, diagonal = np.arange(len(labels)), labels.max() + 1, columns.diagonal()[:, None]

    def measured(labels: np.ndarray) -> tuple[float, np.ndarray]:
        """The objective, and what each node would gain in each cluster."""
        sizes = np.bincount(labels, minlength=count)
        if sizes.min() == 0:
            return -np.inf, np.empty(0)
        affinities = columns.times((labels[:, None] == np.arange(count)).astype(float))
        inside = np.bincount(labels, affinities[nodes, labels], count)
        fewer, now, more = (np.maximum(sizes + change, 1) if normalized else np.ones(count) for change in (-1, 0, 1))
        leaving = ((inside - 2 * affinities + diagonal) / fewer - inside / now)[nodes, labels]
        gains = (inside + 2 * affinities + diagonal) / more - inside / now + leaving[:, None]
        gains[nodes, labels] = gains[sizes[labels] == 1] = 0
        return float((inside / now).sum()), gains

    score, gains = measured(labels)
    objective, batch = [score], len(labels)
    for _ in range(_MAX_PRODUCTS):
        reporter.step("Moving nodes between clusters")
        best = gains.max(axis=1)
        movers = np.argsort(-best, kind="stable")[: min(batch, np.count_nonzero(best > 1e-10 * abs(objective[-1])))]
        if len(movers) == 0:
            break
        trial = labels.copy()
        trial[movers] = gains[movers].argmax(axis=1)
        score, trial_gains = measured(trial)
        if score > objective[-1]:
            labels, gains, batch = trial, trial_gains, 2 * len(movers)
            objective.append(score)
        else:
            batch = len(movers) // 2
    return labels, np.array(objective)
