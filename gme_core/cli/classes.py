"""The commands that learn from labels: classify and evaluate."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import gme_core as gme
from gme_core.cli.options import Command, SamplerCommand, scheduler_option, shared_options
from gme_core.cli.running import Outcome, run
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    import pandas as pd

    from gme_core.data.dataset import Dataset


def _class_options(command: Command) -> Command:
    for option in (
        click.option("--predict", metavar="COLUMN", help="The label column that holds the classes."),
        click.option("--method", metavar="best|softmax", default="best", help="softmax is the paper's method."),
        click.option("--sampler", metavar="SPEC|auto", default="auto", help="auto chooses by cross-validation."),
    ):
        command = option(command)
    return shared_options(command)


@click.command(cls=SamplerCommand)
@_class_options
def classify(predict: str | None, sampler: str, method: str, dim: Any, seed: int, raw: bool, **flags: Any) -> None:
    """Predict the class of every node that has no label."""
    from gme_core.classification.labeled import column_to_predict
    from gme_core.export.formats import TABLE_FORMATS

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[pd.DataFrame, bool]]:
        column = column_to_predict(data, predict, reporter)
        found = gme.classify(data, column, sampler, method=method, dim=dim, seed=seed, on_step=reporter.on_step)
        reporter.note(*found.notes)
        known = {"known": int(data.labels[column].count()), "classes": data.labels[column].nunique()}
        facts = {"method": method, "nodes": len(data), "sampler": found.sampler, "dim": found.dim}
        return facts | known | {"unreached": int(found.unreached.sum()), "ranking": found.ranking}, (
            found.to_frame(),
            raw,
        )

    run(work, TABLE_FORMATS, flags)


@click.command(cls=SamplerCommand)
@_class_options
@click.option("--train", default=0.1, show_default=True, help="The share of the labels that stays known.")
@click.option("--splits", default=10, show_default=True, help="How many random splits to average over.")
@scheduler_option
def evaluate(raw: bool, **flags: Any) -> None:
    """Hide most labels, predict them, and score the predictions."""
    from gme_core.export.formats import TABLE_FORMATS

    named = {name: flags.pop(name) for name in ("predict", "sampler", "method", "dim", "seed", "train", "splits")}

    def work(data: Dataset, reporter: Reporter) -> Outcome[tuple[pd.DataFrame, bool]]:
        found = gme.evaluate(data, **named, on_step=reporter.on_step)
        reporter.note(*found.notes)
        facts = {name: getattr(found, name) for name in ("sampler", "dim", "micro_f1", "macro_f1", "ceiling")}
        protocol = {"train": named["train"], "splits": named["splits"]}
        return {"method": named["method"], "nodes": len(data)} | facts | protocol, (found.to_frame(), raw)

    run(work, TABLE_FORMATS, flags)
