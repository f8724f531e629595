"""Explore's live sliders. The browser moves them by itself, and tells the server which settings it has come to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.ui.sketches import sketch_address
from gme_core.ui.state.choices import Choice, change
from gme_core.ui.state.setting_choices import SettingChoices
from gme_core.ui.state.visitor import visitor
from gme_core.ui.viewer import channel, pane
from gme_core.viewer.frame import Fields
from gme_core.viewer.packing import key_of
from gme_core.viewer.sliders import SAMPLER, STEERED, SliderState, parameter_slider, stops_around

MAP_ID = "explore"


@dataclass
class ParameterSliders:
    """Draws a sampler's sliders, and remembers them by their names in `SliderState.values`."""

    drawn: dict[str, tuple[Parameter, Choice, list[Fields]]] = field(default_factory=dict)

    def __call__(self, parameter: Parameter, choice: Choice) -> Value:
        fields = parameter_slider(parameter, stops_around(parameter, choice.value))
        self.drawn[fields["name"]] = parameter, choice, fields["stops"]
        slider(**fields)
        return choice.value

    def spec(self, opening: str, kind: str) -> str:
        """`opening` is the spec as the sliders were drawn. They may have moved since."""
        sampler, values = parse_spec(opening, kind, Reporter())
        moved = {parameter.name: choice.value for parameter, choice, _ in self.drawn.values()}
        return format_spec(sampler, values | moved, kind)


def slider(name: str, label: str, help: str, **options: Any) -> None:
    pane("slider", MAP_ID, f"slider-{name}", name=name, label=label, help=help, **options)


class SliderController:
    """Turns states of the sliders into analyses. That needs no session, so it works ahead of the visitor too."""

    def __init__(self, base: Analysis, spec: str, sliders: ParameterSliders, choices: SettingChoices) -> None:
        self._base, self._choices, self._sliders = base, choices, sliders.drawn
        self._values, self._axes = choices.values(), tuple(choice.value for choice in choices.axes)
        self._sampler, self._parameters = parse_spec(spec, base.data.kind, Reporter())
        self._steered: dict[str, tuple[Choice, Callable[[str], Any]]] = {
            name: (choice, parameter.parse) for name, (parameter, choice, _) in sliders.drawn.items()
        } | {name: (choices[name], choices.parsers[name]) for name in STEERED}
        everything = self._values | {SAMPLER + name: value for name, value in self._parameters.items()}
        fixed = {name: value for name, value in everything.items() if name not in self._steered}
        self.slider_state = SliderState(
            key_of(base.data.digest, self._sampler.name, fixed, self._axes, choices.preparing),
            {name: spelled(everything[name]) for name in self._steered},
        )

    def connect(self) -> None:
        state = {"run": visitor().run, "context": self.slider_state.context, "values": self.slider_state.values}
        channel("settings", state | {"sketches": sketch_address()}, self._hear)

    def allow_interruption(self) -> None:
        """Outside the fragment of `connect`."""
        channel("interruption", {}, self._hear, speaks_for="settings")

    def _hear(self, message: dict[str, Any]) -> None:
        moved = {self._steered[name][0]: self._steered[name][1](text) for name, text in message["change"].items()}
        change(
            {each.key: None if value == each.default else value for each, value in moved.items()}, message["gesture"]
        )
        st.session_state["moved"] = "level" if len(moved) > 1 else next(iter(message["change"]), None)

    def analysis(self, state: SliderState, on_step: OnStep) -> Analysis:
        """Without the axes, since knowing whether the map has any may take the whole analysis."""
        values = {name: self._steered[name][1](text) for name, text in state.values.items()}
        parameters = {name.removeprefix(SAMPLER): values.pop(name) for name in self._sliders}
        spec = format_spec(self._sampler, self._parameters | parameters, self._base.data.kind)
        return replace(self._base, requested=self._choices.settings(spec, self._values | values), on_step=on_step)

    def with_axes(self, analysis: Analysis) -> Analysis:
        if self._axes == (1, 2) or analysis.map != "axes":
            return analysis
        most = max(analysis.eigensystem.worth_showing, 2)
        return analysis.replace(
            axes=tuple(axis if axis <= most else own for own, axis in enumerate(self._axes, start=1))
        )

    def neighbors(self, ranges: dict[str, Fields]) -> list[tuple[str, SliderState]]:
        """The states that a slider may reach next, likeliest first, each with the name of that slider."""
        own_ranges = {
            name: {"stops": stops, "at": [stop["text"] for stop in stops].index(self.slider_state.values[name])}
            for name, (*_, stops) in self._sliders.items()
        }
        ranges = own_ranges | dict(sorted(ranges.items(), reverse=True))
        last = moved if (moved := st.session_state.get("moved")) in ranges else next(iter(ranges))
        # The hand tends to stay on its slider, so a step of another counts as three of that one.
        ranked = [
            (steps if name == last else 3 * steps, name, self.slider_state.moved(stop["change"]))
            for name, own in ranges.items()
            for steps, stop in _outwards(own["stops"], own["at"])
            if name == last or steps == 1
        ]
        return [(name, state) for _, name, state in sorted(ranked, key=lambda each: each[0])]


def _outwards(stops: list[Fields], at: int) -> Iterator[tuple[int, Fields]]:
    for steps, pair in enumerate(zip_longest(stops[at + 1 :], stops[:at][::-1]), start=1):
        yield from ((steps, stop) for stop in pair if stop is not None)
