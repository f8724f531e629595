"""One browser tab, as work outside its runs knows it."""

import time
from dataclasses import dataclass

import streamlit as st


@dataclass(eq=False)
class Visitor:
    """`run` numbers the last run of the whole page, so that the browser can tell when it has ended."""

    run: int = 0

    def begin_run(self) -> "Visitor":
        self.run = max(time.time_ns() // 1000, self.run + 1)  # so that it also rises across a restart of the server
        return self


def visitor() -> Visitor:
    return st.session_state.setdefault("visitor", Visitor())
