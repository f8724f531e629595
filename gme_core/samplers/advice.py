"""A sampler's parameters, suited to the data. Its shape decides, never its labels."""

from gme_core.data.dataset import Dataset
from gme_core.samplers.parameters import Value
from gme_core.samplers.registry import sampler_named
from gme_core.samplers.spec import format_spec


def advised_spec(name: str, data: Dataset, **given: Value) -> str:
    sampler = sampler_named(name)
    values = {parameter.name: parameter.advised(data) for parameter in sampler.parameters_for(data.kind)}
    return format_spec(sampler, values | given, data.kind)
