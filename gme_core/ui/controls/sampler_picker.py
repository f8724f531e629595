"""Widgets for a sampler, made from what the sampler declares."""

from collections.abc import Callable, Collection, Sequence

import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler
from gme_core.samplers.inputs import NEIGHBORS, STANDARDIZE
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.registry import all_samplers, samplers_for
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice
from gme_core.viewer.sliders import stops_around

SAMPLER_HELP = (
    "A sampler is a way to draw pairs of nodes. Pairs drawn more often than chance end up close. "
    "More appear for a graph with direction, attributes, negative weights or two kinds of node."
)


Slider = Callable[[Parameter, Choice], Value]


def pick_spec(prefix: str, data: Dataset, opening: str, label: str, slider: Slider | None = None) -> str:
    """A sampler and its parameters, as part of the link. `slider` draws the numbers that are not folded away."""
    follow_specs([prefix], data)
    spec = pick_parameters(prefix, pick_sampler(prefix, data, opening, label), data, opening, slider=slider)
    links.write_parameter("sampler", spec)
    return spec


def follow_specs(prefixes: Sequence[str], data: Dataset) -> int:
    """Gives the link's samplers, if one is being followed, to the pickers of `prefixes`. Returns how many it named."""

    def offered(spec: str) -> str:
        if parse_spec(spec, data.kind, Reporter())[0].name not in samplers_for(data):
            raise KeyError(spec)
        return spec

    specs = links.read_parameter("sampler", offered)[: len(prefixes)]
    for prefix, spec in zip(prefixes, specs, strict=False):
        for key, value in _settings(prefix, spec, data.kind).items():
            Choice(key).adopt(value)
    return len(specs)


def pick_sampler(prefix: str, data: Dataset, opening: str, label: str, names: Collection[str] = ()) -> Sampler:
    """`opening` is the spec to start with, and `names` may narrow the choice."""
    samplers, choice = all_samplers(), Choice(f"{prefix}/sampler", opening.partition(":")[0])
    options = choice.among(dict.fromkeys([*(names or samplers_for(data)), choice.default]))
    return samplers[st.selectbox(label, format_func=lambda name: samplers[name].title, help=SAMPLER_HELP, **options)]


def pick_parameters(
    prefix: str,
    sampler: Sampler,
    data: Dataset,
    opening: str,
    *,
    fold: bool = True,
    without: str = "",
    slider: Slider | None = None,
) -> str:
    """The spec string that the widgets spell. Rare parameters and the formula go in a fold."""
    parameters = sampler.parameters_for(data.kind)
    opening_sampler, starting = parse_spec(opening, data.kind, Reporter())
    if opening_sampler is not sampler or ":" not in opening:
        starting = {parameter.name: parameter.advised(data) for parameter in parameters}

    st.caption(sampler.summary)
    in_view, folded = st.container(), st.expander("Formula and options") if fold else st.container()
    if sampler.formula:
        folded.latex(sampler.formula)
        folded.caption(sampler.symbols)
    for parameter in parameters:
        if parameter.name != without:
            # What the app changed for this data stays in view.
            choice = Choice(_key(prefix, sampler, parameter.name), starting[parameter.name])
            if parameter is STANDARDIZE and isinstance(data, Points) and data.is_prepared and not choice.value:
                continue  # the columns' scales are set under Prepare; only an older link turns this on
            is_folded = parameter.rare and choice.default == parameter.default
            is_number = not isinstance(parameter.default, bool | str)
            with folded if is_folded else in_view:
                starting[parameter.name] = (slider if slider and is_number and not is_folded else _widget)(
                    parameter, choice
                )
    return format_spec(sampler, starting, data.kind)


def _settings(prefix: str, spec: str, kind: str) -> dict[str, Value]:
    sampler, values = parse_spec(spec, kind, Reporter())
    return {f"{prefix}/sampler": sampler.name} | {_key(prefix, sampler, name): value for name, value in values.items()}


def _key(prefix: str, sampler: Sampler, parameter: str) -> str:
    """How points become a graph carries over from one sampler to the next."""
    return (
        f"{prefix}/{parameter}"
        if parameter in (NEIGHBORS.name, STANDARDIZE.name)
        else f"{prefix}/{sampler.name}/{parameter}"
    )


def short_name(spec: str, kind: str) -> str:
    """The sampler's title and its main settings, as in "Random walk 3" or "PageRank (damping 0.85, length 1)"."""
    sampler, values = parse_spec(spec, kind, Reporter())
    told = [
        each.name
        for each in sampler.parameters_for(kind)
        if each not in (NEIGHBORS, STANDARDIZE)
        and (values[each.name] != each.default or not (each.rare or isinstance(each.default, str)))
    ]
    if len(told) == 1 and not isinstance(values[told[0]], str | bool):
        return f"{sampler.title} {spelled(values[told[0]])}"
    settings = ", ".join(name if values[name] is True else f"{name} {spelled(values[name])}" for name in told)
    return f"{sampler.title} ({settings})" if told else sampler.title


def _widget(parameter: Parameter, choice: Choice) -> Value:
    if isinstance(parameter.default, bool):
        return st.toggle(parameter.label, help=parameter.help, **choice.bound())
    if isinstance(parameter.default, str):
        return st.selectbox(parameter.label, help=parameter.help, **choice.among(parameter.options))
    stops = stops_around(parameter, choice.value)
    return st.select_slider(parameter.label, format_func=spelled, help=parameter.help, **choice.among(stops))
