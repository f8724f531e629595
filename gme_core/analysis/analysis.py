"""One data set under one sampler. Each result is computed when it is first needed."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gme_core.clustering.cluster import Clustering, cluster
from gme_core.data.dataset import Dataset
from gme_core.maps.layout import Layout, lay_out
from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.parallel import ahead
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View, sample
from gme_core.spectral.coordinates import features
from gme_core.spectral.embedding import Eigensystem, checked_dim, working_eigensystem


@dataclass
class Analysis:
    """`cluster_settings` and `map_settings` are keyword arguments for `cluster` and `lay_out`.

    With `reads_gap`, the clusters are those that a clear gap speaks of, so that they match the spectrum and the map.
    `approximate` accepts eigenvectors of about two digits. `earlier` is a similar view's spectrum, to start from.
    """

    data: Dataset
    spec: str | None
    reporter: Reporter = field(default_factory=Reporter)
    wanted_dim: Any = "auto"
    seed: int = 0
    cluster_settings: dict[str, Any] = field(default_factory=dict)
    map_settings: dict[str, Any] = field(default_factory=dict)
    reads_gap: bool = True
    approximate: bool = False
    earlier: Eigensystem | None = None

    @property
    def _on_step(self) -> OnStep:
        return self.reporter.on_step

    @cached_property
    def view(self) -> View:
        key = ("view", self.data.digest, self.spec)
        found = cached(key, lambda: sample(self.data, self.spec, on_step=self._on_step))
        self.reporter.note(*found.notes)
        return replace(found, approximate=self.approximate or found.approximate)

    @cached_property
    def spectrum(self) -> Eigensystem:
        fits = self.earlier is not None and len(self.earlier.vectors) == len(self.view)
        start = self.earlier.vectors if self.earlier and fits else None
        return working_eigensystem(
            self.view, self.reporter, checked_dim(self.wanted_dim, self.view, self.reporter) or 0, start
        )

    @property
    def dim(self) -> int:
        return checked_dim(self.wanted_dim, self.view, self.reporter) or self.spectrum.gap.dim

    @cached_property
    def features(self) -> np.ndarray:
        """The embedding as the map sees it, in which a node's neighbours are measured."""
        return features(self.view, self.spectrum, self.dim, for_map=True)

    @property
    def suited_method(self) -> str:
        """For clusters, where none is named. Without probabilities, unfolding mostly collects stray nodes."""
        is_open = self.wanted_dim == self.cluster_settings.get("k", "auto") == "auto"
        return "unfold" if is_open and self.view.has_probabilities and not self.spectrum.gap.clear else "softmax"

    @cached_property
    def clustering(self) -> Clustering:
        settings = {"dim": self.wanted_dim, "seed": self.seed} | self.cluster_settings
        if self.reads_gap and "method" not in settings:
            settings["method"] = self.suited_method
        key = ("clusters", self.view.key, *sorted(settings.items()))
        found = cached(key, lambda: cluster(self.view, **settings, on_step=self._on_step))
        self.reporter.note(*found.notes)
        return found

    def mapping_ahead(self) -> AbstractContextManager[None]:
        """Inside, a quick map is laid out beside other work. Slower ones must show their progress."""
        if self.map_settings.get("method", "quick") != "quick":
            return nullcontext()
        return ahead(lambda analysis, reporter: replace(analysis, reporter=reporter).layout, self)

    @cached_property
    def layout(self) -> Layout:
        found = lay_out(self.view, self.spectrum, self.dim, self.reporter, seed=self.seed, **self.map_settings)
        self.reporter.note(*found.notes)
        return found
