"""The layout of Learn and Classify: one figure, with its controls and readings at its side."""

from pathlib import Path
from typing import Any

import streamlit as st

_STYLE = Path(__file__).with_name("figure_page.css")


def figure_and_side() -> tuple[Any, Any]:
    st.html(_STYLE)
    row = st.container(key="figure-page").container(key="figure-row", horizontal=True, gap="medium")
    return row.container(key="figure"), row.container(key="side")
