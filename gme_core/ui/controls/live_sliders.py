"""A sampler's parameters as the viewer's sliders, which the browser moves by itself."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from gme_core.samplers.parameters import Parameter, Value
from gme_core.ui.live_maps import Steered
from gme_core.ui.state.choices import Choice
from gme_core.ui.viewer import pane
from gme_core.viewer.sliders import SAMPLER, parameter_slider, stops_around

MAP_ID = "explore"


@dataclass
class ParameterSliders:
    """Draws them, in `place` if there is one, and remembers them."""

    map_id: str = MAP_ID
    place: Any = None
    drawn: dict[Parameter, Choice] = field(default_factory=dict)

    def __call__(self, parameter: Parameter, choice: Choice) -> Value:
        self.drawn[parameter] = choice
        with self.place or st.container():
            slider(**parameter_slider(parameter, stops_around(parameter, choice.value)), map_id=self.map_id)
        return choice.value

    @property
    def steered(self) -> Steered:
        return {SAMPLER + parameter.name: (choice, parameter.parse) for parameter, choice in self.drawn.items()}


def slider(name: str, label: str, help: str, map_id: str = MAP_ID, **options: Any) -> None:
    key = f"slider-{name}" if map_id == MAP_ID else f"slider-{name}-{map_id}"
    pane("slider", map_id, key, name=name, label=label, help=help, **options)
