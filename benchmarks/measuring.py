"""How the benchmarks measure."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


def require_shared_data() -> None:
    if not SHARED_DATA.is_dir():
        sys.exit("The benchmarks read real data from ../shared/data, which is missing.")


def median_seconds(*contenders: Callable[[], object], rounds: int = 9) -> list[float]:
    """The contenders take turns, so that a busy spell slows them alike. The first round only warms up."""
    timings: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds + 1):
        for contender, times in zip(contenders, timings, strict=True):
            started = time.perf_counter()
            contender()
            times.append(time.perf_counter() - started)
    return [statistics.median(times[1:]) for times in timings]


def peak_mebibytes(work: Callable[..., object], *arguments: Any) -> float:
    """The peak resident memory of a fresh process that does `work`, imports included."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_own_peak, (work, arguments))


def _own_peak(work: Callable[..., object], arguments: tuple[Any, ...]) -> float:
    work(*arguments)
    # On Linux ru_maxrss starts from the parent's peak, so ask the kernel about this process alone.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
