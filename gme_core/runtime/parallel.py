"""Independent jobs: on threads, or through joblib on a Dask cluster."""

import contextvars
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeVar

from gme_core.runtime.cache import Cache, active_cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import available_bytes
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter, Step
from gme_core.runtime.threads import cores, one_blas_thread

Item = TypeVar("Item")
Result = TypeVar("Result")
_CONNECTING_SECONDS = 10
_client: contextvars.ContextVar[Any] = contextvars.ContextVar("dask client", default=None)


class _StoppedError(Exception):
    pass


class _SideWork:
    """Work on other threads. It shares this thread's cache, reports nothing, and ends once `stop` is set."""

    def __init__(self) -> None:
        self.cache, self.stop = active_cache(), threading.Event()

    def check(self, _: Step | None = None) -> None:
        if self.stop.is_set():
            raise _StoppedError

    def do(self, work: Callable[[Item, Reporter], Result], item: Item) -> Result:
        self.check()
        with use_cache(self.cache, self.check), one_blas_thread():
            return work(item, Reporter(self.check))


@contextmanager
def ahead(work: Callable[[Item, Reporter], object], item: Item) -> Iterator[None]:
    """Another core fills the cache with what the block will soon ask for. If that fails, the block meets the error."""
    side = _SideWork()
    with ThreadPoolExecutor(1) as runner:
        runner.submit(side.do, work, item)
        try:
            yield
        finally:
            side.stop.set()


@contextmanager
def on_cluster(address: str | None) -> Iterator[None]:
    """Inside, `each_of` uses the Dask scheduler at `address`, if one is given and none is in use already."""
    if address is None or _client.get() is not None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with: pip install 'gme-explorer[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECTING_SECONDS)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(address, 80)}; check the address, as in tcp://host:8786."
        ) from None
    with client:
        if not client.nthreads():
            raise InputError(f"The scheduler at {quoted(address, 80)} has no workers; start one with dask worker.")
        token = _client.set(client)
        try:
            yield
        finally:
            _client.reset(token)


def each_of(
    work: Callable[[Item, Reporter], Result],
    items: Sequence[Item],
    stage: str,
    reporter: Reporter,
    *,
    in_turn: bool = False,
) -> list[Result]:
    """`work(item, reporter)` for every item, in order. `in_turn` runs local jobs one at a time, to spare memory."""
    client = _client.get()
    if client is None and len(items) == 1:
        return [work(items[0], Reporter(reporter.on_step))]
    if client is None and in_turn:
        return [
            work(item, Reporter(reporter.as_one_stage(stage, done / len(items)))) for done, item in enumerate(items)
        ]
    results: list[Result] = []
    side, width = _SideWork(), cores()

    def run() -> None:
        with ThreadPoolExecutor(width) as pool:
            try:
                for result in pool.map(partial(side.do, work), items) if client is None else _on(client, work, items):
                    results.append(result)
                    side.check()
            finally:
                side.stop.set()  # the others need not finish after one has failed

    # This thread only reports, so that raising from `on_step` stops the work at once.
    with ThreadPoolExecutor(1) as runner:
        running = runner.submit(run)
        try:
            while not wait([running], timeout=0.1).done:
                reporter.step(stage, len(results) / len(items))
        finally:
            side.stop.set()
        running.result()
    return results


def _on(client: Any, work: Callable[[Item, Reporter], Result], items: Sequence[Item]) -> Iterator[Result]:
    from joblib import Parallel, delayed, parallel_config

    # The data travels inside each task. joblib would scatter an argument, which is lost if its worker stops.
    with parallel_config(backend="dask", client=client):
        yield from Parallel(return_as="generator", batch_size=1)(
            delayed(partial(_remotely, work, item))() for item in items
        )


@cache
def _worker_cache() -> Cache:
    return Cache(available_bytes() // 8)


def _remotely(work: Callable[[Item, Reporter], Result], item: Item) -> Result:
    with use_cache(_worker_cache()):
        return work(item, Reporter())
