"""The commands that learn from labels: classify and evaluate."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from gme_core.cli.options import Command, SamplerCommand, scheduler_option, shared_options
from gme_core.cli.running import run
from gme_core.runtime.progress import Reporter

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from gme_core.classification.classify import Classifier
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
def classify(**flags: Any) -> None:
    """Predict the class of every node that has no label."""

    def outcome(classifier: Classifier, labels: np.ndarray, reporter: Reporter) -> tuple[dict[str, Any], pd.DataFrame]:
        from gme_core.classification.labeled import LabeledNodes, check_classes

        known = LabeledNodes.of(labels)
        check_classes(known, reporter)
        found = classifier.predict(known)
        reporter.note(*found.notes)
        facts = {"sampler": found.sampler, "dim": found.dim, "known": len(known), "classes": len(known.names)}
        return facts | {"ranking": found.ranking}, found.to_frame()

    _run(outcome, **flags)


@click.command(cls=SamplerCommand)
@_class_options
@click.option("--train", default=0.1, show_default=True, help="The share of the labels that stays known.")
@click.option("--splits", default=10, show_default=True, help="How many random splits to average over.")
@scheduler_option
def evaluate(train: float, splits: int, **flags: Any) -> None:
    """Hide most labels, predict them, and score the predictions."""

    def outcome(classifier: Classifier, labels: np.ndarray, reporter: Reporter) -> tuple[dict[str, Any], pd.DataFrame]:
        from gme_core.classification.evaluation import evaluate, summary

        table = evaluate(classifier, labels, train, splits, reporter)
        return summary(table) | {"train": train, "splits": splits}, table

    _run(outcome, **flags)


def _run(
    outcome: Callable[[Classifier, np.ndarray, Reporter], tuple[dict[str, Any], pd.DataFrame]], **flags: Any
) -> None:
    from gme_core.classification.classify import Classifier
    from gme_core.classification.labeled import column_to_predict, label_column
    from gme_core.export.formats import TABLE_FORMATS

    settings = {name: flags.pop(name) for name in ("sampler", "method", "dim", "seed")}
    predict, raw = flags.pop("predict"), flags.pop("raw")

    def work(data: Dataset, reporter: Reporter) -> tuple[dict[str, Any], tuple[pd.DataFrame, bool]]:
        classifier = Classifier(
            data, reporter=reporter, predicted=column_to_predict(data, predict, reporter), **settings
        )
        facts, table = outcome(classifier, label_column(data, predict, reporter), reporter)
        return {"method": classifier.method, "nodes": len(data)} | facts, (table, raw)

    run(work, TABLE_FORMATS, flags)
