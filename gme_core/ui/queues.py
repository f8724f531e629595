"""Taking turns at the cores. Work that runs long moves to a queue of its own, so that quick work never waits for it."""

import threading
import time
from collections.abc import Callable


class WorkerQueue:
    """First come, first served: the first `width` in the line are at work, each for `seconds`."""

    def __init__(self, width: int, seconds: float) -> None:
        self._width, self.seconds, self._changed = max(width, 1), seconds, threading.Condition()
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
    """One run's place in a queue. It moves on to the next when its time is up; in the last, runs take turns."""

    def __init__(self, *queues: WorkerQueue) -> None:
        self._queues, self._level = queues, 0
        self._queue: WorkerQueue | None = None
        self._since = 0.0

    def take(self, on_wait: Callable[[int], None]) -> None:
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
