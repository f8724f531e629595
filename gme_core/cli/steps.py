"""The commands for one step alone: embed, map and cluster. Their defaults are frozen in `compat`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.analysis import cluster_facts, cluster_options, run_analysis
from gme_core.cli.options import SamplerCommand, axes_option, view_options
from gme_core.cli.running import Outcome
from gme_core.runtime.errors import one_of
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    from gme_core.analysis.analysis import Analysis


@click.command(cls=SamplerCommand)
@view_options
@click.option("--balance", is_flag=True, help="Normalize by degree, as maps and clusters do, to weigh hubs down.")
def embed(balance: bool, **flags: Any) -> None:
    """Find the top eigenvectors of Q."""
    from gme_core.compat.commands import EmbedCommand

    def outcome(analysis: Analysis, reporter: Reporter) -> Outcome[dict[str, Any]]:
        named = analysis.requested
        found = gme.embed(analysis.view, named.dim, balance=balance, seed=named.seed, on_step=reporter.on_step)
        reporter.note(*found.notes)
        facts = {"dim": found.dim, "eigenvalues": found.eigenvalues.tolist(), "clear_gap": found.clear_gap}
        return facts | {"residual": found.residual}, {"table": found.to_frame(), "vectors": found.vectors}

    _run(EmbedCommand, outcome, **flags)


@click.command("map", cls=SamplerCommand)
@view_options
@click.option("--method", metavar="quick|axes|tsne|umap", help="By default quick, or axes for a cloud's shape.")
@axes_option
def map_(method: str | None, **flags: Any) -> None:
    """Place every node on a 2D map."""
    from gme_core.compat.commands import MapCommand
    from gme_core.maps.layout import METHODS
    from gme_core.spectral.eigensystem import checked_dim
    from gme_core.spectral.embedding import cut_warnings

    if flags["axes"] and method not in (None, "axes"):
        raise gme.InputError(f"--axes does not go with --method {method}; leave one of them out.")

    def outcome(analysis: Analysis, reporter: Reporter) -> Outcome[dict[str, Any]]:
        found, eigensystem = analysis.layout, analysis.eigensystem
        reporter.note(*found.notes)
        if checked_dim(analysis.requested.dim, analysis.view, reporter) is None:
            reporter.note(analysis.dimension.reason)
        reporter.note(*cut_warnings(eigensystem.values, found.dim))
        facts = {"method": found.method, "dim": found.dim, "neighbors_kept": found.neighbors_kept}
        return facts | {"residual": eigensystem.residual}, {"table": found.to_frame()}

    _run(MapCommand, outcome, map=method and one_of(method, METHODS, "map method"), **flags)


@click.command(cls=SamplerCommand)
@view_options
@cluster_options
@click.option(
    "--method",
    metavar="softmax|unfold|normalized",
    help="By default unfold, or softmax once --k, --dim, --start or --theta is given. normalized gives exactly K.",
)
def cluster(**flags: Any) -> None:
    """Divide the nodes into the clusters of the highest modularity."""
    from gme_core.clustering.eigengap_shortcut import MIN_NODES
    from gme_core.clustering.scores import normalized_bound
    from gme_core.compat.commands import ClusterCommand

    def outcome(analysis: Analysis, reporter: Reporter) -> Outcome[dict[str, Any]]:
        found, view = analysis.clusters, analysis.view
        reporter.note(*found.notes)
        table = found.to_frame()
        if title := view.data.name_column:
            table.insert(3, "name", view.labels[title])
        facts = cluster_facts(analysis, flags["as_json"]) | {"objective": found.objective.tolist()}
        if (flags["k"] != "auto" and len(view) < MIN_NODES) or found.method == "normalized":
            facts |= {"normalized": found._normalized, "bound": normalized_bound(view, len(found.sizes), reporter)}
        return facts, {"table": table}

    _run(ClusterCommand, outcome, **flags)


def _run(rules: type[Analysis], outcome: Callable[[Analysis, Reporter], Outcome[dict[str, Any]]], **flags: Any) -> None:
    from gme_core.compat.outputs import FORMATS_WITHOUT_VERDICT

    run_analysis(rules, FORMATS_WITHOUT_VERDICT, outcome, **flags)
