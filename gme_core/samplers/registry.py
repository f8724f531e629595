"""The samplers in this folder, found by importing it."""

import inspect
import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from gme_core.errors import InputError
from gme_core.phrases import quoted
from gme_core.samplers.base import Sampler


@cache
def all_samplers() -> dict[str, Sampler]:
    found = []
    for entry in pkgutil.iter_modules([str(Path(__file__).parent)]):
        module = import_module(f"{__package__}.{entry.name}")
        for _, member in inspect.getmembers(module, inspect.isclass):
            if issubclass(member, Sampler) and member.__module__ == module.__name__ and member is not Sampler:
                found.append(member())
    return {sampler.name: sampler for sampler in sorted(found, key=lambda sampler: sampler.position)}


def sampler_named(name: str) -> Sampler:
    for sampler in all_samplers().values():
        if name.strip().lower() in (sampler.name, *sampler.aliases):
            return sampler
    raise InputError(f"There is no sampler {quoted(name)}; use one of {', '.join(all_samplers())}.")
