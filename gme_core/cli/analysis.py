"""The commands that compute: info, embed, map and cluster."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import NumberOrAuto, SamplerCommand, data_options, view_options
from gme_core.cli.terminal import progress_display, report
from gme_core.progress import Job

if TYPE_CHECKING:
    import pandas as pd

    from gme_core.samplers.view import View

    Outcome = tuple[dict[str, Any], pd.DataFrame]


@click.command()
@data_options
def info(as_json: bool, **reading: Any) -> None:
    """Say how DATA, a file or a sample's name, is read."""
    with progress_display() as on_step:
        data = gme.load(**reading, on_step=on_step)
    report(data.summary() | {"labels": list(data.labels.columns)}, data.notes, as_json)


@click.command(cls=SamplerCommand)
@view_options
@click.option("--balance", is_flag=True, help="Weigh hubs down, as maps and clusters do.")
def embed(dim: Any, balance: bool, seed: int, **shared: Any) -> None:
    """Find the top eigenvectors of Q."""

    def compute(view: View, job: Job) -> Outcome:
        found = gme.embed(view, dim, balance=balance, seed=seed, on_step=job.on_step)
        job.notes += found.notes
        facts = {"dim": found.dim, "eigenvalues": found.eigenvalues.tolist(), "clear_gap": found.clear_gap}
        return facts | {"residual": found.residual}, found.to_frame()

    _run("embed", compute, **shared)


@click.command("map", cls=SamplerCommand)
@view_options
@click.option("--method", metavar="quick|axes|tsne|umap", help="By default quick, or axes for a cloud's shape.")
@click.option("--axes", type=(int, int), default=(1, 2), metavar="I J", help="The eigenvectors that axes shows.")
def map_(dim: Any, method: str | None, axes: tuple[int, int], seed: int, **shared: Any) -> None:
    """Place every node on a 2D map."""
    from gme_core.maps.layout import lay_out
    from gme_core.spectral.embedding import checked_dim, cut_warnings, gap_in_words, working_spectrum

    def compute(view: View, job: Job) -> Outcome:
        width = checked_dim(dim, view, job)
        spectrum = working_spectrum(view, job, width or 0)
        if width is None:
            width = spectrum.gap.dim
            job.note(gap_in_words(spectrum.gap))
        layout = lay_out(view, spectrum, width, method, seed, job, axes)
        job.notes += [*cut_warnings(spectrum.values, width), *layout.notes]
        return {
            "method": layout.method,
            "dim": width,
            "neighbors_kept": layout.neighbors_kept,
        }, layout.to_frame()

    _run("map", compute, **shared)


@click.command(cls=SamplerCommand)
@view_options
@click.option("--k", type=NumberOrAuto(), default="auto", help="The most clusters to find; auto chooses.")
@click.option("--method", metavar="softmax", help="The clustering method.")
@click.option("--start", metavar="spectral|random", default="spectral", help="Where the sweeps begin.")
@click.option("--theta", type=float, help="How decisive each softmax update is.")
def cluster(k: Any, method: str | None, start: str, theta: float | None, dim: Any, seed: int, **shared: Any) -> None:
    """Group the nodes."""
    from gme_core.clustering.cluster import DEFAULT_THETA
    from gme_core.clustering.scores import agreements

    def compute(view: View, job: Job) -> Outcome:
        heat = DEFAULT_THETA if theta is None else theta
        found = gme.cluster(view, k, method=method, start=start, theta=heat, dim=dim, seed=seed, on_step=job.on_step)
        job.notes += found.notes
        return {
            "method": "softmax",
            "clusters": len(found.sizes),
            "sizes": found.sizes.tolist(),
            "modularity": found.modularity,
            "objective": found.objective.tolist(),
            "agreement": agreements(found.labels, view.labels),
        }, found.to_frame()

    _run("cluster", compute, **shared)


def _run(
    task: str,
    compute: Callable[[View, Job], Outcome],
    sampler: str | None,
    out: Path | None,
    as_json: bool,
    **reading: Any,
) -> None:
    from gme_core.io.export import check_destination, write_table
    from gme_core.samplers.advice import advised_spec, sampler_for

    if out is not None:
        check_destination(out)
    with progress_display() as on_step:
        data = gme.load(**reading, on_step=on_step)
        started = time.perf_counter()
        if sampler is None and task != "embed":
            sampler = advised_spec(sampler_for(task, data), data)
        view = gme.sample(data, sampler, on_step=on_step)
        job = Job(on_step, list(view.notes))
        facts, table = compute(view, job)
        seconds = time.perf_counter() - started
        if out is not None:
            write_table(table, out)
    report(
        {"sampler": view.spec, "nodes": len(view)} | facts | {"seconds": round(seconds, 3)},
        job.notes,
        as_json,
    )
