"""Everything that decides an analysis, but for the data. Cache keys, links, flags and generated code derive from it."""

from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np

from gme_core.clustering.clustering import DEFAULT_THETA, STARTS, checked_theta
from gme_core.clustering.clustering import METHODS as CLUSTER_METHODS
from gme_core.maps.layout import METHODS as FLAT_MAPS
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number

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

    def __post_init__(self) -> None:
        if self.sampler is not None and not isinstance(self.sampler, str):
            raise InputError("An analysis names its sampler by text, as in 'walk:length=3'; register a class for more.")
        if not isinstance(self.exact, bool | np.bool_):
            raise InputError(f"exact cannot be {self.exact!r}; use True or False.")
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
        }
        if self.axes is not None:
            if checked["map"] not in (None, "axes") or np.shape(self.axes) != (2,):
                raise InputError("axes takes two numbers, and goes with the map 'axes' only; leave one of them out.")
            checked |= {"map": "axes", "axes": tuple(whole_number(axis, "An axis", 1) for axis in self.axes)}
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def to_dict(self) -> dict[str, Any]:
        """The settings that differ from their defaults, as keyword arguments for `analyze`."""
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name)) != each.default}


def _number_or_auto(value: object, what: str) -> int | str:
    return "auto" if isinstance(value, str) and value == "auto" else whole_number(value, what, 1, ', or "auto"')


def _word_or_none(value: object, choices: tuple[str, ...], what: str) -> str | None:
    return None if value is None or (isinstance(value, str) and value == "auto") else one_of(value, choices, what)
