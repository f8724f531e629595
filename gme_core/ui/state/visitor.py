"""One browser tab, as work outside its runs knows it."""

import time
from dataclasses import dataclass

import streamlit as st

from gme_core.ui.idle import idle_worker


@dataclass(eq=False)
class Visitor:
    """`run` numbers the last run that changed the results, so that the browser can tell when it has ended."""

    run: int = 0

    def begin_run(self) -> None:
        self.run = max(time.time_ns() // 1000, self.run + 1)  # so that it also rises across a restart of the server
        idle_worker.forget(self)


def visitor() -> Visitor:
    return st.session_state.setdefault("visitor", Visitor())
