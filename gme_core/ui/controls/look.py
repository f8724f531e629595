"""How the maps look. The viewer's toolbar changes that by itself; the server only keeps it, for links and for Undo."""

from dataclasses import asdict, dataclass
from typing import Any

import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice, can_undo, change
from gme_core.ui.viewer import channel
from gme_core.viewer.frame import Look
from gme_core.viewer.nodes import places_of


@dataclass(frozen=True, eq=False)
class LookChoices:
    """`colors` are the labels of the colourings on offer, by key, with the default first."""

    prefix: str
    data: Dataset
    colors: dict[str, str]

    def _choices(self) -> dict[str, tuple[Choice, list[Any]]]:
        places = [Look.place, *(place["key"] for place in places_of(self.data))]
        own = {"colour": list(self.colors), "place": places}
        return {name: (Choice(f"{self.prefix}/{name}", options[0]), options) for name, options in own.items()} | {
            name: (Choice(name, True), [False, True]) for name in ("sized", "names", "edges")
        }

    @property
    def look(self) -> Look:
        choices = self._choices().items()
        return Look(
            **{name: each.value if each.value in options else each.default for name, (each, options) in choices}
        )

    def connect(self) -> None:
        _connect(self, can_undo())


@st.fragment
def _connect(own: LookChoices, could_undo: bool) -> None:
    choices = own._choices()

    def hear(message: dict[str, Any]) -> None:
        asked = {
            choice: value for name, (choice, options) in choices.items() if (value := message["look"][name]) in options
        }
        change({choice.key: value for choice, value in asked.items() if value != choice.value})
        st.session_state["restyled"] = True

    for name, (choice, options) in choices.items():
        # Released links say `sized=true` for what is now the default.
        links.linked(name, choice, options, always=name == "sized")
    colors = [{"key": key, "label": label} for key, label in own.colors.items()]
    channel("look", {"look": asdict(own.look), "colors": colors}, hear)
    if st.session_state.pop("restyled", False):
        if can_undo() != could_undo:
            st.rerun()  # Undo is outside this fragment
        links.write_address()
