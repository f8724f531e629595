"""The verdict, in one plain sentence."""

import numpy as np

from gme_core.evidence.evidence import Evidence

_NESTED = 0.9  # the share of nodes whose subgroup lies in their own group


def verdict(evidence: Evidence) -> str:
    if not evidence.starts:
        return "No groups beyond chance."
    counts, best = evidence.counts, evidence.best
    strength = "well beyond chance" if evidence.is_strong else "beyond chance"
    for coarse in (best - 1, best):
        if 0 <= coarse < len(counts) - 1 and (each := _subgroups_each(*evidence.starts[coarse : coarse + 2])):
            return f"{counts[coarse]:,} groups, each with {each:,} subgroups, {strength}."
    return f"{counts[best]:,} groups, {strength}."


def _subgroups_each(coarse: np.ndarray, fine: np.ndarray) -> int:
    """0 unless the fine groups lie within the coarse ones, and as many in each."""
    shared = np.zeros((fine.max() + 1, coarse.max() + 1))
    np.add.at(shared, (fine, coarse), 1)
    each = np.bincount(shared.argmax(axis=1), minlength=shared.shape[1])
    return int(each[0]) if np.ptp(each) == 0 and shared.max(axis=1).sum() >= _NESTED * len(fine) else 0
