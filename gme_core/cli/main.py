"""The entry point, which turns every failure that is the user's into one line and exit status 2."""

import sys
from typing import Any

import click

from gme_core.cli.analysis import analyze, assign, info
from gme_core.cli.app import app, app_options
from gme_core.cli.classes import classify, evaluate
from gme_core.cli.comparing import compare, sweep
from gme_core.cli.steps import cluster, embed, map_
from gme_core.runtime.errors import InputError


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrderOfUse, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@app_options
@click.version_option(package_name="gme-explorer")
@click.pass_context
def gme(context: click.Context, /, **options: Any) -> None:
    """See the structure of a graph or a point cloud.

    Start with `gme analyze FILE`. Without a command, this opens the app.
    """
    if context.invoked_subcommand is None:
        context.invoke(app, **options)
    else:
        context.default_map = {"app": options}


for command in (analyze, app, info, assign, compare, sweep, classify, evaluate, embed, map_, cluster):
    gme.add_command(command)


def main(arguments: list[str] | None = None) -> int:
    try:
        gme.main(arguments, prog_name="gme", standalone_mode=False)
    except click.Abort:
        return 130
    except click.ClickException as error:
        return _refuse(f"{error.format_message().rstrip('.')}; --help lists what is allowed.")
    except InputError as error:
        return _refuse(str(error))
    except MemoryError:
        return _refuse("This does not fit in memory; try smaller data or the edge sampler.")
    return 0


def _refuse(message: str) -> int:
    print("gme:", *message.split(), file=sys.stderr)
    return 2
