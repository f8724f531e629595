"""Keeping results for later. Nothing is kept unless a caller, such as the app, activates a cache."""

import hashlib
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import wraps
from types import ModuleType
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from gme_core.runtime.memory import available_bytes

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class cached_property(Generic[Result]):
    """`functools.cached_property` without its lock, which in Python 3.11 one visitor holds against all others."""

    def __init__(self, compute: Callable[[Any], Result]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Result:
        if instance is None:
            return self  # type: ignore[return-value]
        return vars(instance).setdefault(self._compute.__name__, self._compute(instance))


def size_in_bytes(value: object, seen: set[int] | None = None) -> int:
    """The memory that `value` keeps alive. Results that share an array each count it in full."""
    seen = set() if seen is None else seen
    if id(value) in seen or isinstance(value, type | ModuleType):  # a LinearOperator may hold its array module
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


class Cache:
    """A thread-safe cache that drops the least recently used results beyond `capacity` bytes."""

    def __init__(self, capacity: int) -> None:
        self.capacity, self._used = capacity, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._under_way: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def fetch(
        self, key: Hashable, compute: Callable[[], Result], on_wait: Callable[[], object] | None = None
    ) -> Result:
        """Equal requests are computed once: the others wait, calling `on_wait`, and take over if the first gives up."""
        while True:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    return self._entries[key][0]
                if (under_way := self._under_way.get(key)) is None:
                    self._under_way[key] = threading.Event()
                    break
            while not under_way.wait(0.2):
                if on_wait is not None:
                    on_wait()
        try:
            self._keep(key, value := compute())
        finally:
            with self._lock:
                self._under_way.pop(key).set()
        return value

    def _keep(self, key: Hashable, value: object) -> None:
        if (size := size_in_bytes(value)) <= self.capacity:
            with self._lock:
                self._entries[key] = (value, size)
                self._used += size
                while self._used > self.capacity:
                    self._used -= self._entries.popitem(last=False)[1][1]


_active: ContextVar[tuple[Cache | None, Callable[[], object] | None]] = ContextVar("cache", default=(None, None))


def active_cache() -> Cache | None:
    return _active.get()[0]


@contextmanager
def use_cache(cache: Cache | None, on_wait: Callable[[], object] | None = None) -> Iterator[None]:
    token = _active.set((cache, on_wait))
    try:
        yield
    finally:
        _active.reset(token)


def current_or_new_cache() -> Cache:
    return active_cache() or Cache(available_bytes() // 4)


def switch_cache(cache: Cache) -> AbstractContextManager[None]:
    """`use_cache`, with the listener for waits kept."""
    return use_cache(cache, _active.get()[1])


@contextmanager
def ensure_cache() -> Iterator[None]:
    """For work whose parts share results. A cache that is already active serves; else one lasts for the call."""
    with switch_cache(current_or_new_cache()):
        yield


def cached(key: Hashable, compute: Callable[[], Result]) -> Result:
    """`compute()`, or its earlier result. `key` must cover everything that the result depends on."""
    cache, on_wait = _active.get()
    return compute() if cache is None else cache.fetch(key, compute, on_wait)


def memoized(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Caches `function` under its positional arguments. Keyword arguments may only listen, as a reporter does."""

    @wraps(function)
    def recall(*arguments: Arguments.args, **listeners: Arguments.kwargs) -> Result:
        return cached((recall, *map(key_of, arguments)), lambda: function(*arguments, **listeners))

    return recall


def key_of(argument: Any) -> Hashable:
    if isinstance(argument, np.ndarray):
        return argument.shape, argument.dtype, hashlib.sha256(argument.tobytes()).digest()
    # Equal views may have been asked for in words that earned different notes, and results carry those on.
    return getattr(argument, "key", argument), getattr(argument, "notes", ())
