"""From a division to the clusters on show: the best one with K clusters, and its memberships by softmax."""

from dataclasses import replace

import numpy as np

from gme_core.clustering.methods import Found, Search
from gme_core.clustering.resolutions import fitted_resolution
from gme_core.clustering.scores import own_affinities
from gme_core.clustering.starts import cheap_operator, merged, start_groups
from gme_core.evidence.divisions import STRAY, Division, edges_of, renumbered, sound
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.proposals import Proposer, resolutions_for
from gme_core.evidence.recurrence import recurrences
from gme_core.evidence.regrouping import Plan
from gme_core.evidence.valleys import cloud_of
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import WINDOW

_MAX_MEMBERSHIPS = 5_000_000
_FINER_TRIED = 3


def is_left_unfolded(evidence: Evidence, count: int) -> bool:
    """Whether that level has too many nodes times clusters for softmax, and is shown as it was proposed."""
    return evidence.level(count) is not None and count * len(evidence.places) > _MAX_MEMBERSHIPS


@one_blas_thread()
def divided(view: View, evidence: Evidence, count: int, seed: int, reporter: Reporter) -> Division:
    """The level with `count` clusters, or else whichever division into as many recurs best on the same copies."""
    if level := evidence.level(count):
        return level.division
    proposer = Proposer(view, cloud_of(view, reporter), seed, reporter)
    if count > WINDOW + 1 or count == len(view):
        options = [Division(start_groups(view, count, None, seed, reporter), "embedding")]
    else:
        options = proposer.embedded({count: "embedding"})
    if not view.geometric:
        options += [each.division for each in evidence.candidates if each.count == count]
        options += _merged_down(proposer, evidence, count)
    edges = edges_of(view)
    options = [
        replace(each, labels=_with_count(each, renumbered(sound(edges, each.labels, False)), count)) for each in options
    ]
    options = [replace(each, is_alone=False) for each in options]
    scores = [(each.count, score) for each, score in zip(options, recurrences(options, evidence.copies), strict=True)]
    return options[scores.index(max(scores))]


def _merged_down(proposer: Proposer, evidence: Evidence, count: int) -> list[Division]:
    view, cloud, reporter = proposer.view, proposer.cloud, proposer.reporter
    if cloud is None:
        finer = [each.division for each in evidence.candidates if each.division.groups > count][:_FINER_TRIED]
        operator = cheap_operator(view, reporter)
        return [Division(merged(operator, renumbered(each.labels + 1), count), each.origin) for each in finer]
    finer = [each for each in proposer.proposed(resolutions_for(view), {}) if each.count > count]
    joined = [Division(cloud.joined(each.labels, reporter, count), each.origin) for each in finer]
    return [proposer.by_components(count), *(each for each in joined if each.count <= count)]


def _with_count(division: Division, repaired: np.ndarray, count: int) -> np.ndarray:
    """The repaired labels, unless their cluster of strays would be one more than was asked for."""
    return repaired if replace(division, labels=repaired).count == count else division.labels


@one_blas_thread()
def settled(view: View, division: Division, plan: Plan, seed: int, reporter: Reporter) -> tuple[Search, Found]:
    """Softmax moves single nodes, at a resolution that suits the division, so that it does not merge its groups."""
    is_stray = division.labels == STRAY
    groups, strays = np.where(is_stray, division.groups, division.labels), division.groups if is_stray.any() else None
    resolution = division.resolution or fitted_resolution(view, groups)
    search = Search(view, plan.count, None, seed, reporter, resolution=resolution)
    if plan.method == "unfold":
        return search, Found(groups, own_affinities(view.operator, groups).sum(keepdims=True), strays=strays)
    found = search.from_groups(groups, plan.theta, True, is_stray)
    assert found.memberships is not None
    # A node that moved may have been all that held a few others to their cluster.
    pieces = sound(edges_of(view), found.labels, False)
    moved = np.flatnonzero((pieces != found.labels) & (pieces != STRAY) & ~is_stray)
    found.memberships[moved] = 0
    found.memberships[moved, pieces[moved]] = 1
    return search, replace(found, labels=found.memberships.argmax(axis=1), strays=strays)
