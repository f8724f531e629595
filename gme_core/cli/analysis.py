"""The commands analyze, assign and info."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import (
    Command,
    NumberOrAuto,
    SamplerCommand,
    axes_option,
    data_options,
    preparing_options,
    read_data,
    scheduler_option,
    take_settings,
    view_options,
)
from gme_core.cli.running import Outcome, run
from gme_core.cli.terminal import progress_display, report
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis
    from gme_core.data.dataset import Dataset
    from gme_core.export.results import Results


@click.command()
@data_options
def info(as_json: bool, **data_flags: Any) -> None:
    """Say how DATA, a file or a sample's name, is read."""
    with progress_display() as on_step:
        data, found = read_data(data_flags, on_step)
    facts = {"format": found.format, "labels": list(data.labels.columns), "columns": found.roles}
    report(data.summary() | facts, data.notes, as_json)


def cluster_options(command: Command) -> Command:
    for option in (
        click.option("--theta", type=float, help="The inverse temperature of softmax."),
        click.option("--start", metavar="spectral|random|unfold", help="Where softmax begins."),
        click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters to find; auto chooses."),
    ):
        command = option(command)
    return command


@click.command(cls=SamplerCommand)
@view_options
@preparing_options
@cluster_options
@click.option("--method", metavar="softmax|unfold|normalized", help="How to cluster; normalized gives exactly K.")
@click.option("--map", metavar="quick|axes|tsne|umap|3d", help="By default quick, or axes for a cloud's shape.")
@axes_option
@click.option("--exact", is_flag=True, help="Exact eigenvectors on large data too, like the app's Refine.")
@scheduler_option
def analyze(**flags: Any) -> None:
    """Say whether there are groups, and find them and a map, as the app does."""
    from gme_core.analysis.cluster_table import ties_between
    from gme_core.analysis.verdict import next_step
    from gme_core.export.formats import FORMATS

    def outcome(analysis: Analysis, reporter: Reporter) -> Outcome[dict[str, Any]]:
        if not flags["as_json"]:
            print(analysis.verdict, flush=True)  # the map and the tables take longer
        spectrum = analysis.spectrum
        facts: dict[str, Any] = {"verdict": analysis.verdict, "has_groups": analysis.has_groups}
        facts |= {"levels": analysis.evidence.counts, "signal": spectrum.signal, "noise_floor": spectrum.noise_floor}
        with analysis.mapping_ahead():
            clusters = cluster_facts(analysis, flags["as_json"], is_judged=True)
            try:
                clusters["chance_modularity"] = analysis.chance_modularity
            except (gme.InputError, MemoryError) as error:
                clusters["chance_modularity"] = None
                reporter.note(f"The modularity by chance could not be computed. {error}".strip())
            facts |= {"dim": analysis.dim, "spectrum": analysis.dimension.reason}
            facts |= {"map": analysis.map, "neighbor_recall": analysis.neighbor_recall}
            if flags["as_json"]:
                facts |= {"neighbors_kept": analysis.layout.neighbors_kept, "candidates": analysis.candidates}
                facts |= {"between": ties_between(analysis)} if analysis.data.kind == "graph" else {}
        if (steadiest := analysis.evidence.steadiest) and analysis.plan.count == 1:
            facts["next_step"] = f"{next_step(analysis.evidence)} To see it, add --k {steadiest.count}."
        reporter.note(*analysis.notes)
        return facts | clusters, {"table": analysis.to_frame() if flags["out"] else None}

    run_analysis(gme.Analysis, FORMATS, outcome, **flags)


@click.command()
@click.argument("workspace", metavar="WORKSPACE")
@click.argument("data", metavar="DATA")
@click.option(
    "--out", type=click.Path(dir_okay=False, path_type=Path), help="Write a table (.csv .tsv .xlsx .parquet)."
)
@click.option("--raw", is_flag=True, help="Do not guard text that a spreadsheet would run.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def assign(workspace: str, data: str, out: Path | None, raw: bool, as_json: bool) -> None:
    """Put the new rows of DATA into the groups of a saved WORKSPACE."""
    from gme_core.export.formats import TABLE_FORMATS, format_for, write_whole

    write = out and format_for(out, TABLE_FORMATS)
    with progress_display() as on_step:
        table = gme.restore(workspace, on_step=on_step).assign(data)
    if out and write:
        write_whole(write(table, raw), out)
    counts = table.groupby(["cluster", "cluster_name"]).size().rename("size").reset_index()
    facts = {"nodes": len(table), "unlike_any": int(table["unlike_any"].sum()), "table": counts}
    report(facts, table.attrs["notes"], as_json, out)


def cluster_facts(analysis: Analysis, as_json: bool, *, is_judged: bool = False) -> dict[str, Any]:
    from gme_core.analysis.cluster_table import cluster_table, in_words
    from gme_core.clustering.scores import agreements

    found = analysis.clusters
    if as_json:
        table = cluster_table(analysis, is_judged)
        table = table.assign(name=analysis.names) if is_judged else table
    else:
        table = in_words(analysis, is_judged, traits=2)
    return {
        "method": found.method,
        "clusters": len(found.sizes),
        "sizes": found.sizes.tolist(),
        "modularity": found.modularity,
        "agreement": agreements(found.labels, analysis.view.labels),
        "table": table,
    }


def run_analysis(
    rules: type[Analysis],
    formats: Mapping[str, Callable[[Results], bytes]],
    outcome: Callable[[Analysis, Reporter], Outcome[dict[str, Any]]],
    raw: bool,
    **flags: Any,
) -> None:
    """`outcome` gives the arguments for the Results that --out writes."""
    from gme_core.export.results import Results

    settings = take_settings(flags)

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[Results]]:
        analysis = rules(data, settings, reporter.on_step)
        facts, contents = outcome(analysis, reporter)
        about = {"sampler": analysis.view.spec, "nodes": len(analysis.view)}
        return about | facts, (Results(analysis, raw=raw, reporter=reporter, **contents),)

    run(work, formats, flags)
