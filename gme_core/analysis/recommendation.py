"""Which of several samplers to use, and why, from the test and the recurrence behind each one's verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse

from gme_core.clustering.scores import adjusted_rand
from gme_core.evidence import rule
from gme_core.evidence.evidence import Candidate
from gme_core.evidence.judging import merit

_NESTED = 0.9


@dataclass(frozen=True, eq=False)
class Finding:
    """A sampler's level that passed the test, with its `labels`, from 0, for the nodes that all samplers keep."""

    name: str
    level: Candidate
    labels: np.ndarray

    @property
    def groups(self) -> int:
        return self.level.division.groups

    @property
    def recurrence(self) -> str:
        return f"{self.level.recurrence:.0%}"

    def agrees_with(self, other: "Finding") -> bool:
        """As closely as steady groups agree with their own copies."""
        return adjusted_rand(self.labels, other.labels) >= rule.STEADY

    def nests_with(self, other: "Finding") -> bool:
        """Any groups lie mostly within one that holds nearly all nodes, so only the gain over that counts."""
        coarse, fine = sorted((self, other), key=lambda each: each.groups)
        shared = sparse.csr_array((np.ones(len(fine.labels)), (fine.labels, coarse.labels)))
        within, anyway = shared.max(axis=1).sum(), np.bincount(coarse.labels).max()
        return fine.groups > coarse.groups and within - anyway >= _NESTED * (len(fine.labels) - anyway)


def recommended(findings: Sequence[Finding]) -> Finding | None:
    """The coarsest cut recurs best under any sampler, so recurrence is weighed by the pairs that are told apart."""
    return max(findings, key=lambda each: merit(each.level, is_graph=False), default=None)


def recommendation(findings: Sequence[Finding], without_groups: Sequence[str]) -> str:
    if (best := recommended(findings)) is None:
        return "No sampler is recommended, as none finds groups beyond chance."
    others = [each for each in findings if each is not best]
    recur = f"recur at {best.recurrence} when the data is resampled"
    if not others:
        return f"Use {best.name}: it alone finds groups beyond chance, and its {best.groups:,} {recur}."
    rest = ""
    if without_groups:
        rest = f"; {_listed(without_groups)} {'find' if len(without_groups) > 1 else 'finds'} no groups"
    if not (rivals := [each for each in others if not best.agrees_with(each)]):
        about = "about " * any(each.groups != best.groups for each in others)
        peers = _listed([each.name for each in others])
        return f"Use {best.name}: it agrees with {peers} on {about}{best.groups:,} groups, which {recur}{rest}."

    rival = max(rivals, key=lambda each: each.level.recurrence)
    theirs = f"the {rival.groups:,} of {rival.name}"
    is_coarser = rival.level.division.same_group > best.level.division.same_group
    if is_coarser and round(rival.level.recurrence, 2) >= round(best.level.recurrence, 2):
        reason = f"{recur}, and tell more nodes apart than {theirs}, which recur at {rival.recurrence}"
    else:
        reason = f"{recur}, against {rival.recurrence} for {theirs}"
    is_nested = all(one.agrees_with(other) or one.nests_with(other) for one, other in combinations(findings, 2))
    who = _listed([each.name for each in findings]) if without_groups else "the samplers"
    how = f"{who} differ only in scale, and " if is_nested else ""
    return f"Use {best.name}: {how}its {best.groups:,} groups {reason}{rest}."


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
