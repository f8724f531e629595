"""The verdict, in one plain sentence."""

import numpy as np

from gme_core.evidence import rule
from gme_core.evidence.borders import do_overlap, is_mesh
from gme_core.evidence.copies import distinct_view
from gme_core.evidence.divisions import STRAY, edges_of, strays_in_words
from gme_core.evidence.evidence import Candidate, Evidence
from gme_core.evidence.recurrence import closest_divisions
from gme_core.evidence.stability import held_by
from gme_core.evidence.valleys import cloud_of
from gme_core.runtime.cache import memoized
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View

_NESTED = 0.9  # the share of nodes whose subgroup lies in their own group


@memoized
def verdict(whole: View, evidence: Evidence, count: int | None = None, *, reporter: Reporter) -> str:
    """On the level with `count` clusters, or on the default one."""
    if (level := evidence.best if count is None else evidence.level(count)) is None:
        return "No groups beyond chance."
    view, division = distinct_view(whole, reporter=reporter)[0], level.division
    again = closest_divisions(division.labels, evidence.copies)
    is_steady = level.recurrence >= rule.STEADY
    is_count_sure = is_steady or 2 * sum(each.max() + 1 == division.groups for each in again) > len(again)
    number = f"{division.groups:,}" if is_count_sure else f"About {division.groups:,}"
    strays = f", and {strays_in_words(view.data.kind)}" if division.count > division.groups else ""

    links = cloud.links if (cloud := cloud_of(view, reporter)) else edges_of(view)
    overlaps = links is not None and do_overlap(links, division.labels)
    if cloud is None and links is not None and not is_steady and is_mesh(links, division.labels):
        return f"{number} regions of a mesh, without natural borders{strays}."
    each_holds = held_by(division.labels - STRAY, again).clusters[1:].min() >= rule.MIN_RECURRENCE
    strength = "well beyond chance" if is_steady and each_holds else "beyond chance"
    groups = _nested(evidence, level) or f"{number} {'overlapping ' * overlaps}groups"
    return f"{groups}, {strength}{strays}."


def kept_in_words(count: int, edited: int) -> str:
    """In place of a verdict, for clusters that the test has not seen."""
    if not edited:
        return f"{counted(count, 'group')}, as you kept them."
    which = "" if edited == count else f"{edited:,} of them "
    return f"{counted(count, 'group')}, {which}edited by you and not tested."


def next_step(evidence: Evidence) -> str:
    """For data without groups."""
    if (steadiest := evidence.steadiest) is None:
        return ""
    return f"The steadiest mere division has {steadiest.count:,} parts, and recurs at {steadiest.recurrence:.0%}."


def rule_in_words(evidence: Evidence, kind: str) -> str:
    """How the verdict came about, from the table of candidates."""
    test = "against rewired copies of the graph" if kind == "graph" else "for valleys of density between their groups"
    passed = sum(each.test is not None for each in evidence.candidates)
    told = (
        f"Divisions with {counted(len(evidence.candidates), 'number')} of clusters were tested {test}, and "
        f"{passed or 'none'} passed. They were compared with {len(evidence.copies)} resampled copies, each without "
        f"{rule.LEFT_OUT[kind]:.0%} of the {'edges' if kind == 'graph' else 'points'}."
    )
    return f"{told} The default level has {evidence.best.in_words()}" if evidence.best else told


def _nested(evidence: Evidence, level: Candidate) -> str | None:
    """As in "4 groups, each with 4 subgroups", if a neighbouring level is so regular."""
    place = evidence.levels.index(level)
    for coarse, fine in zip(
        evidence.levels[max(place - 1, 0) : place + 1], evidence.levels[max(place, 1) :], strict=False
    ):
        groups, subgroups = coarse.division.labels, fine.division.labels
        if min(groups.min(), subgroups.min()) == STRAY or min(coarse.recurrence, fine.recurrence) < rule.STEADY:
            continue
        shared = np.zeros((fine.count, coarse.count))
        np.add.at(shared, (subgroups, groups), 1)
        each = np.bincount(shared.argmax(axis=1), minlength=coarse.count)
        if np.ptp(each) == 0 and shared.max(axis=1).sum() >= _NESTED * len(groups):
            return f"{coarse.count:,} groups, each with {each[0]:,} subgroups"
    return None
