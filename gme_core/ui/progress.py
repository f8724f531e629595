"""A progress bar that doubles as the place where a run waits for its turn, and where Streamlit stops a stale one."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import streamlit as st

from gme_core.runtime.cache import active_cache, use_cache
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import Step
from gme_core.ui.queues import Ticket, WorkerQueue

_SECONDS_BETWEEN_UPDATES = 0.15


@cache
def _queues() -> tuple[WorkerQueue, WorkerQueue]:
    jobs = Limits.from_environment().jobs
    return WorkerQueue(jobs), WorkerQueue(jobs // 2)


class ProgressBar:
    """Pass it as `on_step`. Drawing raises if the user has moved a control since this run began."""

    def __init__(self) -> None:
        self._placeholder = st.container(key="progress").empty()
        self._stage, self._fraction, self._drawn = "", 0.0, 0.0
        self.ticket = Ticket(*_queues())

    def __call__(self, step: Step) -> None:
        if step.is_waiting:
            self.ticket.give_up()  # whoever it waits for may need its place
        else:
            self.ticket.take(
                lambda ahead: self._show(Step(f"The server is busy; you are number {ahead} in line", None))
            )
        self._show(step)

    def _show(self, step: Step) -> None:
        is_new = step.stage != self._stage
        self._stage = step.stage
        self._fraction = step.fraction if step.fraction is not None else 0.0 if is_new else self._fraction
        if is_new or time.monotonic() - self._drawn > _SECONDS_BETWEEN_UPDATES:
            self._drawn = time.monotonic()
            self._placeholder.progress(min(float(self._fraction), 1.0), f"{step.stage}…")

    def clear(self) -> None:
        self._placeholder.empty()


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    bar = ProgressBar()
    try:
        with use_cache(active_cache(), lambda: bar(Step("Still computing", None, is_waiting=True))):
            yield bar
    finally:
        bar.ticket.give_up()
    bar.clear()
