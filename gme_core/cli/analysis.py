"""The commands that compute: info, embed, map and cluster."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import NumberOrAuto, SamplerCommand, data_options, read_data, view_options
from gme_core.cli.terminal import progress_display, report
from gme_core.progress import Job

if TYPE_CHECKING:
    from gme_core.learning.study import Study

    # What to report, and arguments for the Results that --out writes.
    Outcome = tuple[dict[str, Any], dict[str, Any]]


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

    def outcome(study: Study) -> Outcome:
        found = gme.embed(study.view, study.wanted_dim, balance=balance, seed=study.seed, on_step=study.job.on_step)
        study.job.note(*found.notes)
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

    def outcome(study: Study) -> Outcome:
        from gme_core.spectral.embedding import cut_warnings, gap_in_words

        found = study.layout
        if study.wanted_dim == "auto":
            study.job.note(gap_in_words(study.spectrum.gap))
        study.job.note(*cut_warnings(study.spectrum.values, found.dim))
        facts = {"method": found.method, "dim": found.dim, "neighbors_kept": found.neighbors_kept}
        return facts, {"table": found.to_frame()}

    _run("map", {"map_settings": {"method": "axes", "axes": axes} if axes else {"method": method}}, outcome, **shared)


@click.command(cls=SamplerCommand)
@view_options
@click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters to find; auto chooses.")
@click.option("--method", metavar="softmax", help="The clustering method.")
@click.option("--start", metavar="spectral|random", help="Where the sweeps begin.")
@click.option("--theta", type=float, help="How decisive each softmax update is.")
def cluster(**flags: Any) -> None:
    """Group the nodes."""

    def outcome(study: Study) -> Outcome:
        from gme_core.clustering.scores import agreements

        found, view = study.clustering, study.view
        table = found.to_frame()
        if "name" in view.labels:
            table.insert(3, "name", view.labels["name"])
        return {
            "method": "softmax",
            "clusters": len(found.sizes),
            "sizes": found.sizes.tolist(),
            "modularity": found.modularity,
            "objective": found.objective.tolist(),
            "agreement": agreements(found.labels, view.labels),
        }, {"table": table}

    settings = {name: value for name in ("k", "method", "start", "theta") if (value := flags.pop(name)) is not None}
    _run("cluster", {"cluster_settings": settings}, outcome, **flags)


def _run(
    task: str,
    settings: dict[str, Any],
    outcome: Callable[[Study], Outcome],
    *,
    sampler: str | None,
    dim: Any,
    seed: int,
    out: Path | None,
    raw: bool,
    as_json: bool,
    **data_flags: Any,
) -> None:
    from gme_core.export.formats import FORMATS, format_for, write_whole
    from gme_core.export.results import Results
    from gme_core.learning.study import Study
    from gme_core.reuse import reusing_within_call
    from gme_core.samplers.advice import advised_spec, sampler_for

    write = out and format_for(out, FORMATS)
    with progress_display() as on_step, reusing_within_call():
        data, _ = read_data(data_flags, on_step)
        started = time.perf_counter()
        if sampler is None and task != "embed":
            sampler = advised_spec(sampler_for(task, data), data)
        study = Study(data, sampler, Job(on_step), dim, seed, **settings)
        facts, contents = outcome(study)
        seconds = round(time.perf_counter() - started, 3)
        if out and write:
            study.job.step("Writing the file")
            write_whole(write(Results(study, raw=raw, **contents)), out)
    about = {"sampler": study.view.spec, "nodes": len(study.view)}
    report(about | facts | {"seconds": seconds}, study.job.notes, as_json)
