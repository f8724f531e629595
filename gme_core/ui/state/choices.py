"""Settings that outlive their widgets, and a step back through their changes.

Streamlit drops a widget's value whenever the widget is not drawn: on another page, or after a failed step.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

_MAX_STEPS_BACK = 50


def _values() -> dict[str, Any]:
    return st.session_state.setdefault("settings", {})


def _history() -> list[dict[str, Any]]:
    return st.session_state.setdefault("earlier-settings", [])


def change(new: dict[str, Any], gesture: object = None) -> None:
    """Several settings as one step, as are all changes of one `gesture`. None returns a setting to its default."""
    earlier = {key: _values().get(key) for key in new}
    if earlier != new:
        goes_on = gesture is not None and gesture == st.session_state.get("gesture") and can_undo()
        _history().append(earlier | _history().pop() if goes_on else earlier)
        del _history()[:-_MAX_STEPS_BACK]
        _values().update(new)
        st.session_state.update({"gesture": gesture, "changes made": changes_made() + 1})


def changes_made() -> int:
    """How often the user has changed a setting, or taken a change back."""
    return st.session_state.get("changes made", 0)


def _undo() -> None:
    if _history():
        _values().update(_history().pop())
        st.session_state.update({"gesture": None, "changes made": changes_made() + 1})


def can_undo() -> bool:
    return bool(_history())


def keys_under(prefix: str) -> Iterable[str]:
    return [key for key in _values() if key.startswith(prefix)]


@dataclass(frozen=True)
class Choice:
    """It follows `default`, which may be the app's suggestion of the moment, until the user chooses."""

    key: str
    default: Any = None

    @property
    def chosen(self) -> Any:
        return _values().get(self.key)

    @property
    def value(self) -> Any:
        return self.default if self.chosen is None else self.chosen

    def choose(self, value: Any) -> None:
        change({self.key: value})

    def adopt(self, value: Any) -> None:
        """`choose`, without a step for Undo."""
        _values()[self.key] = value

    def bound(self, shown: Any = None) -> dict[str, Any]:
        """Arguments for a widget that shows the setting, or `shown` in its place, and records a change."""
        # Set on every run: a widget in a closed popover is not in the page yet, and would miss a single message.
        st.session_state[self.key] = self.value if shown is None else shown
        return {"key": self.key, "on_change": lambda: self.choose(st.session_state[self.key])}

    def among(self, options: Iterable[Any]) -> dict[str, Any]:
        """`bound`, for a widget whose options may no longer include what was chosen."""
        options = list(options)
        return {"options": options} | self.bound(self.value if self.value in options else self.default)


def undo_button(is_change_coming: bool = False) -> None:
    st.button(
        "Undo",
        "undo",
        help="Take back the last change of a setting.",
        on_click=_undo,
        disabled=not (can_undo() or is_change_coming),
        type="tertiary",
        icon=":material/undo:",
    )
