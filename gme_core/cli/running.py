"""What every computing command does around its own work: read, time, write and report."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from gme_core.cli.options import read_data
from gme_core.cli.terminal import progress_display, report
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    from gme_core.data.dataset import Dataset

Written = TypeVar("Written")
# What to report, and what --out is made of.
Outcome = tuple[dict[str, Any], Written]


def run(
    work: Callable[[Dataset, Reporter], Outcome[tuple[Any, ...]]],
    formats: Mapping[str, Callable[..., bytes]],
    flags: dict[str, Any],
) -> None:
    """`flags` are --out, --json and the data options. `work` gives the arguments for the writer of --out."""
    from gme_core.export.formats import format_for, write_whole
    from gme_core.runtime.cache import ensure_cache
    from gme_core.runtime.parallel import on_cluster

    out, as_json = flags.pop("out"), flags.pop("as_json")
    write = out and format_for(out, formats)
    with on_cluster(flags.pop("scheduler", None)), progress_display() as on_step, ensure_cache():
        data, found = read_data(flags, on_step)
        started, reporter = time.perf_counter(), Reporter(on_step, list(data.notes))
        if found.workspace is not None and found.workspace.groupings:
            reporter.note("Only this workspace's data is read; the app, gme assign and gme.restore have its groups.")
        facts, contents = work(data, reporter)
        seconds = round(time.perf_counter() - started, 3)
        if write:
            reporter.step("Writing the file")
            write_whole(write(*contents), out)
    report(facts | {"seconds": seconds}, reporter.notes, as_json, out)
