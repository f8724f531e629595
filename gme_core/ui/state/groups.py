"""The user's own groups of the data on the page. Each edit is a choice, and so a step for Undo."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.keeping import grouping_of, to_keep
from gme_core.data.dataset import Dataset
from gme_core.data.groups import Grouping
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice, keys_under
from gme_core.ui.text import literal
from gme_core.viewer.appearance import Appearance


@dataclass(frozen=True)
class GroupChoices:
    active: ActiveData
    _own: dict[str, Any] = field(default_factory=lambda: st.session_state.setdefault("groups", {}))

    def of_rows(self, rows: str) -> Choice:
        """`rows` are those of a part in focus, or "" for the whole."""
        return Choice(f"{self.active.key_of(self.active.whole)}/groups/{rows}")

    def at_depth(self, depth: int) -> Choice:
        return self.of_rows(("", *self.active.focus_choice.value)[depth])

    @property
    def by_part(self) -> dict[str, Grouping]:
        """By their rows, also for parts that are no longer in focus."""
        start = self.of_rows("").key
        return {key.removeprefix(start): kept for key in keys_under(start) if (kept := Choice(key).value) is not None}

    @property
    def choice(self) -> Choice:
        return self.at_depth(len(self.active.parts))

    @property
    def kept(self) -> Grouping | None:
        return self.choice.value

    def edit(self, make: Callable[[], Analysis]) -> None:
        """For a widget's callback. The run makes the edit, where its progress and a refusal can be shown."""
        self._own["edit"] = self.choice, make

    @property
    def is_edit_coming(self) -> bool:
        return "edit" in self._own

    def apply_edit(self) -> None:
        if self.is_edit_coming:
            choice, make = self._own["edit"]
            try:
                edited = make()
            except Exception:
                del self._own["edit"]
                raise
            if self._own.pop("edit", None) and self._own.get("is_aside"):
                st.toast("These edits replace those that were set aside; Undo brings them back.")
            for note in (grouping := grouping_of(edited)).notes[len(choice.value.notes) if choice.value else 0 :]:
                st.toast(literal(note), duration="long")
            choice.choose(grouping)

    def remember(self, analysis: Analysis, appearance: Appearance) -> None:
        self._own.update(shown=(self.choice.key, analysis, appearance), is_aside=analysis._has_edits_aside)

    @property
    def is_on_show(self) -> bool:
        """Whether what Explore last showed is of these nodes, and has the user's edits if there are any."""
        key, analysis, _ = self._own.get("shown", (None, None, None))
        return key == self.choice.key and analysis._kept is self.kept and not analysis._has_edits_aside

    def shown(self, part: Dataset) -> Grouping | None:
        """The groups of this part, with the map as the user saw it if that is at hand."""
        if part is not self.active.unfiltered or not self.is_on_show:
            return self.at_depth([self.active.whole, *self.active.parts].index(part)).value
        _, analysis, appearance = self._own["shown"]
        return to_keep(analysis, appearance.coordinates[analysis.view.nodes])
