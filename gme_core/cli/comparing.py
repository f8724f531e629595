"""The commands that look through several views: compare and sweep."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import (
    NumberOrAuto,
    SamplerCommand,
    preparing_options,
    scheduler_option,
    shared_options,
    take_settings,
)
from gme_core.cli.running import Outcome, run
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis
    from gme_core.analysis.comparison import Comparison
    from gme_core.analysis.sweep import Sweep
    from gme_core.data.dataset import Dataset

_k_option = click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters in each view.")
_verdict_option = click.option(
    "--verdict", is_flag=True, help="Choose each dimension and K as analyze and the app do, by the evidence."
)


@click.command(cls=SamplerCommand)
@shared_options
@click.option("--sampler", "specs", metavar="SPEC", multiple=True, help="Give two or more; by default, all that suit.")
@_k_option
@preparing_options
@_verdict_option
def compare(specs: tuple[str, ...], verdict: bool, **shared: Any) -> None:
    """Set samplers side by side. --out FILE.html saves their maps as one page, and implies --verdict."""
    from gme_core.analysis.comparison import Comparison, compared
    from gme_core.compat.commands import ByEigengap
    from gme_core.compat.outputs import ComparisonByEigengap
    from gme_core.export.formats import COMPARISON_FORMATS

    verdict |= bool(shared["out"]) and shared["out"].suffix.lower() == ".html"
    if len(set(specs)) == 1:
        raise InputError("A comparison needs two different samplers or more; repeat --sampler.")

    def outcome(base: Analysis) -> tuple[dict[str, Any], Comparison]:
        found = compared(base, specs, Comparison if verdict else ComparisonByEigengap)
        told = ["recommendation"] * verdict + ["views", "pairs", "scores", "movers"]
        return {name: getattr(found, name) for name in told}, found

    _run(gme.Analysis if verdict else ByEigengap, COMPARISON_FORMATS, outcome, **shared)


@click.command(cls=SamplerCommand)
@shared_options
@click.option("--sampler", metavar="SPEC", help="The sampler whose parameter varies; by default walk.")
@click.option("--parameter", metavar="NAME", help="By default the sampler's first numeric one.")
@click.option("--values", metavar="A,B,…", help="By default a range that suits the parameter.")
@_k_option
@preparing_options
@_verdict_option
@scheduler_option
def sweep(parameter: str | None, values: str | None, verdict: bool, **shared: Any) -> None:
    """Vary one parameter and find where the clusters are stable."""
    from gme_core.analysis.sweep import swept
    from gme_core.compat.commands import SweepCommand
    from gme_core.export.formats import SWEEP_FORMATS

    def outcome(base: Analysis) -> tuple[dict[str, Any], Sweep]:
        found = swept(base, parameter, values.split(",") if values else None)
        facts = {"sampler": found.sampler, "parameter": found.parameter.name}
        return facts | {"stops": found.summary, "stable": found.plateaus}, found

    _run(gme.Analysis if verdict else SweepCommand, SWEEP_FORMATS, outcome, **shared)


def _run(
    rules: type[Analysis],
    formats: Mapping[str, Callable[..., bytes]],
    outcome: Callable[[Analysis], Outcome[Comparison | Sweep]],
    raw: bool,
    **flags: Any,
) -> None:
    settings = take_settings(flags)

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[Comparison | Sweep, bool, Reporter]]:
        facts, found = outcome(rules(data, settings, reporter.on_step))
        reporter.note(*found.notes)
        return facts, (found, raw, reporter)

    run(work, formats, flags)
