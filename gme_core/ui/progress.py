"""A progress bar that doubles as the place where Streamlit stops a stale run."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from gme_core.progress import Step

_SECONDS_BETWEEN_UPDATES = 0.15


class ProgressBar:
    """Pass it as `on_step`. Drawing raises if the user has moved a control since this run began."""

    def __init__(self) -> None:
        self._slot = st.container(key="progress").empty()
        self._stage, self._fraction, self._drawn = "", 0.0, 0.0

    def __call__(self, step: Step) -> None:
        is_new = step.stage != self._stage
        self._stage = step.stage
        self._fraction = step.fraction if step.fraction is not None else 0.0 if is_new else self._fraction
        if is_new or time.monotonic() - self._drawn > _SECONDS_BETWEEN_UPDATES:
            self._drawn = time.monotonic()
            self._slot.progress(min(float(self._fraction), 1.0), f"{step.stage}…")

    def clear(self) -> None:
        self._slot.empty()


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    bar = ProgressBar()
    yield bar
    bar.clear()
