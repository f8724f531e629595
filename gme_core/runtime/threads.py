"""Using the cores: compiled work on a pool of threads, and BLAS on one thread during many small products."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

_WORTH_SHARING = 2_000_000
_MAX_STRETCHES = 16
_lock = threading.Lock()
_limit = ExitStack()
_holders = 0
_spared = ContextVar("spared cores", default=0)


@cache
def _controller() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401  (brings its own BLAS, which must be loaded to be found)

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """A second thread gains nothing on small products, and each waits for it when the other core is busy.

    The limit is process-wide: the first caller sets it and the last one lifts it.
    """
    global _holders
    with _lock:
        if _holders == 0:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if _holders == 0:
                _limit.close()


def cores() -> int:
    return max(_all_cores() - _spared.get(), 1)


@contextmanager
def sparing_a_core() -> Iterator[None]:
    """For work that nobody waits for. The server and a browser on the same machine then stay quick."""
    token = _spared.set(1)
    try:
        yield
    finally:
        _spared.reset(token)


@cache
def _all_cores() -> int:
    return min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Not numba's own pool, which aborts when two visitors enter it. A forked process needs a new one."""
    return ThreadPoolExecutor(_all_cores(), "gme")


def over_rows(work: Callable[..., object], rows: int, operations: int, *arguments: Any) -> None:
    """Calls `work(first, last, *arguments)` on stretches of rows, side by side if there are enough `operations`."""
    if operations < _WORTH_SHARING:
        work(0, rows, *arguments)
        return
    # Whoever is free takes the next stretch, so a busy core holds nobody up. The stretches are the same on any machine.
    height = -(-rows // int(min(2 * operations // _WORTH_SHARING, _MAX_STRETCHES)))
    firsts = iter(range(0, rows, height))

    def take_turns() -> None:
        for first in firsts:
            work(first, min(first + height, rows), *arguments)

    helpers = [_pool(os.getpid()).submit(take_turns) for _ in range(cores() - 1)]
    take_turns()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
