"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gme_core.runtime.phrases import ROLE_FLAGS

if TYPE_CHECKING:
    from gme_core.analysis.settings import Settings
    from gme_core.data.dataset import Dataset
    from gme_core.io.reading import ReadReport
    from gme_core.runtime.progress import OnStep

Command = Callable[..., Any]
_ROLE_HELP = {
    "source": "Where edges begin, by name or by number from 1.",
    "target": "Where edges end.",
    "weight": "The edges' weights.",
    "id": "The points' ids.",
    "feature": "Treat as a feature, or as the text; may be repeated.",
    "label": "Treat as a label; may be repeated.",
    "ignore": "Leave out; may be repeated.",
}


class NumberOrAuto(click.ParamType):
    name = "N|auto"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int | str:
        if str(value).lower() == "auto":
            return "auto"
        try:
            return int(value)
        except ValueError:
            self.fail(f"{value!r} is neither a whole number nor auto", param, ctx)


class SamplerCommand(click.Command):
    """A command whose help ends with the samplers, as they declare themselves."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from gme_core.samplers.parameters import ALL_KINDS, spelled
        from gme_core.samplers.registry import all_samplers

        rows = []
        for sampler in all_samplers().values():
            rows.append((sampler.name, sampler.summary))
            for parameter in sampler.parameters:
                scope = "" if parameter.kinds == ALL_KINDS else f"; for {' and '.join(parameter.kinds)}"
                text = f"{parameter.help} [{parameter.allowed()}{scope}]"
                rows.append((f"  {parameter.name}={spelled(parameter.default)}", text))
        with formatter.section("Samplers, as in --sampler walk:length=5,exact=true"):
            formatter.write_dl(rows)


def _applied(command: Command, *options: Callable[[Command], Command]) -> Command:
    for option in reversed(options):
        command = option(command)
    return command


def data_options(command: Command) -> Command:
    return _applied(
        command,
        click.argument("data", metavar="DATA"),
        click.option("--labels", metavar="FILE", help="A table of node labels."),
        click.option("--attributes", metavar="FILE", help="A table of a graph's node attributes."),
        click.option("--kind", metavar="graph|points|distances", help="What DATA holds, if the guess is wrong."),
        *(
            click.option(ROLE_FLAGS[role], f"{role}_columns", metavar="COLUMN", multiple=True, help=help)
            for role, help in _ROLE_HELP.items()
        ),
        click.option("--name-column", metavar="COLUMN", help="The label that names the nodes."),
        click.option("--header/--no-header", default=None, help="Whether the first row names the columns."),
        click.option("--directed/--undirected", default=None, help="Whether edges have a direction."),
        click.option("--two-mode/--one-mode", default=None, help="Whether sources and targets are different things."),
        click.option("--transpose/--no-transpose", default=None, help="Whether the columns are the points."),
        click.option("--normalize/--no-normalize", default=None, help="Whether to scale raw counts and take logs."),
        click.option("--text-model", metavar="NAME", help="A sentence model on the Hugging Face hub or in a folder."),
        click.option("--sheet", metavar="NAME", help="A workbook's sheet, an archive's file or an array's name."),
        click.option("--separator", metavar="CHAR", help="Between cells, or ::; tab and space may be spelled out."),
        click.option("--decimal", metavar=".|,", help="The decimal mark."),
        click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
        click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    )


def read_data(flags: dict[str, Any], on_step: OnStep) -> tuple[Dataset, ReadReport]:
    """`flags` are the values of `data_options`."""
    from gme_core.io.load import read
    from gme_core.io.reading import Reading, ReadOptions

    flags = dict(flags)
    files = [flags.pop(name) for name in ("data", "labels", "attributes")]
    columns = {column: role for role in ROLE_FLAGS for column in flags.pop(f"{role}_columns")}
    flags["separator"] = {"tab": "\t", "\\t": "\t", "space": " "}.get(flags["separator"], flags["separator"])
    reading = Reading(on_step, read_options=ReadOptions(columns=columns, **flags))
    return read(files[0], files[1], files[2], reading), reading.found


def take_settings(flags: dict[str, Any]) -> Settings:
    """Takes the flags that are named like a setting out of `flags`."""
    from gme_core.analysis.settings import Settings

    given = {each.name: flags.pop(each.name, None) for each in fields(Settings)}
    return Settings(**{name: value for name, value in given.items() if value is not None})


axes_option = click.option("--axes", type=(int, int), metavar="I J", help="Plot these two eigenvectors as they are.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run the jobs on this Dask cluster.")


def preparing_options(command: Command) -> Command:
    return _applied(
        command,
        click.option(
            "--transform", metavar="[COLUMN=]HOW", multiple=True, help="raw, scale, log or omit; may be repeated."
        ),
        click.option("--weights", metavar="raw|log|relative|none", help="How a graph's weights count."),
        click.option("--leave-out", metavar="ID", multiple=True, help="A node to do without; may be repeated."),
        click.option("--min-weight", type=float, metavar="W", help="Leave out lighter edges."),
        click.option("--min-degree", type=int, metavar="N", help="Leave out nodes with fewer neighbours."),
        click.option("--largest-component", is_flag=True, help="Keep only the largest connected part."),
    )


def view_options(command: Command) -> Command:
    return _applied(
        command,
        shared_options,
        click.option("--sampler", metavar="SPEC", help="How pairs of nodes are drawn; see below."),
    )


def shared_options(command: Command) -> Command:
    return _applied(
        command,
        data_options,
        click.option("--seed", default=0, show_default=True, help="Fixes every random choice."),
        click.option("--dim", type=NumberOrAuto(), default="auto", help="Eigenvectors to use; auto chooses."),
        click.option(
            "--out",
            type=click.Path(dir_okay=False, path_type=Path),
            help="Write a table (.csv .tsv .xlsx .parquet), a graph (.gexf .graphml), a map (.png .svg .html), "
            "the Embedding Projector's pair (.zip) or a workspace (.gme).",
        ),
        click.option("--raw", is_flag=True, help="Do not guard text that a spreadsheet would run."),
    )
