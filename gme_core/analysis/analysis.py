"""`Analysis`: one data set under one set of settings. Each result is computed when it is first needed."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, fields, replace
from functools import wraps
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from gme_core.analysis import stages
from gme_core.analysis.cluster_names import cluster_names
from gme_core.analysis.editing import Editable, among_nodes
from gme_core.analysis.keeping import SET_ASIDE, held, saved_map
from gme_core.analysis.members import centrality_within
from gme_core.analysis.oddness import outlier_scores
from gme_core.analysis.outputs import Publishable
from gme_core.analysis.plans import Dimension, MapPlan, dimension_of, padded_dim_of, plan_clusters, regions_of
from gme_core.analysis.profiles import profiles_of
from gme_core.analysis.settings import Settings
from gme_core.analysis.verdict import kept_in_words, verdict
from gme_core.clustering.clustering import DEFAULT_THETA, Clustering, given_clustering
from gme_core.data.dataset import Dataset, node_frame, renamed_labels
from gme_core.data.groups import Grouping
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.noise_floor import noise_floor
from gme_core.evidence.regrouping import Plan, chance_modularity
from gme_core.evidence.spectrum import Spectrum
from gme_core.evidence.stability import Stability, stability_after_edits, stability_of
from gme_core.maps.layout import Layout, default_method
from gme_core.maps.quality import neighbors_kept, probes_of, recall_by_node
from gme_core.preparation.filters import filtered
from gme_core.runtime.cache import Cache, cached, cached_property, current_or_new_cache, key_of, switch_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import ahead, on_cluster
from gme_core.runtime.phrases import counted, examples
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import WINDOW, Eigensystem, checked_dim
from gme_core.spectral.embedding import Embedding, embedding_from

Result = TypeVar("Result")


def lazy(compute: Callable[[Any], Result]) -> cached_property[Result]:
    """An attribute that is computed when it is first read, with the analysis's cache and on its Dask cluster."""

    @wraps(compute)
    def within(analysis: "Analysis") -> Result:
        with switch_cache(analysis._cache), on_cluster(analysis.scheduler):
            return compute(analysis)

    return cached_property(within)


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Publishable, Editable):
    """The result of `analyze`. Each attribute is computed when it is first read.

    Attributes
    ----------
    data : Dataset
        What was analysed, without the nodes and edges that the settings leave out.
    prepared : Dataset
        The same as the sampler sees it, with the columns' scales or the edges' weights that the notes tell of.
    requested : Settings
        The settings as they were given.
    settings : Settings
        The same with every "auto" resolved. Given again, they reproduce the result.
    view : View
        The data under the sampler, with Q as `view.operator`.
    spectrum : Spectrum
        The eigenvalues and their noise floor.
    has_groups : bool
        Whether the data shows groups beyond chance.
    verdict : str
        The same in one sentence, with their number. It does not vouch for groups that you have edited.
    candidates : pandas.DataFrame
        The best division for each number of clusters: what proposed it, the test that it passed, and its recurrence.
    levels : tuple of Clustering
        Up to five clusterings that the evidence supports, coarse to fine. There are none without groups.
    embedding : Embedding
        What the map and the clusters start from. It is balanced wherever Q has probabilities.
    clusters : Clustering
        The clusters on show: the best supported level, or one cluster without groups, unless K or a method is named.
    chance_modularity : float
        What a search for as many clusters reaches on like data without groups.
    stability : Stability
        How often the clusters hold when the data is resampled.
    names : list of str
        One for each cluster, from its labels, its profile or its central members.
    profiles : pandas.DataFrame
        Up to 50 rows for each `cluster`, strongest first. `column` is a column, gene or word of yours, and `value` a
        label's category. `inside` and `outside` are its means, or its shares. `effect` runs from −1 to 1, and is
        above 0 where the cluster has more than the rest.
    outliers : ndarray
        A score for each node. A usual node has 1, and higher is odder.
    layout : Layout
        The map.
    neighbor_recall : float
        The share of a node's neighbours in the data (its edges, or its ten nearest points) that are its nearest on the
        map.
    notes : tuple of str
        What was assumed, merged or left out on the way.

    Examples
    --------
    >>> result = gme.analyze("six_clusters")
    >>> result.verdict, result.clusters.sizes.tolist()
    ('6 groups, well beyond chance.', [250, 250, 250, 250, 250, 250])
    """

    data: Dataset
    requested: Settings = field(default_factory=Settings)
    on_step: OnStep = None
    scheduler: str | None = None
    _cache: Cache = field(default_factory=current_or_new_cache)
    _unfiltered: Dataset | None = None
    _kept: Grouping | None = None  # the user's edits, or what a workspace held

    def __post_init__(self) -> None:
        whole = self.unfiltered
        with switch_cache(self._cache):
            object.__setattr__(self, "data", filtered(whole, self.requested.filters))
        object.__setattr__(self, "_unfiltered", whole)

    @property
    def unfiltered(self) -> Dataset:
        return self.data if self._unfiltered is None else self._unfiltered

    # The stages, in their order. Each reads only those before it.

    @lazy
    def prepared(self) -> Dataset:
        return stages.prepare(self.data, self.requested.transform, self.requested.weights, reporter=self.reporter())

    @lazy
    def spec(self) -> str:
        return stages.choose_sampler(self.prepared, self.requested.sampler)

    @lazy
    def view(self) -> View:
        view = stages.sample(self.prepared, self.spec, self.requested.exact, reporter=self.reporter())
        return replace(view, _unprepared=self.data)

    @lazy
    def eigensystem(self) -> Eigensystem:
        return stages.solve(self.view, self._named_dim or 0, reporter=self.reporter())

    @lazy
    def evidence(self) -> Evidence:
        return stages.judge(self.view, self.requested.seed, reporter=self.reporter())

    @lazy
    def _found(self) -> Clustering:
        return stages.cluster(self.view, self.evidence, self.plan, self.requested.seed, reporter=self.reporter())

    @lazy
    def clusters(self) -> Clustering:
        own = self._grouping
        if own is None or (not self._edited and np.array_equal(own.labels, self._found.labels)):
            return self._found
        return self.remembered("kept", lambda: given_clustering(self.view, own.labels, self.reporter()))

    @lazy
    def layout(self) -> Layout:
        return laid_out(self)

    def replace(self, **settings: Any) -> "Analysis":
        """A new analysis of the same data, which reuses whatever the change does not affect.

        Parameters
        ----------
        **settings
            Any fields of `Settings`. What was "auto" and is not named here stays so. Groups that you have edited stay
            too, unless `k`, `method` or `start` asks for others.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> gme.analyze("karate").replace(k=2).clusters.sizes.tolist()
        [17, 17]
        """
        names = [each.name for each in fields(Settings)]
        if unknown := [name for name in settings if name not in names]:
            raise InputError(f"There is no setting {examples(unknown)}; use one of {', '.join(names)}.")
        no_axes: dict[str, Any] = {"axes": None} if settings.get("map", "axes") != "axes" else {}
        return replace(self, requested=replace(self.requested, **no_axes | settings))

    def profile(self, ids: Iterable[object]) -> pd.DataFrame:
        """What sets any nodes apart from the rest.

        Parameters
        ----------
        ids : list
            Their ids.

        Returns
        -------
        pandas.DataFrame
            With the columns of `profiles`, but for `cluster`.

        Examples
        --------
        >>> gme.analyze("wine").profile(range(59))["column"].tolist()[:2]
        ['cultivar', 'proline']
        """
        if (is_outside := ~among_nodes(self.view.ids, ids)).all() or not is_outside.any():
            raise InputError("A profile sets some nodes against the rest; name at least one, and not all.")
        with switch_cache(self._cache):
            found = profiles_of(self.data, self.view.nodes, is_outside.astype(int))
        return found[found["cluster"] == 0].drop(columns="cluster")

    def to_frame(self) -> pd.DataFrame:
        """One row a node: its id, cluster, place on the map, margin and stability, and then the data's own labels.

        Once you have edited or restored the groups, `cluster_name` follows the stability.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> list(gme.analyze("karate").to_frame())[:4]
        ['node', 'cluster', 'x', 'y']
        """
        coordinates = dict(zip("xyz", self.layout.coordinates.T, strict=False))
        columns = {"cluster": self.clusters.labels} | coordinates
        columns |= {"margin": self.clusters.margins.round(4), "stability": self.stability.nodes.round(4)}
        if self._grouping is not None:
            columns["cluster_name"] = pd.array(np.array(self.names, object)[self.clusters.labels], dtype="str")
        ours = node_frame(self.view.ids, columns)
        return pd.concat([ours, renamed_labels(self.view.labels, set(ours.columns))], axis=1)

    def __repr__(self) -> str:
        settings, clusters = self.settings, self.clusters
        maker = "you" if self._edited else settings.method
        return (
            f"Analysis of {self.data.name}: {self.data.size_in_words()}\n"
            f"  {self.verdict}\n"
            f"  sampler   {settings.sampler}, in {counted(self.dim, 'dimension')}\n"
            f"  clusters  {len(clusters.sizes):,} by {maker}, modularity {clusters.modularity:z.3g}"
            f" against {self.chance_modularity:z.3g} by chance\n"
            f"  map       {settings.map}"
        )

    @cached_property
    def settings(self) -> Settings:
        named, chosen = self.requested, self.map
        return replace(
            named,
            sampler=self.view.spec,
            dim=self.dim,
            k=min(self.plan.count, len(self.view)),
            method=self.plan.method,
            map=chosen,
            axes=named.axes or ((1, 2) if chosen == "axes" else None),
        )

    @lazy
    def spectrum(self) -> Spectrum:
        floor = noise_floor(self.view, self.requested.seed, self.reporter())
        shown, beyond = np.split(self._window.values, [self._window.worth_showing])
        return Spectrum(shown, floor, bool((beyond > floor).any()))

    @property
    def has_groups(self) -> bool:
        return bool(self.evidence.levels)

    @lazy
    def verdict(self) -> str:
        if self._grouping is not None and self.clusters.method == "kept":
            return kept_in_words(len(self.names), len(self._edited))
        return verdict(self.view, self.evidence, reporter=self.reporter())

    @property
    def candidates(self) -> pd.DataFrame:
        return self.evidence.to_frame()

    @cached_property
    def levels(self) -> tuple[Clustering, ...]:
        plain = replace(self.requested, sampler=self.spec, dim="auto", method=None, start=None, theta=DEFAULT_THETA)
        return tuple(replace(self, requested=replace(plain, k=count))._found for count in self.evidence.counts)

    @lazy
    def dimension(self) -> Dimension:
        """The automatic one, with its reason."""
        return dimension_of(self.view, self._window, self.spectrum, self.evidence)

    @cached_property
    def dim(self) -> int:
        return self._named_dim or self.dimension.count

    @lazy
    def embedding(self) -> Embedding:
        return embedding_from(self.view, self.eigensystem, self.dim, self.dimension.is_gap, self.view.notes)

    @cached_property
    def features(self) -> np.ndarray:
        """The embedding as the map sees it, in which a node's neighbours are measured."""
        return features(self.view, self.eigensystem, self.dim, self._padded_dim)

    @lazy
    def plan(self) -> Plan:
        dim = None if self._named_dim is None or self.dim == self.dimension.count else self.dim
        return plan_clusters(self.view, self.evidence, self.requested, dim, self.reporter())

    @lazy
    def chance_modularity(self) -> float:
        return chance_modularity(self.view, self.plan, self.requested.seed, reporter=self.reporter())

    @lazy
    def stability(self) -> Stability:
        if self._edited:
            return stability_after_edits(self.evidence, self.clusters.labels, self._found.labels)
        return stability_of(self.evidence, self.clusters.labels)

    @lazy
    def profiles(self) -> pd.DataFrame:
        return profiles_of(self.data, self.view.nodes, self.clusters.labels).copy()

    @lazy
    def names(self) -> list[str]:
        given = [] if self._grouping is None else [group.name for group in self._grouping.groups]
        if given and all(given):
            return given
        found = self.clusters
        named = self.remembered(
            "names", lambda: cluster_names(self.view, found.labels, self._centrality, strays=found._strays)
        )
        free = [f"{name} ({number})" if name in given else name for number, name in enumerate(named)]
        return [own or name for own, name in zip(given, free, strict=True)] if given else free

    @lazy
    def outliers(self) -> np.ndarray:
        return outlier_scores(self.view, self.clusters.labels, lambda: self.features, self.reporter())

    @cached_property
    def _centrality(self) -> np.ndarray:
        return centrality_within(self.view, self.clusters, lambda: self.features)

    @property
    def map(self) -> str:
        return self.requested.map or default_method(self.view, self.dim)

    @lazy
    def neighbor_recall(self) -> float:
        shares = recall_of(self, are_probes_enough=True)
        return float(np.nanmean(shares)) if np.isfinite(shares).any() else 0.0

    @property
    def notes(self) -> tuple[str, ...]:
        reporter = Reporter(notes=list(self.view.notes))
        checked_dim(self.requested.dim, self.view, reporter)
        if self.view.approximate:
            reporter.note("On data this large the eigenvectors have about two digits, unless exact ones are asked for.")
        reporter.note(*self.clusters.notes, *self.layout.notes, *(self._grouping.notes if self._grouping else ()))
        if self._has_edits_aside:
            reporter.note(SET_ASIDE)
        return tuple(reporter.notes)

    def reporter(self) -> Reporter:
        return Reporter(self.on_step)

    def remembered(self, name: Hashable, compute: Callable[[], Result]) -> Result:
        """`compute()`, kept for every analysis of this data under the same settings."""
        with switch_cache(self._cache):
            settings = replace(self.requested, sampler=self.view.spec)
            return cached((name, type(self).__name__, self.view.key, settings, self._kept and self._kept.key), compute)

    def mapping_ahead(self) -> AbstractContextManager[None]:
        """Inside, a quick map is laid out beside other work. Slower ones must show their progress."""
        if self.map != "quick":
            return nullcontext()
        return ahead(lambda analysis, reporter: replace(analysis, on_step=reporter.on_step).layout, self)

    @lazy
    def _grouping(self) -> Grouping | None:
        return held(self._kept, self.requested, self.view)

    @property
    def _edited(self) -> list[int]:
        """The clusters whose members the user chose."""
        return [number for number, each in enumerate(self._grouping.groups if self._grouping else ()) if each.is_edited]

    @property
    def _has_edits_aside(self) -> bool:
        return self._kept is not None and self._kept.is_users and self._grouping is None

    @property
    def _named_dim(self) -> int | None:
        return checked_dim(self.requested.dim, self.view, Reporter())

    @lazy
    def _window(self) -> Eigensystem:
        """The eigenpairs that the evidence reads, which a larger dimension does not change."""
        is_wider = (self._named_dim or 0) > WINDOW
        return stages.solve(self.view, reporter=self.reporter()) if is_wider else self.eigensystem

    @property
    def _padded_dim(self) -> int:
        return padded_dim_of(self.view, self.map, self.dim)

    @property
    def _regions(self) -> np.ndarray | None:
        return regions_of(self.view, self.spectrum, self.evidence) if self.map == "quick" else None


def laid_out(
    analysis: Analysis, start: np.ndarray | None = None, on_picture: Callable[[np.ndarray], object] | None = None
) -> Layout:
    """The analysis's map. `start` and `on_picture` are as in `lay_out`."""
    named, reporter = analysis.requested, analysis.reporter()
    plan = MapPlan(analysis.map, named.axes or (1, 2), analysis.dim, analysis._padded_dim)
    if (saved := saved_map(analysis._kept, named, analysis.view)) is not None:
        share = analysis.remembered("saved map", lambda: neighbors_kept(analysis.features, saved, reporter))
        return Layout(
            analysis.view.ids, saved, plan.method, plan.dim, plan.axes if plan.method == "axes" else None, share, ()
        )
    arguments = analysis.view, analysis.eigensystem, plan, analysis._regions, start, named.seed
    return stages.draw_map(*arguments, reporter=reporter, on_picture=on_picture)


def recall_of(analysis: Analysis, are_probes_enough: bool = False) -> np.ndarray:
    """For each node, or for a few of them, the share of its neighbours that the map keeps."""
    view, coordinates = analysis.view, analysis.layout.coordinates
    probes = probes_of(len(view)) if are_probes_enough else None
    return cached(
        ("recall", analysis.eigensystem.key, analysis.dim, analysis._padded_dim, key_of(coordinates), probes is None),
        lambda: recall_by_node(view, analysis.features, coordinates, analysis.reporter(), probes),
    )
