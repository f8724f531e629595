"""The commands that compute: info, embed, map and cluster."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import NumberOrAuto, SamplerCommand, data_options, read_data, view_options
from gme_core.cli.running import Outcome, run
from gme_core.cli.terminal import progress_display, report
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis
    from gme_core.data.dataset import Dataset


@click.command()
@data_options
def info(as_json: bool, **data_flags: Any) -> None:
    """Say how DATA, a file or a sample's name, is read."""
    with progress_display() as on_step:
        data, found = read_data(data_flags, on_step)
    facts = {"format": found.format, "labels": list(data.labels.columns), "columns": found.roles}
    report(data.summary() | facts, data.notes, as_json)


@click.command(cls=SamplerCommand)
@view_options
@click.option("--balance", is_flag=True, help="Weigh hubs down, as maps and clusters do.")
def embed(balance: bool, **shared: Any) -> None:
    """Find the top eigenvectors of Q."""

    def outcome(analysis: Analysis) -> Outcome[dict[str, Any]]:
        found = gme.embed(
            analysis.view, analysis.wanted_dim, balance=balance, seed=analysis.seed, on_step=analysis.reporter.on_step
        )
        analysis.reporter.note(*found.notes)
        facts = {"dim": found.dim, "eigenvalues": found.eigenvalues.tolist(), "clear_gap": found.clear_gap}
        return facts | {"residual": found.residual}, {"table": found.to_frame(), "vectors": found.vectors}

    _run("embed", {}, outcome, **shared)


@click.command("map", cls=SamplerCommand)
@view_options
@click.option("--method", metavar="quick|axes|tsne|umap", help="By default quick, or axes for a cloud's shape.")
@click.option("--axes", type=(int, int), metavar="I J", help="Show these two eigenvectors; implies --method axes.")
def map_(method: str | None, axes: tuple[int, int] | None, **shared: Any) -> None:
    """Place every node on a 2D map."""
    if axes and method not in (None, "axes"):
        raise gme.InputError(f"--axes does not go with --method {method}; leave one of them out.")

    def outcome(analysis: Analysis) -> Outcome[dict[str, Any]]:
        from gme_core.spectral.embedding import cut_warnings, gap_in_words

        found = analysis.layout
        if analysis.wanted_dim == "auto":
            analysis.reporter.note(gap_in_words(analysis.spectrum.gap))
        analysis.reporter.note(*cut_warnings(analysis.spectrum.values, found.dim))
        facts = {"method": found.method, "dim": found.dim, "neighbors_kept": found.neighbors_kept}
        return facts | {"residual": analysis.spectrum.residual}, {"table": found.to_frame()}

    _run("map", {"map_settings": {"method": "axes", "axes": axes} if axes else {"method": method}}, outcome, **shared)


@click.command(cls=SamplerCommand)
@view_options
@click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters to find; auto chooses.")
@click.option(
    "--method",
    metavar="softmax|unfold|normalized",
    help="By default unfold, or softmax once --k, --dim, --start or --theta is given. normalized gives exactly K.",
)
@click.option("--start", metavar="spectral|random|unfold", help="Where the softmax iterations begin.")
@click.option("--theta", type=float, help="How decisive each softmax update is.")
def cluster(**flags: Any) -> None:
    """Group the nodes."""

    def outcome(analysis: Analysis) -> Outcome[dict[str, Any]]:
        from gme_core.analysis.cluster_table import cluster_table, in_words
        from gme_core.clustering.eigengap_shortcut import MIN_NODES
        from gme_core.clustering.scores import agreements, normalized_bound

        found, view = analysis.clustering, analysis.view
        table = found.to_frame()
        if "name" in view.labels:
            table.insert(3, "name", view.labels["name"])
        facts = {
            "method": found.method,
            "clusters": len(found.sizes),
            "sizes": found.sizes.tolist(),
            "modularity": found.modularity,
            "objective": found.objective.tolist(),
            "agreement": agreements(found.labels, view.labels),
        }
        if (settings["k"] != "auto" and len(view) < MIN_NODES) or found.method == "normalized":
            facts |= {
                "normalized": found._normalized,
                "bound": normalized_bound(view, len(found.sizes), analysis.reporter),
            }
        described = cluster_table(analysis)
        return facts | {"table": described if flags["as_json"] else in_words(described)}, {"table": table}

    settings = {name: value for name in ("k", "method", "start", "theta") if (value := flags.pop(name)) is not None}
    _run("cluster", {"cluster_settings": settings, "reads_gap": False}, outcome, **flags)


def _run(
    task: str, settings: dict[str, Any], outcome: Callable[[Analysis], Outcome[dict[str, Any]]], **flags: Any
) -> None:
    """`outcome` gives the arguments for the Results that --out writes."""
    from gme_core.analysis.analysis import Analysis
    from gme_core.export.formats import FORMATS
    from gme_core.export.results import Results
    from gme_core.samplers.advice import advised_spec, sampler_for

    spec, dim, seed, raw = (flags.pop(name) for name in ("sampler", "dim", "seed", "raw"))

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[Results]]:
        chosen = advised_spec(sampler_for(task, data), data) if spec is None and task != "embed" else spec
        analysis = Analysis(data, chosen, reporter, dim, seed, **settings)
        facts, contents = outcome(analysis)
        return {"sampler": analysis.view.spec, "nodes": len(analysis.view)} | facts, (
            Results(analysis, raw=raw, **contents),
        )

    run(work, FORMATS, flags)
