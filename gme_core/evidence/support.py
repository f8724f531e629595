"""The evidence for any kind of data, and how far it supports a clustering."""

from dataclasses import replace

from gme_core.data.graph import Graph
from gme_core.evidence.cloud_levels import cloud_levels
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.graph_levels import graph_levels, shows_groups
from gme_core.evidence.noise_floor import noise_floor
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View, without_needless_regularization
from gme_core.spectral.eigensystem import WINDOW, working_eigensystem


def evidence_of(view: View, seed: int, reporter: Reporter) -> Evidence:
    def weighed() -> Evidence:
        own = Reporter(reporter.on_step)
        if isinstance(view.data, Graph):
            return graph_levels(view, noise_floor(view, seed, own), seed, own)
        return cloud_levels(view, seed, own)

    key = ("evidence", view.key, seed)
    return cached(key, lambda: replace(weighed(), key=key))


def surplus_notes(view: View, count: int, seed: int, reporter: Reporter) -> list[str]:
    """For `count` clusters, if that is more than the evidence supports."""
    if count == 1 or not view.can_be_resampled:
        return []
    view = without_needless_regularization(view)
    try:
        if isinstance(view.data, Graph):
            # This settles most large graphs without a search for their levels.
            eigensystem, floor = working_eigensystem(view, reporter), noise_floor(view, seed, reporter)
            if eigensystem.values[min(count - 2, WINDOW)] > floor and shows_groups(eigensystem, floor):
                return []
        most = max(evidence_of(view, seed, reporter).counts, default=1)
    except InputError:
        return []  # the clusters are worth having without the comparison
    if most == 1:
        return [f"The data shows no groups beyond chance, so noise would give {count:,} such clusters too."]
    if count > most:
        return [f"The evidence supports at most {most:,} groups, so chance decides some of these {count:,} clusters."]
    return []
