"""A button that copies a text, and one that makes a file in plain view. buttons.js is the browser's side."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st

from gme_core.ui.shell import page_part


@cache
def _script() -> str:
    return Path(__file__).with_name("buttons.js").read_text("utf-8")


def _component(key: str, **data: str) -> None:
    st.components.v2.component("gme_button", js=_script(), isolate_styles=False)(key=key, data=data, width="content")


def copy_button(label: str, text: str, key: str) -> None:
    _component(key, label=label, text=text)


@page_part
def save_button(label: str, make: Callable[[], bytes | str], file: str, key: str, **style: Any) -> None:
    """Streamlit's own would call `make` out of sight, and hide why it fails."""
    if st.button(label, key, **style):
        with st.spinner("Making the file…", show_time=True):
            content = make()
        ready = f"hidden-file-{uuid4().hex}"
        st.download_button(file, content, file, key=ready, on_click="ignore")
        _component(f"hidden-press-{key}", press=ready, turn=ready)
