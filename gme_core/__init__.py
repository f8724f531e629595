"""GME Explorer: a sampler turns data into one matrix Q; Q gives a spectrum, an embedding, clusters and classes.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gme_core.runtime.cache_folders import provide_cache_folders
from gme_core.runtime.errors import InputError

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis
    from gme_core.analysis.analyze import analyze
    from gme_core.analysis.cluster import cluster
    from gme_core.analysis.clusterer import ModularityClustering
    from gme_core.analysis.comparison import Comparison, compare
    from gme_core.analysis.embed import embed
    from gme_core.analysis.embedder import ModularityEmbedding
    from gme_core.analysis.settings import Settings
    from gme_core.analysis.sweep import Sweep, sweep
    from gme_core.analysis.workspaces import restore
    from gme_core.classification.classify import Classification, classify
    from gme_core.classification.evaluation import Evaluation, evaluate
    from gme_core.cli.launching import launch
    from gme_core.clustering.clustering import Clustering
    from gme_core.data.dataset import Dataset
    from gme_core.evidence.spectrum import Spectrum
    from gme_core.evidence.stability import Stability
    from gme_core.io.load import load
    from gme_core.maps.layout import Layout, layout
    from gme_core.samplers.base import Sampler
    from gme_core.samplers.parameters import Parameter
    from gme_core.samplers.registry import register
    from gme_core.samplers.view import View, sample
    from gme_core.spectral.embedding import Embedding

__all__ = [
    "Analysis",
    "Classification",
    "Clustering",
    "Comparison",
    "Dataset",
    "Embedding",
    "Evaluation",
    "InputError",
    "Layout",
    "ModularityClustering",
    "ModularityEmbedding",
    "Parameter",
    "Sampler",
    "Settings",
    "Spectrum",
    "Stability",
    "Sweep",
    "View",
    "analyze",
    "classify",
    "cluster",
    "compare",
    "embed",
    "evaluate",
    "launch",
    "layout",
    "load",
    "register",
    "restore",
    "sample",
    "sweep",
]

# Imported on first use, so that `gme --help` does not wait for numpy and pandas.
_HOMES = {
    "Analysis": "analysis.analysis",
    "Classification": "classification.classify",
    "Clustering": "clustering.clustering",
    "Comparison": "analysis.comparison",
    "Dataset": "data.dataset",
    "Embedding": "spectral.embedding",
    "Evaluation": "classification.evaluation",
    "Layout": "maps.layout",
    "ModularityClustering": "analysis.clusterer",
    "ModularityEmbedding": "analysis.embedder",
    "Parameter": "samplers.parameters",
    "Sampler": "samplers.base",
    "Settings": "analysis.settings",
    "Spectrum": "evidence.spectrum",
    "Stability": "evidence.stability",
    "Sweep": "analysis.sweep",
    "View": "samplers.view",
    "analyze": "analysis.analyze",
    "classify": "classification.classify",
    "cluster": "analysis.cluster",
    "compare": "analysis.comparison",
    "embed": "analysis.embed",
    "evaluate": "classification.evaluation",
    "launch": "cli.launching",
    "layout": "maps.layout",
    "load": "io.load",
    "register": "samplers.registry",
    "restore": "analysis.workspaces",
    "sample": "samplers.view",
    "sweep": "analysis.sweep",
}

provide_cache_folders()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gme_core' has no attribute {name!r}")
    return getattr(import_module(f"gme_core.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
