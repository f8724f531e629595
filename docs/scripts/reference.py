"""Writes docs/reference from the docstrings, the flags and the samplers' declarations. A test holds it current."""

import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

import gme_core as gme
from gme_core.cli.main import gme as command_line
from gme_core.samplers.parameters import ALL_KINDS, spelled
from gme_core.samplers.registry import all_samplers

FOLDER = Path(__file__).parents[1] / "reference"
_WARNING = "<!-- `make docs` writes this page from the source. Change it there. -->"
_SECTION = re.compile(r"^(\w+)\n-+\n", re.MULTILINE)


def pages() -> dict[str, str]:
    parts = {"python.md": _python(), "commands.md": _commands(), "samplers.md": _samplers()}
    return {name: "\n\n".join([_WARNING, *filter(None, blocks)]) + "\n" for name, blocks in parts.items()}


def _python() -> Iterator[str]:
    yield "# Python reference"
    yield "These names are the public interface, after `import gme_core as gme`. Submodules are internal."
    names = sorted(gme.__all__, key=lambda name: (name[0].isupper(), name))
    yield " · ".join(f"[{name}](#{name.lower()}{'' if name[0].islower() else '-class'})" for name in names)
    for name in names:
        public = getattr(gme, name)
        yield f"## {name}" + " (class)" * inspect.isclass(public)
        yield from _documented(f"gme.{name}", public)
        for title, method in inspect.getmembers(public, inspect.isfunction) if inspect.isclass(public) else ():
            if method.__module__.startswith("gme_core") and "Examples\n" in (inspect.getdoc(method) or ""):
                yield f"### {name}.{title}"
                # A comparison shares these with an analysis.
                is_shared = name != "Analysis" and method is getattr(gme.Analysis, title, None)
                yield from [f"As [for an analysis](#analysis{title})."] if is_shared else _documented(title, method)


def _documented(name: str, public: Any) -> Iterator[str]:
    summary, *parts = _SECTION.split(inspect.getdoc(public) or "")
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    if inspect.isfunction(public) or "Parameters" in sections:
        own = [each for each in inspect.signature(public).parameters.values() if each.name != "self"]
        yield f"`{name}{inspect.Signature([each.replace(annotation=each.empty) for each in own])}`"
    yield summary.strip()
    for title, text in sections.items():
        if title == "Examples":
            yield f"```pycon\n{text.strip()}\n```"
            continue
        entries = [(head, " ".join(body.split())) for head, body in re.findall(r"(?m)^(\S.*)((?:\n    .*)*)", text)]
        if title == "Returns":
            yield "**Returns:** " + " ".join(f"{head.rstrip('.')}. {body}" for head, body in entries).strip()
        else:
            rows = [(f"`{head.partition(' : ')[0]}`", head.partition(" : ")[2], body) for head, body in entries]
            yield _table((title.lower().removesuffix("s"), "type", "meaning"), rows)


def _commands() -> Iterator[str]:
    def flags(command: click.Command) -> list[tuple[str, str]]:
        records = (
            each.get_help_record(click.Context(command)) for each in command.params if isinstance(each, click.Option)
        )
        return [(f"`{record[0]}`", record[1]) for record in records if record]

    by_command = {name: flags(command) for name, command in command_line.commands.items()}
    reading = by_command["info"]
    computing = [row for row in by_command["analyze"] if row in by_command["evaluate"] and row in by_command["sweep"]]
    computing = [row for row in computing if row in by_command["embed"] and row not in reading]
    yield "# Command reference"
    yield "`gme COMMAND --help` prints the same. [Command line](../command-line.md) has examples and the JSON keys."
    for name, command in command_line.commands.items():
        yield f"## gme {name}"
        yield " ".join((command.help or "").split())
        if own := [row for row in by_command[name] if row not in reading + computing]:
            yield _table(("flag", "meaning"), own)
    yield "## Flags for reading the data"
    yield "Every command but `app` takes these, after `DATA`: a file, a data set's folder or a sample's name."
    yield _table(("flag", "meaning"), reading)
    yield "## Flags for computing and writing"
    yield "Every command but `app` and `info` takes these."
    yield _table(("flag", "meaning"), computing)


def _samplers() -> Iterator[str]:
    yield "# Sampler reference"
    yield (
        "A spec string names a sampler and its parameters, as in `walk:length=5,exact=true`. "
        "[Choosing a sampler](../samplers.md) says when to take which."
    )
    everywhere = [each for each in all_samplers()["walk"].parameters if each in all_samplers()["edge"].parameters]

    def table(parameters: Iterable[gme.Parameter]) -> str:
        rows = [
            (
                f"`{each.name}={spelled(each.default)}`",
                each.allowed() + ("" if each.kinds == ALL_KINDS else f"; for {' and '.join(each.kinds)}"),
                each.help,
            )
            for each in parameters
        ]
        return _table(("parameter and default", "values", "meaning"), rows) if rows else ""

    for name, sampler in all_samplers().items():
        yield f"## {name}"
        shared = " and ".join(f"`{each.name}`" for each in sampler.parameters if each in everywhere)
        also = f" It also takes {shared}, below." if shared else ""
        yield f"The app calls it *{sampler.title}*. {sampler.summary}{also}"
        yield table(each for each in sampler.parameters if each not in everywhere)
    yield "## For points and distances"
    yield table(everywhere)


def _table(titles: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [titles, ("---",) * len(titles), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', ' or ') for cell in line)} |" for line in lines)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file, page in pages().items():
        (FOLDER / file).write_text(page, encoding="utf-8")
