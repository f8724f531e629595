"""Taking turns at the cores. Long work moves to a queue of its own, and work that nobody waits for gives way to all."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import TypeVar

from gme_core.runtime.cache import active_cache, use_cache
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep, Step
from gme_core.runtime.threads import sparing_a_core

Result = TypeVar("Result")
_WAITING = Step("Still computing", None, is_waiting=True)
_PATIENCE_SECONDS, _PAUSE_SECONDS = 10.0, 0.05


class WorkerQueue:
    """First come, first served: the first `width` in the line are at work, each for `seconds`."""

    def __init__(self, width: int, seconds: float) -> None:
        self._width, self.seconds, self._changed = max(width, 1), seconds, threading.Condition()
        self._line: list[object] = []

    def enter(self, ticket: object, on_wait: Callable[[int], object]) -> None:
        """`on_wait` is told how many are ahead. If it raises, the caller must still `leave`."""
        with self._changed:
            self._line.append(ticket)
        while True:
            with self._changed:
                if self._changed.wait_for(lambda: self._line.index(ticket) < self._width, timeout=0.3):
                    return
                ahead = self._line.index(ticket) - self._width + 1
            on_wait(ahead)

    def leave(self, ticket: object) -> None:
        with self._changed:
            self._line.remove(ticket)
            self._changed.notify_all()


class Ticket:
    """One run's place in a queue. It moves on to the next when its time is up; in the last, runs take turns."""

    def __init__(self, *queues: WorkerQueue) -> None:
        self._queues, self._level = queues, 0
        self._queue: WorkerQueue | None = None
        self._since = 0.0

    def take(self, on_wait: Callable[[int], object]) -> None:
        if self._queue is not None:
            if time.monotonic() - self._since < self._queue.seconds:
                return
            self._level = min(self._level + 1, len(self._queues) - 1)
            self.give_up()
        self._queue = self._queues[self._level]
        self._queue.enter(self, on_wait)
        self._since = time.monotonic()

    def give_up(self) -> None:
        if self._queue is not None:
            self._queue.leave(self)
            self._queue = None


class _GaveWayError(Exception):
    pass


_at_work: set[Ticket] = set()
_idle_queue = WorkerQueue(1, 0)


@cache
def _queues() -> tuple[WorkerQueue, ...]:
    jobs = Limits.from_environment().jobs
    return WorkerQueue(jobs, 0.3), WorkerQueue(jobs // 2, 3), WorkerQueue(jobs // 2, 5)


@contextmanager
def at_work(listen: Callable[[Step], object]) -> Iterator[OnStep]:
    """Surrounds work that somebody waits for. It gives a listener, in which each step waits for its turn."""
    ticket = Ticket(*_queues())

    def on_step(step: Step) -> None:
        if step.is_waiting:
            ticket.give_up()  # whoever it waits for may need its place
        else:
            ticket.take(lambda ahead: listen(Step(f"The server is busy; you are number {ahead} in line")))
        listen(step)

    _at_work.add(ticket)
    try:
        with use_cache(active_cache(), lambda: on_step(_WAITING)):
            yield on_step
    finally:
        _at_work.remove(ticket)
        ticket.give_up()


def when_idle(
    work: Callable[[OnStep], Result], check: Callable[[], object], patience: float = _PATIENCE_SECONDS
) -> Result:
    """One such task runs at a time, and only while nobody is at work. Its finished stages outlast an interruption."""
    ticket, deadline = object(), time.monotonic() + patience

    def wait(_: object = None) -> None:
        check()
        if time.monotonic() > deadline:
            raise TimeoutError

    def give_way(_: object = None) -> None:
        check()
        if _at_work:
            raise _GaveWayError

    try:
        _idle_queue.enter(ticket, wait)
        while True:
            while _at_work:
                time.sleep(_PAUSE_SECONDS)
                wait()
            with suppress(_GaveWayError), use_cache(active_cache(), give_way), sparing_a_core():
                return work(give_way)
    finally:
        _idle_queue.leave(ticket)
