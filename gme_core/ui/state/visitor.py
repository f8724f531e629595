"""One browser tab, as work outside its runs knows it."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

# Takes what the browser asks, a function that sends a message, and one that raises once the browser has stopped asking.
Answer = Callable[[dict[str, Any], Callable[[bytes], object], Callable[..., None]], None]


@dataclass(eq=False)
class Visitor:
    """`run` counts the runs of the whole page, and `answer` serves the maps of the last one."""

    token: str = field(default_factory=secrets.token_urlsafe)
    run: int = 0
    answer: Answer | None = None
    stream_closed: threading.Event = field(default_factory=threading.Event)


visitors: WeakValueDictionary[str, Visitor] = WeakValueDictionary()


def visitor() -> Visitor:
    own = st.session_state.setdefault("visitor", Visitor())
    return visitors.setdefault(own.token, own)
