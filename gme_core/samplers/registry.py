"""The samplers in this folder, those of installed packages, and those that a program registers."""

import inspect
import logging
import pkgutil
import re
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, TypeVar

from gme_core.data.dataset import Dataset
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.samplers.base import Sampler

ENTRY_POINTS = "gme_explorer.samplers"
CORE = ("edge", "walk", "exponential", "resistance", "pca")
SamplerClass = TypeVar("SamplerClass", bound=type[Sampler])
registered: dict[str, Sampler] = {}


@cache
def _built_in() -> dict[str, Sampler]:
    found = []
    for entry in pkgutil.iter_modules([str(Path(__file__).parent)]):
        module = import_module(f"{__package__}.{entry.name}")
        for _, member in inspect.getmembers(module, inspect.isclass):
            if issubclass(member, Sampler) and member.__module__ == module.__name__ and member is not Sampler:
                found.append(member())
    return {sampler.name: sampler for sampler in sorted(found, key=lambda sampler: sampler.position)}


@cache
def _installed() -> dict[str, Sampler]:
    found = []
    for entry in entry_points(group=ENTRY_POINTS):
        try:
            found.append(_checked(entry.load()))
        except Exception as error:  # another package's fault must not take the built-in samplers down
            logging.getLogger("gme").warning("The sampler %s could not be loaded: %s", entry.value, error)
    return {sampler.name: sampler for sampler in found}


def register(sampler: SamplerClass) -> SamplerClass:
    """Make a sampler available by its name. Registering a name again replaces the earlier class.

    Parameters
    ----------
    sampler : subclass of Sampler
        The class.

    Returns
    -------
    subclass of Sampler
        The same class, so that this serves as a decorator.

    Examples
    --------
    >>> @gme.register
    ... class Squared(gme.Sampler):
    ...     name = "squared"
    ...
    ...     def matrix(self, data):
    ...         return data.adjacency**2 / (data.adjacency**2).sum()
    >>> gme.analyze("les_miserables", "squared").view.spec
    'squared'
    """
    instance = _checked(sampler)
    registered[instance.name] = instance
    return sampler


def _checked(sampler: Any) -> Sampler:
    if not (inspect.isclass(sampler) and issubclass(sampler, Sampler)):
        raise InputError(f"{quoted(sampler)} is not a sampler; make it a subclass of gme.Sampler.")
    name = getattr(sampler, "name", None)
    taken = ["auto", *(word for each in _built_in().values() for word in (each.name, *each.aliases))]
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_-]*", name) or name in taken:
        raise InputError(f"A sampler cannot be named {name!r}; set `name` to a lower-case word that is not in use.")
    if sampler.matrix is Sampler.matrix and sampler.build is Sampler.build:
        raise InputError(f"The sampler {name} computes nothing; give it a method matrix(self, data).")
    sampler.title = sampler.title or name.capitalize()
    return sampler()


def all_samplers() -> dict[str, Sampler]:
    return _built_in() | _installed() | registered


def samplers_for(data: Dataset) -> dict[str, Sampler]:
    """The core five, then those that the data calls for."""
    return {name: sampler for name, sampler in all_samplers().items() if sampler.is_offered_for(data)}


def sampler_named(name: str) -> Sampler:
    for sampler in all_samplers().values():
        if name.strip().lower() in (sampler.name, *sampler.aliases):
            return sampler
    raise InputError(f"There is no sampler {quoted(name)}; use one of {', '.join(all_samplers())}.")
