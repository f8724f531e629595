"""The frames that a saved page holds: some stops of the sampler's slider, and every level at each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.errors import InputError
from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.viewer.appearance import Appearance, appearance_after
from gme_core.viewer.colorings import coloring_of
from gme_core.viewer.frame import Fields, Frame
from gme_core.viewer.nodes import keys_sent
from gme_core.viewer.panel import Panel
from gme_core.viewer.scene import findings_attachment
from gme_core.viewer.sliders import LEVEL, SAMPLER, SliderState, parameter_slider, stops_around

# A stop costs time and room by its nodes, and a small one about as much time as this many.
_NODES_IN_ALL, _LEAST_COST, _MAX_FOR_THREE = 50_000, 1500, 100_000
_SLOW_MAP = 10  # times the cost of the quick one


class Stops:
    """`frames` begin with the opening one, and `findings` has an attachment for each, by its key.

    `sharers` panels share the page, and `color` is the colouring on show.
    """

    def __init__(self, panel: Panel, sharers: int, color: str) -> None:
        self._panel, self._color = panel, color
        self.findings: dict[str, bytes] = {}
        self.frames = list(self._levels(panel.opening, panel.analysis, panel.appearance))
        self.sliders: list[Fields] = []
        self.remark = ""
        if panel.parameters:
            self._add_stops(panel.parameters[0], _most_stops(panel.analysis, sharers))
        if any(frame.summary and frame.summary["ranges"] for frame in self.frames):
            self.sliders.append(LEVEL)

    def _add_stops(self, parameter: Parameter, most: int) -> None:
        panel = self._panel
        own = panel.values[parameter.name]
        every, held = stops_around(parameter, own), [own]
        wanted = _spread_out(every, every.index(own), most)
        # Outwards from the opening one, so that each map is turned and coloured like its neighbour.
        for side in (wanted[wanted.index(own) + 1 :], wanted[: wanted.index(own)][::-1]):
            appearance = panel.appearance
            for value in side:
                state = panel.opening.moved({SAMPLER + parameter.name: spelled(value)})
                with suppress(InputError, MemoryError):  # the remark tells
                    analysis = panel.analysis_at(state)
                    appearance = appearance_after(appearance, analysis)
                    self.frames += list(self._levels(state, analysis, appearance))
                    held.append(value)
        if len(held) > 1:
            self.sliders.append(parameter_slider(parameter, sorted(held)))
        if len(held) < len(every):
            self.remark = f"To stay small, it holds {len(held)} of the {len(every)} stops of “{parameter.label}”."

    def _levels(self, opening: SliderState, analysis: Analysis, appearance: Appearance) -> Iterator[Frame]:
        """The frame of `opening`, and those that the level's slider and the verdict's buttons lead to."""
        states = [opening]
        for state in states:
            own = analysis if state is opening else self._panel.analysis_at(state)
            look = appearance if own is analysis else appearance_after(appearance, own, appearance.rotation)
            frame = self._panel.frame(state, own, look)
            held = {*keys_sent(own.data), *(each.key for each in frame.colorings)}
            if self._color not in held and (coloring := coloring_of(own, self._color)) is not None:
                frame = replace(frame, colorings=[coloring, *frame.colorings])
            if (summary := frame.summary) is not None:
                ranges = {name: each for name, each in summary["ranges"].items() if name == "level"}
                for control in (*summary["actions"], *(stop for each in ranges.values() for stop in each["stops"])):
                    if (other := state.moved(control["change"])) not in states:
                        states.append(other)
                frame = replace(frame, summary=summary | {"ranges": ranges})
            self.findings[frame.key] = findings_attachment(own, frame.key, self._panel.is_worth_every_score(state))
            yield frame


def _most_stops(analysis: Analysis, sharers: int) -> int:
    cost = sharers * max(len(analysis.data), _LEAST_COST) * (_SLOW_MAP if analysis.map in ("tsne", "umap") else 1)
    return max(_NODES_IN_ALL // cost, 3 if cost <= _MAX_FOR_THREE else 1)


def _spread_out(values: list[Value], own: int, most: int) -> list[Value]:
    places = np.linspace(0, len(values) - 1, min(most, len(values))).round().astype(int)
    places[abs(places - own).argmin()] = own
    return [values[place] for place in places]
