"""Everything that decides an analysis, but for the data. Cache keys, links, flags and generated code derive from it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal

import numpy as np
from pandas.api.types import is_list_like

from gme_core.clustering.clustering import DEFAULT_THETA, STARTS, checked_theta
from gme_core.clustering.clustering import METHODS as CLUSTER_METHODS
from gme_core.maps.layout import METHODS as FLAT_MAPS
from gme_core.preparation.columns import TRANSFORMS
from gme_core.preparation.filters import Filters
from gme_core.preparation.weights import WEIGHTS
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number
from gme_core.samplers.inputs import STANDARDIZE

PREPARING = ("transform", "weights", "leave_out", "min_weight", "min_degree", "largest_component")
MAPS = (*FLAT_MAPS, "3d")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The settings of an analysis. "auto" and None leave a choice to the data.

    Parameters
    ----------
    sampler : str
        A spec string such as "walk:length=3", or "auto".
    dim : int or "auto"
        How many eigenvectors the map and the clusters start from.
    k : int or "auto"
        The largest number of clusters, or under the method "normalized" their exact number.
    method : {"softmax", "unfold", "normalized"}, optional
        How the clusters are found.
    start : {"spectral", "random", "unfold"}, optional
        Where softmax begins. By default it takes the start that suits the data.
    theta : float
        The inverse temperature of softmax.
    map : {"quick", "axes", "tsne", "umap", "3d"}, optional
        How the embedding is flattened.
    axes : (int, int), optional
        The two eigenvectors to plot, counted from 1. This implies the map "axes".
    exact : bool
        From 20,000 nodes, and sooner under "exponential", the eigenvectors have about two digits unless this is True.
    seed : int
        Fixes every random choice.
    transform : str, or dict of str, optional
        For a table: "raw", "scale", "log" or "omit" for the columns that the dict names, or one word for all. The
        others get what suits their values. It is kept as texts, such as ("Income=log",).
    weights : {"raw", "log", "relative", "none"}, optional
        How a graph's weights count. By default they are raw, unless one is over 20 times the median.
    leave_out : sequence of str
        The ids of nodes to do without.
    min_weight : float
        Lighter edges are left out, and with them the nodes that have no other.
    min_degree : int
        Nodes with fewer neighbours are left out, again and again until none has.
    largest_component : bool
        Whether only the largest connected part of a graph is kept.

    Examples
    --------
    >>> gme.Settings(k=4).to_dict()
    {'k': 4}
    >>> gme.analyze("six_clusters").settings.dim
    5
    """

    sampler: str = "auto"
    dim: int | Literal["auto"] = "auto"
    k: int | Literal["auto"] = "auto"
    method: str | None = None
    start: str | None = None
    theta: float = DEFAULT_THETA
    map: str | None = None
    axes: tuple[int, int] | None = None
    exact: bool = False
    seed: int = 0
    transform: Any = ()
    weights: str | None = None
    leave_out: Any = ()
    min_weight: float = 0.0
    min_degree: int = 0
    largest_component: bool = False

    def __post_init__(self) -> None:
        if self.sampler is not None and not isinstance(self.sampler, str):
            raise InputError("An analysis names its sampler by text, as in 'walk:length=3'; register a class for more.")
        for name in ("exact", "largest_component"):
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} cannot be {getattr(self, name)!r}; use True or False.")
        if not isinstance(self.min_weight, Real) or not 0 <= float(self.min_weight) < np.inf:
            raise InputError(f"The least weight cannot be {self.min_weight!r}; use 0 or a positive number.")
        # Before analyses prepared their data, this was the way to ask for the columns as they are.
        is_raw = not self.transform and f"{STANDARDIZE.name}=false" in (self.sampler or "").lower()
        checked: dict[str, Any] = {
            "sampler": "auto" if self.sampler is None or self.sampler.strip().lower() == "auto" else self.sampler,
            "dim": _number_or_auto(self.dim, "The dimension"),
            "k": _number_or_auto(self.k, "K"),
            "method": _word_or_none(self.method, CLUSTER_METHODS, "clustering method"),
            "start": _word_or_none(self.start, STARTS, "start"),
            "theta": checked_theta(self.theta),
            "map": _word_or_none(self.map, MAPS, "map method"),
            "exact": bool(self.exact),
            "seed": checked_seed(self.seed),
            "transform": _transform("raw" if is_raw else self.transform),
            "weights": _word_or_none(self.weights, WEIGHTS, "way to count weights"),
            "leave_out": tuple(dict.fromkeys(map(str, _listed(self.leave_out)))),
            "min_weight": float(self.min_weight),
            "min_degree": whole_number(self.min_degree, "The least degree", 0),
            "largest_component": bool(self.largest_component),
        }
        if self.axes is not None:
            if checked["map"] not in (None, "axes") or np.shape(self.axes) != (2,):
                raise InputError("axes takes two numbers, and goes with the map 'axes' only; leave one of them out.")
            checked |= {"map": "axes", "axes": tuple(whole_number(axis, "An axis", 1) for axis in self.axes)}
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def filters(self) -> Filters:
        return Filters(self.leave_out, self.min_weight, self.min_degree, self.largest_component)

    def to_dict(self) -> dict[str, Any]:
        """The settings that differ from their defaults, as keyword arguments for `analyze`."""
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name)) != each.default}


def _listed(value: Any) -> list[Any]:
    return [] if value is None else list(value) if is_list_like(value) else [value]


def _transform(value: Any) -> tuple[str, ...]:
    entries = [f"{name}={how}" for name, how in value.items()] if isinstance(value, Mapping) else _listed(value)
    named = dict(str(entry).rpartition("=")[::2] for entry in entries)
    checked = {name: one_of(how, TRANSFORMS, "transform") for name, how in named.items() if how != "auto"}
    return tuple(f"{name}={how}" if name else how for name, how in sorted(checked.items()))


def _number_or_auto(value: object, what: str) -> int | str:
    return "auto" if isinstance(value, str) and value == "auto" else whole_number(value, what, 1, ', or "auto"')


def _word_or_none(value: object, choices: tuple[str, ...], what: str) -> str | None:
    return None if value is None or (isinstance(value, str) and value == "auto") else one_of(value, choices, what)
