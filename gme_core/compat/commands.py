"""What each older command makes of "auto". They read the eigengap alone, and give no verdict."""

from collections.abc import Callable
from dataclasses import replace

from gme_core.analysis.analysis import Analysis, lazy
from gme_core.analysis.cluster import cluster
from gme_core.analysis.plans import Dimension
from gme_core.analysis.stages import prepare
from gme_core.clustering.clustering import Clustering, searched
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.evidence.noise_floor import is_beyond_chance
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.view import View, cached_view, default_sampler
from gme_core.spectral.coordinates import padded_dim
from gme_core.spectral.embedding import gap_in_words

_MIN_FOR_NEIGHBORS = 60


class ByEigengap(Analysis):
    """What the older commands share, and all of `gme compare`."""

    @lazy
    def prepared(self) -> Dataset:
        """These commands take the data as it is, unless they are asked to prepare it."""
        named = self.requested
        is_asked = named.weights or named.transform not in ((), ("raw",))
        return prepare(self.data, named.transform, named.weights, reporter=self.reporter()) if is_asked else self.data

    @lazy
    def spec(self) -> str:
        return self._default_spec() if self.requested.sampler == "auto" else self.requested.sampler

    @lazy
    def view(self) -> View:
        return cached_view(self.prepared, self.spec, self.on_step)

    @lazy
    def dimension(self) -> Dimension:
        gap = self._window.gap
        is_clear = is_beyond_chance(gap, self.view, self.requested.seed, self.reporter())
        return Dimension(gap.dim, gap_in_words(gap, is_clear), is_clear)

    @lazy
    def clusters(self) -> Clustering:
        """Beside a map or a spectrum, they are those that a clear eigengap speaks of."""
        named = self.requested
        if named.method is not None:
            return self._clustered(searched, named.method)
        # Without probabilities, unfolding mostly collects stray nodes.
        is_open = named.dim == named.k == "auto" and self.view.has_probabilities
        return self._clustered(searched, "unfold" if is_open and not self.eigensystem.gap.clear else "softmax")

    def _clustered(self, search: Callable[..., Clustering], method: str | None) -> Clustering:
        named = self.requested
        options = {"start": named.start, "theta": named.theta, "dim": named.dim, "seed": named.seed}
        return search(self.view, named.k, method=method, on_step=self.on_step, **options)

    def _default_spec(self) -> str:
        """`edge` gives the modularity that other tools report."""
        if isinstance(self.data, Graph):
            return advised_spec(default_sampler(self.data), self.data)
        return advised_spec("exponential" if len(self.data) < _MIN_FOR_NEIGHBORS else "walk", self.data)

    @property
    def _padded_dim(self) -> int:
        return padded_dim(self.view, self.eigensystem, self.dim)

    @property
    def _regions(self) -> None:
        return None


class EmbedCommand(ByEigengap):
    def _default_spec(self) -> str:
        return default_sampler(self.data)


class MapCommand(ByEigengap):
    def _default_spec(self) -> str:
        """Walks smooth a map."""
        data = self.data
        if isinstance(data, Graph):
            return advised_spec("signed" if data.is_signed else "walk", data)
        is_flat = isinstance(data, Points) and len(data.features) <= 3
        return advised_spec("pca" if is_flat or len(data) < _MIN_FOR_NEIGHBORS else "walk", data)


class ClusterCommand(ByEigengap):
    @lazy
    def clusters(self) -> Clustering:
        return self._clustered(cluster, self.requested.method)


class SweepCommand(ByEigengap):
    @lazy
    def view(self) -> View:
        return replace(cached_view(self.prepared, self.spec, self.on_step), approximate=True)
