"""Divisions at many scales: modularity at a range of resolutions, and k-means on the embedding."""

from dataclasses import dataclass, replace

import numpy as np

from gme_core.clustering.resolutions import modularity_ladder
from gme_core.clustering.scores import adjusted_rand
from gme_core.clustering.starts import embedded_groups, tightest_kmeans
from gme_core.data.graph import Graph
from gme_core.evidence import rule
from gme_core.evidence.divisions import Division, Origin, edges_of, renumbered, sound
from gme_core.evidence.valleys import Cloud
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import WINDOW, narrow_eigensystem, working_eigensystem

_POINTS_A_RESOLUTION, _POINTS_A_CENTER = 100, 250
_MIN_TO_REORDER = 50_000


def resolutions_for(view: View) -> tuple[float, ...]:
    """From fine to coarse. A cloud's groups are joined anyway, so it takes longer steps, and few points few groups."""
    every = rule.FINEST * 2 ** -np.arange(0, np.log2(rule.FINEST / rule.COARSEST) + 0.1, 0.5)
    if not isinstance(view.data, Graph):
        every = every[every <= max(len(view) / _POINTS_A_RESOLUTION, 4.1)][::-2][::-1]
    return tuple(every.tolist())


@dataclass(frozen=True)
class Proposer:
    """Makes the divisions of one view: the data's, or a copy's. `cloud` is None for a graph."""

    view: View
    cloud: Cloud | None
    seed: int
    reporter: Reporter
    is_copy: bool = False

    @one_blas_thread()
    def proposed(self, resolutions: tuple[float, ...], counts: dict[int, Origin]) -> list[Division]:
        rungs = modularity_ladder(self.view, resolutions, self.seed, reporter=self.reporter)
        found = [Division(labels, "modularity", resolution) for resolution, labels, _ in rungs]
        found += self.embedded(counts)
        if self.cloud is None:
            edges = None if self.is_copy else edges_of(self.view)
            return [replace(each, labels=sound(edges, each.labels)) for each in found]
        return found if self.view.geometric else found + [self.by_components(count) for count in rule.COUNTS]

    @one_blas_thread()
    def parted(self, found: list[Division]) -> list[Division]:
        """What remains of a cloud's divisions once groups without a valley between them are joined."""
        assert self.cloud is not None
        cloud, reporter = self.cloud, self.reporter
        distinct = {each.labels.tobytes(): each.labels for each in found}  # neighbouring resolutions often agree
        order = np.arange(len(self.view))
        if len(order) > _MIN_TO_REORDER and found:  # with each group together in memory, it takes half the time
            order = np.lexsort([each.labels for each in found if each.origin == found[0].origin])
        near, back = cloud.part(order), np.argsort(order)
        known = {key: near.joined(own[order], reporter)[back] if own.any() else own for key, own in distinct.items()}
        joined = [Division(known[each.labels.tobytes()], each.origin) for each in found]
        if not self.view.geometric:
            return joined
        # Joined pieces would follow curves that this sampler cannot see, so they only tell it how many groups to try.
        more = self.embedded({each.count: "embedding" for each in joined if 1 < each.count <= WINDOW + 1})
        after = [*(each.labels for each in joined), *(cloud.joined(each.labels, reporter) for each in more)]
        return [
            each
            for each, labels in zip(found + more, after, strict=True)
            if labels.max() + 1 == each.count and adjusted_rand(each.labels, labels) >= rule.STEADY
        ]

    def embedded(self, counts: dict[int, Origin]) -> list[Division]:
        """k-means in the K − 1 dimensions that K groups need."""
        view, reporter = self.view, self.reporter
        if not (counts := {count: origin for count, origin in counts.items() if count < len(view)}):
            return []
        solved = (
            narrow_eigensystem(view, max(counts), reporter) if self.is_copy else working_eigensystem(view, reporter)
        )
        return [
            Division(
                renumbered(embedded_groups(view, solved, count, count - 1, self.seed, reporter)), origin, is_alone=True
            )
            for count, origin in counts.items()
        ]

    def by_components(self, count: int) -> Division:
        assert self.cloud is not None
        points = self.cloud.points[:, : 2 * max(count, *rule.COUNTS)]
        most = _POINTS_A_CENTER * max(count, *rule.COUNTS)
        return Division(renumbered(tightest_kmeans(points, count, self.seed, self.reporter, most)), "components")
