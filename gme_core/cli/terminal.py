"""What the commands print: progress on standard error, results on standard output."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from gme_core.runtime.progress import OnStep, Step

_SECONDS_BETWEEN_LOG_LINES = 3
_MAX_CELL = 56  # letters
_MAX_PRINTED_ROWS = 50


@contextmanager
def progress_display() -> Iterator[OnStep]:
    """A bar in a terminal, and a line now and then in a log."""
    if not sys.stderr.isatty():
        yield _LogLines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), "{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda step: bar.update(task, description=step.stage, completed=step.fraction)


class _LogLines:
    def __init__(self) -> None:
        self._last: float | None = None
        self._line = ""

    def __call__(self, step: Step) -> None:
        now = time.monotonic()
        line = f"{step.stage} {f'{step.fraction:.0%}' if step.fraction else '…'}"
        if self._last is None:
            self._last = now
        elif now - self._last > _SECONDS_BETWEEN_LOG_LINES and line != self._line:
            self._last, self._line = now, line
            print(line, file=sys.stderr)


def report(facts: dict[str, Any], notes: Iterable[str], as_json: bool, saved: Path | None = None) -> None:
    notes = list(dict.fromkeys(notes))
    tables = {key: value for key, value in facts.items() if hasattr(value, "to_dict")}
    if as_json:
        records = {
            key: json.loads(table.to_json(orient="records", double_precision=15)) for key, table in tables.items()
        }
        click.echo(json.dumps(facts | records | {"notes": notes}))
        return
    leading = [key for key in ("verdict", "next_step") if key in facts]  # the verdict was printed when it came
    width, plain = max(map(len, facts)), [key for key in facts if key not in (*tables, *leading)]
    details, lines = [f"{key.replace('_', ' '):{width}}  {_readable(facts[key])}" for key in plain], []
    for key, table in tables.items():
        rows = table.head(_MAX_PRINTED_ROWS).to_string(
            index=False, float_format="{:.4g}".format, max_colwidth=_MAX_CELL
        )
        lines += [""] if key == "table" else ["", f"{key}:"]
        lines.append(rows if len(table) else "none")
        if len(table) > _MAX_PRINTED_ROWS:
            lines.append(f"… of {len(table):,} rows; --json lists them all")
    lines = [*(facts[key] for key in leading[1:]), *lines, "", *details] if leading else details + lines
    text = "\n".join([*lines, *(f"note: {note}" for note in notes), *([f"Saved {saved}."] if saved else [])])
    # A Windows pipe cannot carry every letter.
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, errors="replace").decode(encoding))


def _readable(value: Any) -> str:
    if isinstance(value, dict):
        return _readable([f"{key}: {_readable(item)}" for key, item in value.items()])
    if isinstance(value, list):
        shown = value if len(value) <= 12 else [*value[:9], "…", *value[-2:]]
        return ", ".join(map(_readable, shown)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
