"""From the evidence to the dimension, K and the method, wherever the settings leave them open."""

from dataclasses import dataclass

import numpy as np

from gme_core.analysis.settings import Settings
from gme_core.clustering.clustering import searched
from gme_core.data.graph import Graph
from gme_core.evidence import rule
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.regrouping import Plan
from gme_core.evidence.settling import is_left_unfolded
from gme_core.evidence.spectrum import Spectrum
from gme_core.runtime.cache import memoized
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.eigengap import Eigengap, positive_count
from gme_core.spectral.eigensystem import WINDOW, Eigensystem

_PADDED_DIMENSION = 32


@dataclass(frozen=True)
class Dimension:
    count: int
    reason: str
    is_gap: bool = False


@dataclass(frozen=True)
class MapPlan:
    """`padded_dim` is as in `features`."""

    method: str
    axes: tuple[int, int]
    dim: int
    padded_dim: int


def dimension_of(view: View, eigensystem: Eigensystem, spectrum: Spectrum, evidence: Evidence) -> Dimension:
    best = evidence.best
    needed = min(best.division.groups - 1, WINDOW) if best else 0
    if best and best.gap:
        return Dimension(needed, f"There is a clear gap after eigenvalue {needed}.", is_gap=True)
    if best and not isinstance(view.data, Graph) and best.recurrence >= rule.STEADY and needed < WINDOW:
        if eigensystem.gap == Eigengap(needed, True):
            return Dimension(needed, f"There is a clear gap after eigenvalue {needed}.", is_gap=True)
        return Dimension(needed, f"{needed + 1} steady groups need {counted(needed, 'dimension')}.")
    if view.geometric and eigensystem.gap.clear and max(needed, 2) <= eigensystem.gap.dim <= spectrum.signal:
        return Dimension(eigensystem.gap.dim, f"There is a clear gap after eigenvalue {eigensystem.gap.dim}.", True)
    above = f"{spectrum._signal_in_words.capitalize()} of the eigenvalues"
    above += f" {'stands' if spectrum.signal <= 1 else 'stand'} above the noise floor"
    least = max(min(3 if view.geometric else 2, positive_count(eigensystem.values)), 1)
    if needed > spectrum.signal and needed >= least:
        return Dimension(needed, f"{above}, and the groups that recur best need {needed}.")
    if spectrum.signal < least:
        return Dimension(least, f"{above}; the map takes {least}.")
    is_shape = not best and not isinstance(view.data, Graph)
    return Dimension(spectrum.signal, f"{above}, for the shape of the cloud." if is_shape else f"{above}.")


def plan_clusters(view: View, evidence: Evidence, named: Settings, dim: int | None, reporter: Reporter) -> Plan:
    """The best supported level decides whatever is not named. `dim` is None for the automatic one."""
    counts, method = evidence.counts, named.method or ("softmax" if named.start else None)
    chosen = evidence.best or (evidence.steadiest if method == "softmax" else None)
    if named.k != "auto":
        count = named.k
    elif method == "unfold" or (method and not chosen):
        count = _own_count(view, method, named.seed, reporter=reporter)
    elif dim is not None and dim + 1 in counts:
        count = dim + 1
    else:
        count = chosen.count if chosen else 1
    method = method or ("unfold" if is_left_unfolded(evidence, count) else "softmax")
    return Plan(method, count, None if dim == count - 1 else dim, named.start, named.theta)


@memoized
def _own_count(view: View, method: str, seed: int, *, reporter: Reporter) -> int:
    return len(searched(view, method=method, seed=seed, on_step=reporter.on_step).sizes)


def padded_dim_of(view: View, method: str, dim: int) -> int:
    """The signal parts the groups, and the next eigenvectors tell who is near whom inside them."""
    return dim if view.geometric and method == "axes" else _PADDED_DIMENSION


def regions_of(view: View, spectrum: Spectrum, evidence: Evidence) -> np.ndarray | None:
    """The default level, where it has more groups than the embedding can part."""
    best = evidence.best
    if best is None or not isinstance(view.data, Graph) or not spectrum.is_cut_short or best.gap:
        return None
    return best.division.labels - best.division.labels.min()
