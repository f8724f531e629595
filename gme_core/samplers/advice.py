"""Which sampler and settings to use when the user names none. The data's shape decides, never its labels."""

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.samplers.parameters import Value
from gme_core.samplers.registry import sampler_named
from gme_core.samplers.spec import format_spec

_MIN_FOR_NEIGHBORS = 60


def sampler_for(task: str, data: Dataset) -> str:
    """`task` is "map", "cluster", or "classes" for the map of a classification."""
    if task == "classes":
        return "signed" if isinstance(data, Graph) and data.is_signed else sampler_for("map", data)
    if isinstance(data, Graph):
        # Walks smooth a map; `edge` gives the modularity that other tools report.
        return "walk" if task == "map" else "edge"
    already_flat = isinstance(data, Points) and len(data.features) <= 3
    if task == "map" and (already_flat or len(data) < _MIN_FOR_NEIGHBORS):
        return "pca"
    return "exponential" if len(data) < _MIN_FOR_NEIGHBORS else "walk"


def advised_spec(name: str, data: Dataset, **given: Value) -> str:
    sampler = sampler_named(name)
    values = {parameter.name: parameter.advised(data) for parameter in sampler.parameters_for(data.kind)}
    return format_spec(sampler, values | given, data.kind)
