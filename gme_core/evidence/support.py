"""How far the evidence supports the clusters that someone asked for."""

from gme_core.data.graph import Graph
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.judging import evidence_of
from gme_core.evidence.noise_floor import judged_part, noise_floor
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View, without_needless_regularization
from gme_core.spectral.eigensystem import WINDOW, working_eigensystem

_MAX_NODES = 20_000


def surplus_notes(evidence: Evidence, count: int) -> list[str]:
    """For `count` clusters, if that is more than the evidence supports."""
    groups = max((each.division.groups for each in evidence.candidates if each.holds), default=1)
    return _worded(groups, count) if count > evidence.most else []


def quick_surplus_notes(view: View, count: int, seed: int, reporter: Reporter) -> list[str]:
    """The same for a step function, which must stay quick: on part of a cloud, or by a graph's signal."""
    if count == 1 or not view.can_be_resampled:
        return []
    view = without_needless_regularization(view)
    try:
        if isinstance(view.data, Graph):
            signal = int((working_eigensystem(view, reporter).values > noise_floor(view, seed, reporter)).sum())
            if signal >= min(count - 1, WINDOW + 1):
                return []
            if len(view) > _MAX_NODES:
                return _worded(signal + 1, count)
        return surplus_notes(evidence_of(judged_part(view, seed, reporter), seed, reporter), count)
    except InputError:
        return []  # the clusters are worth having without the comparison


def _worded(groups: int, count: int) -> list[str]:
    if groups == 1:
        return [f"The data shows no groups beyond chance, so noise would give {count:,} such clusters too."]
    return [f"The evidence supports at most {groups:,} groups, so chance decides some of these {count:,} clusters."]
