"""The one place that resolves every "auto": the sampler, the dimension, K, the method and the map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from gme_core.clustering.cluster import Clustering, cluster
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.maps.layout import default_method
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.view import default_sampler
from gme_core.spectral.solve import MIN_TO_FILTER

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis

_MIN_FOR_NEIGHBORS = 60


@dataclass(frozen=True)
class Defaults:
    """The choices of the app, `gme analyze` and `gme.analyze`. The data decides them, and never its labels."""

    def sampler(self, data: Dataset) -> str:
        if isinstance(data, Graph) and data.is_signed:
            return "signed"
        return CommandDefaults("cluster").sampler(data)

    def is_approximate(self, data: Dataset) -> bool:
        """Whether eigenvectors of about two digits serve, unless exact ones are asked for."""
        return len(data) >= MIN_TO_FILTER

    def dim(self, analysis: Analysis) -> int:
        return analysis.eigensystem.gap.dim

    def map(self, analysis: Analysis) -> str:
        return default_method(analysis.view, analysis.dim)

    def clusters(self, analysis: Analysis) -> Clustering:
        """Resolves K and the method. They come with the clusters, since K may be what a search finds."""
        return _clustered(analysis, _method_by_gap(analysis))


@dataclass(frozen=True)
class CommandDefaults(Defaults):
    """What the commands other than `analyze` document, and programs rely on."""

    command: str

    def sampler(self, data: Dataset) -> str:
        if self.command == "embed":
            return default_sampler(data)
        is_small, is_map = len(data) < _MIN_FOR_NEIGHBORS, self.command == "map"
        if isinstance(data, Graph):
            # Walks smooth a map; `edge` gives the modularity that other tools report.
            name = "walk" if is_map else "edge"
        elif is_map and (is_small or (isinstance(data, Points) and len(data.features) <= 3)):
            name = "pca"
        else:
            name = "exponential" if is_small else "walk"
        return advised_spec(name, data)

    def is_approximate(self, data: Dataset) -> bool:
        return self.command == "sweep"

    def clusters(self, analysis: Analysis) -> Clustering:
        """Beside a map or a spectrum, they are those that a clear eigengap speaks of."""
        return _clustered(analysis, None if self.command == "cluster" else _method_by_gap(analysis))


def _method_by_gap(analysis: Analysis) -> str:
    """Without probabilities, unfolding mostly collects stray nodes."""
    is_open = analysis.requested.dim == analysis.requested.k == "auto"
    return "unfold" if is_open and analysis.view.has_probabilities and not analysis.eigensystem.gap.clear else "softmax"


def _clustered(analysis: Analysis, default_method: str | None) -> Clustering:
    named = analysis.requested
    return cluster(
        analysis.view,
        named.k,
        method=named.method or default_method,
        start=named.start,
        theta=named.theta,
        dim=named.dim,
        seed=named.seed,
        on_step=analysis.on_step,
    )
