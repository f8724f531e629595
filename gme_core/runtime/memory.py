"""Refusing work that would not fit in memory, before anything is allocated, and freeing what is unused."""

import ctypes
import gc
import sys
import threading
from pathlib import Path

import psutil

from gme_core.runtime.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_SECONDS_BETWEEN_COLLECTIONS = 15
_collection_due = threading.Lock()


def available_bytes() -> int:
    """Free memory. In a container psutil sees the host's, so the container's limit counts too."""
    free = int(psutil.virtual_memory().available)
    for path in _CONTAINER_LIMITS:
        try:
            free = min(free, int(Path(path).read_text()) - psutil.Process().memory_info().rss)
        except (OSError, ValueError):
            continue
    return max(free, 0)


def fits_in_memory(needed: float) -> bool:
    return needed <= available_bytes() / 2


def require_memory(needed: float, what: str, remedy: str) -> None:
    allowed = available_bytes() / 2
    if needed > allowed:
        raise InputError(
            f"{what} needs {needed / 2**30:,.1f} GiB of memory and only {allowed / 2**30:,.1f} GiB "
            f"can be spared; {remedy}."
        )


def collect_garbage_soon() -> None:
    """Python's own collector counts objects, not bytes, and would leave large arrays in cycles for long."""

    def collect() -> None:
        _collection_due.release()
        gc.collect()
        # glibc keeps what each thread has freed, and every run of a page is a new thread.
        if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
            library.malloc_trim(0)

    if _collection_due.acquire(blocking=False):
        timer = threading.Timer(_SECONDS_BETWEEN_COLLECTIONS, collect)
        timer.daemon = True
        timer.start()
