"""How far the evidence supports the clusters that someone asked for."""

from gme_core.evidence.judging import evidence_of
from gme_core.evidence.noise_floor import noise_floor
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View, without_needless_regularization
from gme_core.spectral.eigensystem import WINDOW, working_eigensystem


def surplus_notes(view: View, count: int, seed: int, reporter: Reporter) -> list[str]:
    """For `count` clusters, if that is more than the evidence supports."""
    if count == 1 or not view.can_be_resampled:
        return []
    view = without_needless_regularization(view)
    try:
        # This settles most large graphs without a search for their levels.
        needed = working_eigensystem(view, reporter).values[min(count - 2, WINDOW)] if view.data.kind == "graph" else 0
        if needed > 0 and needed > noise_floor(view, seed, reporter):
            return []
        evidence = evidence_of(view, seed, reporter)
    except InputError:
        return []  # the clusters are worth having without the comparison
    if not evidence.levels:
        return [f"The data shows no groups beyond chance, so noise would give {count:,} such clusters too."]
    if count > evidence.most:
        most = max(each.division.groups for each in evidence.candidates if each.holds)
        return [f"The evidence supports at most {most:,} groups, so chance decides some of these {count:,} clusters."]
    return []
