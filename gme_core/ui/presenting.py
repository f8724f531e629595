"""Presentation mode: large type and marks, and no sidebar."""

from pathlib import Path

import streamlit as st

from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

PRESENTING = Choice("presenting", False)
_STYLE = Path(__file__).with_name("presenting.css")


def enlargement() -> float:
    """How many times their usual size the browser draws a chart's type and marks."""
    return 1.4 if PRESENTING.value else 1


def presentation_style() -> None:
    links.linked("present", PRESENTING, (False, True))
    with st.container(key="presenting-style"):
        if PRESENTING.value:
            st.html(_STYLE)


def present_button() -> None:
    label, icon = ("Stop presenting", "close_fullscreen") if PRESENTING.value else ("Present", "open_in_full")
    st.button(
        label,
        "present",
        help="Large type and marks, and no sidebar.",
        on_click=PRESENTING.adopt,
        args=(not PRESENTING.value,),
        type="tertiary",
        icon=f":material/{icon}:",
    )
