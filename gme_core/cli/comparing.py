"""The commands that look through several views: compare and sweep."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from gme_core.cli.options import NumberOrAuto, SamplerCommand, scheduler_option, shared_options
from gme_core.cli.running import Outcome, run
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    import pandas as pd

    from gme_core.data.dataset import Dataset

_k_option = click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters in each view.")


@click.command(cls=SamplerCommand)
@shared_options
@click.option("--sampler", "specs", metavar="SPEC", multiple=True, help="Give two or more; by default, all that suit.")
@_k_option
def compare(specs: tuple[str, ...], **shared: Any) -> None:
    """Set samplers side by side."""
    if len(set(specs)) == 1:
        raise InputError("A comparison needs two different samplers or more; repeat --sampler.")

    def outcome(data: Dataset, reporter: Reporter, settings: dict[str, Any]) -> Outcome[pd.DataFrame]:
        from gme_core.analysis.analysis import Analysis
        from gme_core.analysis.comparison import Comparison
        from gme_core.samplers.advice import advised_spec
        from gme_core.samplers.registry import samplers_for
        from gme_core.samplers.spec import parse_spec

        for spec in specs:
            parse_spec(spec, data.kind, Reporter())  # a mistyped spec is refused, not skipped
        analyses, failures = {}, []
        for spec in specs or [advised_spec(name, data) for name in samplers_for(data)]:
            analysis = Analysis(data, spec, Reporter(reporter.on_step), **settings)
            try:
                analyses[analysis.view.spec] = analysis
                reporter.note(*(f"{spec}: {note}" for note in analysis.clustering.notes if note not in data.notes))
            except InputError as error:
                analyses = {name: kept for name, kept in analyses.items() if kept is not analysis}
                failures.append(error)
                reporter.note(f"{spec} was left out. {error}")
        if len(analyses) < 2:
            raise failures[0] if failures else InputError("These samplers are all the same; name two that differ.")
        found = Comparison(list(analyses.values()), list(analyses), reporter)
        tables = {"views": found.summary(), "pairs": found.pairs(), "scores": found.cross_scores()}
        return tables | {"movers": found.movers()}, found.table()

    _run(outcome, **shared)


@click.command(cls=SamplerCommand)
@shared_options
@click.option("--sampler", "spec", metavar="SPEC", help="The sampler whose parameter varies; by default walk.")
@click.option("--parameter", metavar="NAME", help="By default the sampler's first numeric one.")
@click.option("--values", metavar="A,B,…", help="By default a range that suits the parameter.")
@_k_option
@scheduler_option
def sweep(spec: str | None, parameter: str | None, values: str | None, **shared: Any) -> None:
    """Vary one parameter and find where the clusters are stable."""

    def outcome(data: Dataset, reporter: Reporter, settings: dict[str, Any]) -> Outcome[pd.DataFrame]:
        from gme_core.analysis.sweep import sweep
        from gme_core.samplers.advice import advised_spec

        chosen = spec or advised_spec("walk", data)
        found = sweep(data, chosen, parameter, values.split(",") if values else None, reporter, **settings)
        facts = {"sampler": chosen, "parameter": found.parameter.name}
        return facts | {"stops": found.summary(), "stable": found.plateau_table()}, found.table()

    _run(outcome, **shared)


def _run(
    outcome: Callable[[Dataset, Reporter, dict[str, Any]], Outcome[pd.DataFrame]],
    k: Any,
    dim: Any,
    seed: int,
    raw: bool,
    **flags: Any,
) -> None:
    from gme_core.export.formats import TABLE_FORMATS

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[pd.DataFrame, bool]]:
        facts, table = outcome(data, reporter, {"wanted_dim": dim, "seed": seed, "cluster_settings": {"k": k}})
        return facts, (table, raw)

    run(work, TABLE_FORMATS, flags)
