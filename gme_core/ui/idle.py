"""Work that nobody waits for yet. It runs while the server has nothing else to do, and stops as soon as it has."""

import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from gme_core.runtime.cache import Cache, active_cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import OnStep
from gme_core.runtime.threads import sparing_a_core

_PATIENCE_SECONDS = 15.0  # a browser that has not asked for so long has gone


class _GaveWayError(Exception):
    pass


@dataclass(eq=False)
class IdleTask:
    """`work` takes a listener for its steps. `result` stays None if it fails; a real request would say why."""

    key: str
    work: Callable[[OnStep], bytes | None]
    is_done: bool = False
    result: bytes | None = None
    cache: Cache | None = field(default_factory=active_cache)


class IdleWorker:
    """One thread, at which the visitors take turns."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._lists: dict[Hashable, tuple[list[IdleTask], float]] = {}
        self._requests = 0
        self._thread: threading.Thread | None = None

    def __len__(self) -> int:
        return len(self._lists)

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Surrounds a real request."""
        with self._changed:
            self._requests += 1
        try:
            yield
        finally:
            with self._changed:
                self._requests -= 1
                self._changed.notify_all()

    def ask(self, visitor: Hashable, tasks: list[IdleTask], patience: float = _PATIENCE_SECONDS) -> None:
        with self._changed:
            self._lists[visitor] = tasks, time.monotonic() + patience
            if self._thread is None:
                self._thread = threading.Thread(target=self._serve, name="gme-idle", daemon=True)
                self._thread.start()
            self._changed.notify_all()

    def forget(self, visitor: Hashable) -> None:
        with self._changed:
            self._lists.pop(visitor, None)

    def _serve(self) -> None:
        while True:
            with self._changed:
                while self._requests or (task := self._next()) is None:
                    self._changed.wait()
            self._run(task)
            del task  # it may hold a visitor's data

    def _next(self) -> IdleTask | None:
        for visitor in list(self._lists):
            tasks, deadline = self._lists.pop(visitor)
            if time.monotonic() < deadline and (task := next((each for each in tasks if not each.is_done), None)):
                self._lists[visitor] = tasks, deadline
                return task
        return None

    def _run(self, task: IdleTask) -> None:
        def check(_: object = None) -> None:
            if self._requests:
                raise _GaveWayError

        try:
            with use_cache(task.cache, check), sparing_a_core():
                task.result = task.work(check)
        except _GaveWayError:
            return  # its finished stages are in the cache for the next try
        except (InputError, MemoryError):
            pass
        except Exception:
            logging.getLogger("gme").exception("Work ahead failed")
        task.is_done = True


idle_worker = IdleWorker()
