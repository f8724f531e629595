"""GME Explorer: a sampler turns data into one matrix Q; Q gives a spectrum, an embedding, clusters and classes.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gme_core.runtime.errors import InputError

if TYPE_CHECKING:
    from gme_core.classification.classify import classify
    from gme_core.cli.launching import launch
    from gme_core.clustering.cluster import cluster
    from gme_core.io.load import load
    from gme_core.maps.layout import layout
    from gme_core.samplers.base import Sampler
    from gme_core.samplers.parameters import Parameter
    from gme_core.samplers.registry import register
    from gme_core.samplers.view import sample
    from gme_core.spectral.embedding import embed
    from gme_core.spectral.estimator import ModularityEmbedding

__all__ = [
    "InputError",
    "ModularityEmbedding",
    "Parameter",
    "Sampler",
    "classify",
    "cluster",
    "embed",
    "launch",
    "layout",
    "load",
    "register",
    "sample",
]

# Imported on first use, so that `gme --help` does not wait for numpy and pandas.
_HOMES = {
    "load": "gme_core.io.load",
    "sample": "gme_core.samplers.view",
    "embed": "gme_core.spectral.embedding",
    "cluster": "gme_core.clustering.cluster",
    "layout": "gme_core.maps.layout",
    "classify": "gme_core.classification.classify",
    "ModularityEmbedding": "gme_core.spectral.estimator",
    "Sampler": "gme_core.samplers.base",
    "Parameter": "gme_core.samplers.parameters",
    "register": "gme_core.samplers.registry",
    "launch": "gme_core.cli.launching",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gme_core' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
