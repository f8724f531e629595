"""A progress bar that doubles as the place where a run waits for its turn, and where Streamlit stops a stale one."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import streamlit as st

from gme_core.runtime.progress import OnStep, Step
from gme_core.ui.state.visitor import visitor
from gme_core.ui.turns import at_work

# Each drawing makes the browser go over the whole page.
_SECONDS_BEFORE_SHOWING, _SECONDS_BETWEEN_UPDATES = 1.2, 0.4


class _ProgressBar:
    def __init__(self, key: str) -> None:
        self._placeholder, self._visitor = st.container(key=f"progress-{key}").empty(), visitor()
        self._stage, self._fraction, self._next_drawing = "", 0.0, time.monotonic() + _SECONDS_BEFORE_SHOWING
        self._run = self._visitor.run

    def show(self, step: Step) -> None:
        is_new, self._stage = step.stage != self._stage, step.stage
        self._fraction = step.fraction if step.fraction is not None else 0.0 if is_new else self._fraction
        # Streamlit ends a stale run when it next draws.
        if time.monotonic() > self._next_drawing or self._run != self._visitor.run:
            self._next_drawing = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            self._placeholder.progress(min(float(self._fraction), 1.0), f"{step.stage}…")

    def clear(self) -> None:
        if self._stage:
            self._placeholder.empty()


_current: ContextVar[OnStep] = ContextVar("progress bar", default=None)


def _report(step: Step) -> None:
    """An analysis outlives the run that made it, and reports to whichever run uses it."""
    if (listener := _current.get()) is not None:
        listener(step)


@contextmanager
def progress_bar(key: str = "page") -> Iterator[OnStep]:
    """Inside another, it is that one."""
    if _current.get() is not None:
        yield _report
        return
    bar = _ProgressBar(key)
    with at_work(bar.show) as listener:
        token = _current.set(listener)
        try:
            yield _report
        finally:
            _current.reset(token)
    bar.clear()
