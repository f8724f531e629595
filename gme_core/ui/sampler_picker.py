"""Widgets for a sampler, made from what the sampler declares."""

from typing import Any

import streamlit as st

from gme_core.samplers.advice import sampler_for
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.registry import all_samplers
from gme_core.samplers.spec import format_spec
from gme_core.ui.data_picker import Shown


def pick_sampler(shown: Shown) -> str:
    """The spec string that the widgets spell."""
    data, samplers = shown.data, all_samplers()
    opening = shown.entry.sampler or sampler_for("map", data)
    name = st.selectbox(
        "**2 · Sampler**",
        list(samplers),
        index=list(samplers).index(opening),
        format_func=lambda name: samplers[name].title,
        key=f"{shown.scope}/sampler",
        help="A viewpoint: a way to draw pairs of nodes. Pairs drawn more often than chance end up close.",
        persist_state="session",
    )
    sampler = samplers[name]
    st.caption(sampler.summary)
    starting = {parameter.name: parameter.advised(data) for parameter in sampler.parameters_for(data.kind)}

    in_view, folded = st.container(), st.expander("Formula and options")
    folded.latex(sampler.formula)
    folded.caption(sampler.symbols)
    values = {}
    for parameter in sampler.parameters_for(data.kind):
        # What the app changed for this data stays in view.
        with folded if parameter.rare and starting[parameter.name] == parameter.default else in_view:
            values[parameter.name] = _widget(parameter, starting[parameter.name], f"{shown.scope}/{parameter.name}")
    return format_spec(sampler, values, data.kind)


def _widget(parameter: Parameter, starting: Value, key: str) -> Value:
    settings: dict[str, Any] = {"key": key, "help": parameter.help, "persist_state": "session"}
    if isinstance(starting, bool):
        return st.toggle(parameter.label, starting, **settings)
    if isinstance(starting, str):
        return st.selectbox(parameter.label, parameter.options, parameter.options.index(starting), **settings)
    return st.select_slider(parameter.label, parameter.options, starting, format_func=spelled, **settings)
