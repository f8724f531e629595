"""One data set under one sampler. Each result is computed when it is first needed."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gme_core.clustering.cluster import Clustering, cluster
from gme_core.data.dataset import Dataset
from gme_core.maps.layout import Layout, lay_out
from gme_core.runtime.cache import kept_property, remembered
from gme_core.runtime.parallel import ahead
from gme_core.runtime.progress import Job, OnStep
from gme_core.samplers.view import View, sample
from gme_core.spectral.coordinates import features
from gme_core.spectral.embedding import Spectrum, checked_dim, working_spectrum


@dataclass
class Study:
    """`cluster_settings` and `map_settings` are keyword arguments for `cluster` and `lay_out`.

    With `reads_gap`, the clusters are those that a clear gap speaks of, so that they match the spectrum and the map.
    A `rough` study accepts eigenvectors of about two digits. `earlier` is a similar view's spectrum, to start from.
    """

    data: Dataset
    spec: str | None
    job: Job = field(default_factory=Job)
    wanted_dim: Any = "auto"
    seed: int = 0
    cluster_settings: dict[str, Any] = field(default_factory=dict)
    map_settings: dict[str, Any] = field(default_factory=dict)
    reads_gap: bool = True
    rough: bool = False
    earlier: Spectrum | None = None

    @property
    def _on_step(self) -> OnStep:
        return self.job.on_step

    @kept_property
    def view(self) -> View:
        key = ("view", self.data.digest, self.spec)
        found = remembered(key, lambda: sample(self.data, self.spec, on_step=self._on_step))
        self.job.note(*found.notes)
        return replace(found, rough=self.rough or found.rough)

    @kept_property
    def spectrum(self) -> Spectrum:
        fits = self.earlier is not None and len(self.earlier.vectors) == len(self.view)
        start = self.earlier.vectors if self.earlier and fits else None
        return working_spectrum(self.view, self.job, checked_dim(self.wanted_dim, self.view, self.job) or 0, start)

    @property
    def dim(self) -> int:
        return checked_dim(self.wanted_dim, self.view, self.job) or self.spectrum.gap.dim

    @kept_property
    def features(self) -> np.ndarray:
        """The embedding as the map sees it, in which a node's neighbours are measured."""
        return features(self.view, self.spectrum, self.dim, for_map=True)

    @property
    def suited_method(self) -> str:
        """For clusters, where none is named. Without probabilities, unfolding mostly collects stray nodes."""
        is_open = self.wanted_dim == self.cluster_settings.get("k", "auto") == "auto"
        return "unfold" if is_open and self.view.has_probabilities and not self.spectrum.gap.clear else "softmax"

    @kept_property
    def clustering(self) -> Clustering:
        settings = {"dim": self.wanted_dim, "seed": self.seed} | self.cluster_settings
        if self.reads_gap and "method" not in settings:
            settings["method"] = self.suited_method
        key = ("clusters", self.view.key, *sorted(settings.items()))
        found = remembered(key, lambda: cluster(self.view, **settings, on_step=self._on_step))
        self.job.note(*found.notes)
        return found

    def mapping_ahead(self) -> AbstractContextManager[None]:
        """Inside, a quick map is laid out beside other work. Slower ones must show their progress."""
        if self.map_settings.get("method", "quick") != "quick":
            return nullcontext()
        return ahead(lambda study, job: replace(study, job=job).layout, self)

    @kept_property
    def layout(self) -> Layout:
        found = lay_out(self.view, self.spectrum, self.dim, self.job, seed=self.seed, **self.map_settings)
        self.job.note(*found.notes)
        return found
