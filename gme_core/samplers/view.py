"""`sample`: data seen through one sampler."""

from dataclasses import dataclass, replace
from typing import Any
from uuid import uuid4

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.graph import Graph
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError, checked_seed
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.base import Sampler
from gme_core.samplers.given import from_matrix
from gme_core.samplers.inputs import STANDARDIZE
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.sampled import Sampled
from gme_core.samplers.spec import format_spec, parse_spec


@dataclass(frozen=True)
class Recipe:
    """What it takes to put other data under the same view, small enough to send to another machine."""

    spec: str
    regularized: bool = True
    sampler: Sampler | None = None  # a worker may not have it registered


@dataclass(frozen=True, eq=False, repr=False)
class View:
    """The result of `sample`: data under one sampler.

    Attributes
    ----------
    spec : str
        The sampler and its parameters.
    operator : scipy.sparse.linalg.LinearOperator
        Q, with one row for each of `ids`.
    ids : ndarray of str
        The nodes that the sampler keeps. `nodes` are their positions in `data`.
    marginals : ndarray
        How often each node is drawn. They are uniform where Q has no probabilities.
    notes : tuple of str
        What was assumed, merged or left out up to this step.

    Examples
    --------
    >>> view = gme.sample(gme.load("karate"), "edge")
    >>> bool(abs(view.operator @ np.ones(34)).max() < 1e-12)
    True
    """

    spec: str
    operator: QOperator
    ids: np.ndarray
    marginals: np.ndarray
    notes: tuple[str, ...]
    data: Dataset
    nodes: np.ndarray
    has_probabilities: bool
    geometric: bool
    beyond_edges: bool
    is_signed: bool
    arcs: sparse.csr_array | None
    _maker: object  # tells apart matrices, and classes, that go by one name
    approximate: bool = False  # whether its spectra may stop short of exact
    regularized: bool = True  # whether balancing adds the mean marginal, which a neighbour graph does not need
    _unprepared: Dataset | None = None

    def __repr__(self) -> str:
        return f"<View of {self.data.name} under {self.spec}: Q is {len(self):,} × {len(self):,}>"

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def key(self) -> tuple[object, ...]:
        return self.data.digest, self.spec, self._maker, self.approximate, self.regularized

    @property
    def as_read(self) -> Dataset:
        """`data` in the user's own units, before an analysis prepared it."""
        return self.data if self._unprepared is None else self._unprepared

    @property
    def can_be_resampled(self) -> bool:
        """A given matrix fits this data alone."""
        return isinstance(self._maker, Sampler)

    @property
    def is_standardized(self) -> bool:
        return f"{STANDARDIZE.name}=true" in self.spec

    @property
    def recipe(self) -> Recipe:
        assert isinstance(self._maker, Sampler)
        return Recipe(self.spec, self.regularized, self._maker)

    @property
    def labels(self) -> pd.DataFrame:
        return self.data.labels.reindex(self.nodes).reset_index(drop=True)

    @property
    def names(self) -> np.ndarray:
        return self.data.names[self.nodes]

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {"marginal": self.marginals})


def default_sampler(data: Dataset) -> str:
    """The paper's starting point for this kind of data."""
    if isinstance(data, Graph):
        return "signed" if data.is_signed else "edge"
    return "pca"


def sample(data: Dataset, sampler: Any = None, *, seed: int = 0, on_step: OnStep = None) -> View:
    """Turn data into the matrix Q of one sampler.

    Parameters
    ----------
    data : Dataset
        The result of `load`.
    sampler : str or matrix, optional
        A spec string such as "walk:length=3", or a joint distribution or semi-metric in the order of `data.ids`.
        By default graphs take "edge", and points and distances take "pca".
    seed : int
        No built-in sampler draws by it.
    on_step : callable, optional
        Receives the progress. Raising from it stops the work.

    Returns
    -------
    View

    Examples
    --------
    >>> gme.sample(gme.load("karate"), "walk")
    <View of karate under walk:length=3: Q is 34 × 34>
    """
    if not isinstance(data, Dataset):
        raise InputError(f"sample() cannot take a {type(data).__name__}; pass it through gme.load() first.")
    checked_seed(seed)
    reporter = Reporter(on_step, list(data.notes))
    reporter.step("Building Q")
    maker: object
    if not (sparse.issparse(sampler) or pd.api.types.is_list_like(sampler)):
        chosen, values = parse_spec(default_sampler(data) if sampler is None else sampler, data.kind, reporter)
        if values.get(STANDARDIZE.name):
            reporter.note("Each column was standardized to the same spread.")
        elif STANDARDIZE.name in values and STANDARDIZE.advised(data):
            reporter.note("The columns differ widely in scale, so the widest decides; standardize=true evens them.")
        built, spec, maker = chosen.build(data, values, reporter), format_spec(chosen, values, data.kind), chosen
    else:
        built, spec, maker = from_matrix(data, sampler, reporter), "matrix", uuid4().int
    return _view_of(built, data, spec, maker, reporter)


def resampled(recipe: Recipe, data: Dataset, reporter: Reporter) -> View:
    """A null, a part or a disturbed copy under the same sampler. Its notes are of no interest."""
    own = Reporter(reporter.on_step)
    sampler, values = parse_spec(recipe.spec, data.kind, own, recipe.sampler)
    view = _view_of(sampler.build(data, values, own), data, recipe.spec, sampler, own)
    return replace(view, regularized=recipe.regularized)


def _view_of(built: Sampled, data: Dataset, spec: str, maker: object, reporter: Reporter) -> View:
    nodes = np.arange(len(data)) if built.nodes is None else built.nodes
    return View(
        spec=spec,
        operator=built.operator,
        ids=data.ids[nodes],
        marginals=np.full(len(nodes), 1 / len(nodes)) if built.marginals is None else built.marginals,
        notes=tuple(reporter.notes),
        data=data,
        nodes=nodes,
        has_probabilities=built.marginals is not None,
        geometric=built.geometric,
        beyond_edges=built.beyond_edges,
        is_signed=built.is_signed,
        arcs=data.arcs if built.arcs is None and isinstance(data, Graph) and data.directed else built.arcs,
        _maker=maker,
        approximate=built.is_approximate,
    )


def without_needless_regularization(view: View) -> View:
    """A neighbour graph has no twigs to damp, and regularizing would tie its eigenvectors to its densest spots."""
    return replace(view, regularized=isinstance(view.data, Graph) or view.geometric or not view.has_probabilities)


def cached_view(data: Dataset, spec: str, on_step: OnStep) -> View:
    maker = parse_spec(spec, data.kind, Reporter())[0]  # a name may be registered again
    return cached(("view", data.digest, spec, maker), lambda: sample(data, spec, on_step=on_step))


def checked_view(view: object, caller: str) -> View:
    if not isinstance(view, View):
        raise InputError(f"{caller}() cannot take a {type(view).__name__}; pass the result of gme.sample().")
    return view
