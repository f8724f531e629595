"""Taking turns at the cores. Work that runs long moves to a queue of its own, so that quick work never waits for it."""

import threading
import time
from collections.abc import Callable

_QUICK_SECONDS, _SLICE_SECONDS = 3.0, 5.0


class WorkerQueue:
    """First come, first served: the first `width` in the line are at work."""

    def __init__(self, width: int) -> None:
        self._width, self._changed = max(width, 1), threading.Condition()
        self._line: list[object] = []

    def enter(self, ticket: object, on_wait: Callable[[int], None]) -> None:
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
    """One run's place in a queue. In the slow queue, runs take turns in slices."""

    def __init__(self, quick: WorkerQueue, slow: WorkerQueue) -> None:
        self._quick, self._slow = quick, slow
        self._queue: WorkerQueue | None = None
        self._since, self._is_slow = 0.0, False

    def take(self, on_wait: Callable[[int], None]) -> None:
        if self._queue is not None:
            if time.monotonic() - self._since < (_SLICE_SECONDS if self._is_slow else _QUICK_SECONDS):
                return
            self._is_slow = True
            self.give_up()
        self._queue = self._slow if self._is_slow else self._quick
        self._queue.enter(self, on_wait)
        self._since = time.monotonic()

    def give_up(self) -> None:
        if self._queue is not None:
            self._queue.leave(self)
            self._queue = None
