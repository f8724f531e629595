"""One data set under one sampler. Each result is computed when a command, or its output file, first needs it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

import gme_core as gme
from gme_core.clustering.cluster import Clustering
from gme_core.export.results import Results
from gme_core.figures.colouring import by_cluster
from gme_core.figures.map import drawn_edges, map_figure
from gme_core.maps.layout import Layout, lay_out
from gme_core.progress import Job
from gme_core.samplers.view import View
from gme_core.spectral.embedding import Embedding, checked_dim, cut_warnings, gap_in_words, working_spectrum


@dataclass
class Study:
    """`settings` holds keyword arguments for the step that the command is named after."""

    view: View
    dim: Any
    seed: int
    job: Job
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)

    @cached_property
    def embedding(self) -> Embedding:
        settings = self.settings.get("embed", {"balance": self.view.has_probabilities})
        found = gme.embed(self.view, self.dim, seed=self.seed, on_step=self.job.on_step, **settings)
        self.job.notes += found.notes
        return found

    @cached_property
    def clustering(self) -> Clustering:
        settings = self.settings.get("cluster", {})
        found = gme.cluster(self.view, dim=self.dim, seed=self.seed, on_step=self.job.on_step, **settings)
        self.job.notes += found.notes
        return found

    @cached_property
    def layout(self) -> Layout:
        dim = checked_dim(self.dim, self.view, self.job)
        spectrum = working_spectrum(self.view, self.job, dim or 0)
        if dim is None:
            dim = spectrum.gap.dim
            self.job.note(gap_in_words(spectrum.gap))
        settings: dict[str, Any] = {"method": None} | self.settings.get("map", {})
        found = lay_out(self.view, spectrum, dim, seed=self.seed, job=self.job, **settings)
        self.job.notes += [*cut_warnings(spectrum.values, dim), *found.notes]
        return found

    def results(self, table: pd.DataFrame, raw: bool) -> Results:
        def figure() -> Any:
            labels = self.clustering.labels
            return map_figure(self.view, self.layout, by_cluster(labels), labels, drawn_edges(self.view)[0])

        return Results(
            self.view,
            table,
            lambda: self.embedding.vectors,
            lambda: self.layout,
            lambda: self.clustering,
            figure,
            raw=raw,
        )
