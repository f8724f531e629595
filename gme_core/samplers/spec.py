"""Spec strings such as `walk:length=3`, which name a sampler and its parameters."""

from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.parameters import Value, spelled
from gme_core.samplers.registry import sampler_named


def parse_spec(
    spec: str, kind: str, reporter: Reporter, sampler: Sampler | None = None
) -> tuple[Sampler, dict[str, Value]]:
    """The sampler, and a value for each of its parameters that applies to this kind of data."""
    if not isinstance(spec, str):
        raise InputError(f"A sampler is named by text, not by {quoted(spec)}; write it as 'walk:length=3'.")
    name, _, settings = spec.partition(":")
    sampler = sampler or sampler_named(name)
    applicable = {parameter.name: parameter for parameter in sampler.parameters_for(kind)}
    known = {parameter.name: parameter for parameter in sampler.parameters} | applicable
    given: dict[str, Value] = {}
    for setting in filter(str.strip, settings.split(",")):
        key, equals, text = setting.partition("=")
        key = key.strip().lower()
        if key not in known:
            remedy = f"use one of {', '.join(known)}" if known else "leave it out"
            raise InputError(f"The sampler {sampler.name} has no parameter {quoted(key)}; {remedy}.")
        if not equals or key in given:
            raise InputError(f"The parameter {key} needs exactly one value; write it once, as {key}=VALUE.")
        given[key] = known[key].parse(text)
        if key not in applicable:
            reporter.note(f"{key} was ignored: it applies to {' and '.join(known[key].kinds)} only.")
    return sampler, {key: given.get(key, parameter.default) for key, parameter in applicable.items()}


def format_spec(sampler: Sampler, values: Values, kind: str) -> str:
    """Rare parameters appear only where they differ from their default."""
    settings = [
        f"{parameter.name}={spelled(values[parameter.name])}"
        for parameter in sampler.parameters_for(kind)
        if not parameter.rare or values[parameter.name] != parameter.default
    ]
    return sampler.name + (":" + ",".join(settings) if settings else "")
