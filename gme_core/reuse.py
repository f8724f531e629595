"""Keeping results for later. Nothing is kept unless a caller, such as the app, lends a store."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from gme_core.memory import available_bytes

Result = TypeVar("Result")


def size_in_bytes(value: object, seen: set[int] | None = None) -> int:
    """The memory that `value` keeps alive. Results that share an array each count it in full."""
    seen = set() if seen is None else seen
    if id(value) in seen or isinstance(value, type):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        if isinstance(value.base, np.ndarray):
            return size_in_bytes(value.base, seen)
        return value.nbytes + (64 * value.size if value.dtype == object else 0)
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage(deep=True).sum())
    if isinstance(value, dict):
        parts = list(value.values())
    elif isinstance(value, list | tuple):
        parts = list(value)
    else:
        parts = list(getattr(value, "__dict__", {}).values())
    return sys.getsizeof(value) + sum(size_in_bytes(part, seen) for part in parts)


class Store:
    """A thread-safe cache that drops the least recently used results beyond `capacity` bytes."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def fetch(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]
        value = compute()
        size = size_in_bytes(value)
        if size <= self.capacity:
            with self._lock:
                self._entries[key] = (value, size)
                used = sum(held for _, held in self._entries.values())
                while used > self.capacity:
                    used -= self._entries.popitem(last=False)[1][1]
        return value


_lent: ContextVar[Store | None] = ContextVar("store", default=None)


@contextmanager
def reusing(store: Store) -> Iterator[None]:
    token = _lent.set(store)
    try:
        yield
    finally:
        _lent.reset(token)


@contextmanager
def reusing_within_call() -> Iterator[None]:
    """For work whose parts share results. A store that is already lent serves; else one lasts for the call."""
    with reusing(_lent.get() or Store(available_bytes() // 4)):
        yield


def remembered(key: Hashable, compute: Callable[[], Result]) -> Result:
    """`compute()`, or its earlier result. `key` must cover everything that the result depends on."""
    store = _lent.get()
    return compute() if store is None else store.fetch(key, compute)
