"""A progress bar that doubles as the place where a run waits for its turn, and where Streamlit stops a stale one."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

import streamlit as st

from gme_core.runtime.cache import active_cache, use_cache
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep, Step
from gme_core.ui.idle import idle_worker
from gme_core.ui.queues import Ticket, WorkerQueue

# Each drawing makes the browser go over the whole page.
_SECONDS_BEFORE_SHOWING, _SECONDS_BETWEEN_UPDATES = 1.2, 0.4
_WAITING = Step("Still computing", None, is_waiting=True)


@cache
def _queues() -> tuple[WorkerQueue, ...]:
    jobs = Limits.from_environment().jobs
    return WorkerQueue(jobs, 0.3), WorkerQueue(jobs // 2, 3), WorkerQueue(jobs // 2, 5)


class _ProgressBar:
    def __init__(self, key: str, ticket: Ticket) -> None:
        self._placeholder, self.ticket = st.container(key=f"progress-{key}").empty(), ticket
        self._stage, self._fraction, self._next_drawing = "", 0.0, time.monotonic() + _SECONDS_BEFORE_SHOWING

    def report(self, step: Step) -> None:
        if step.is_waiting:
            self.ticket.give_up()  # whoever it waits for may need its place
        else:
            self.ticket.take(
                lambda ahead: self._show(Step(f"The server is busy; you are number {ahead} in line", None))
            )
        self._show(step)

    def _show(self, step: Step) -> None:
        st.session_state.get("progress")  # like drawing, this raises if the user has moved a control since
        is_new, self._stage = step.stage != self._stage, step.stage
        self._fraction = step.fraction if step.fraction is not None else 0.0 if is_new else self._fraction
        if time.monotonic() > self._next_drawing:
            self._next_drawing = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            self._placeholder.progress(min(float(self._fraction), 1.0), f"{step.stage}…")

    def clear(self) -> None:
        if self._stage:
            self._placeholder.empty()


_current: ContextVar[_ProgressBar | None] = ContextVar("progress bar", default=None)


def _report(step: Step) -> None:
    """An analysis outlives the run that made it, and reports to whichever run uses it."""
    if (bar := _current.get()) is not None:
        bar.report(step)


@contextmanager
def progress_bar(key: str = "page") -> Iterator[OnStep]:
    outer = _current.get()
    bar = _ProgressBar(key, Ticket(*_queues()) if outer is None else outer.ticket)
    token = _current.set(bar)
    try:
        with idle_worker.giving_way(), use_cache(active_cache(), lambda: _report(_WAITING)):
            yield _report
    finally:
        _current.reset(token)
        bar.ticket.give_up()
    bar.clear()
