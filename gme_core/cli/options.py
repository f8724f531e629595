"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Command = Callable[..., Any]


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
        click.argument("source", metavar="DATA"),
        click.option("--kind", metavar="graph|points|distances", help="What DATA holds, if the guess is wrong."),
        click.option("--labels", metavar="FILE", help="A table of node labels."),
        click.option("--attributes", metavar="FILE", help="A table of a graph's node attributes."),
        click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    )


def view_options(command: Command) -> Command:
    return _applied(
        command,
        data_options,
        click.option("--sampler", metavar="SPEC", help="The viewpoint; see the list below."),
        click.option("--seed", default=0, show_default=True, help="Fixes every random choice."),
        click.option("--dim", type=NumberOrAuto(), default="auto", help="Eigenvectors to use; auto reads the gap."),
        click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write a row for each node here."),
    )
