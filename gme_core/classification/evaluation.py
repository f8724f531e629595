"""Hiding labels to see how well they are predicted."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from gme_core.classification.classify import Classifier
from gme_core.classification.labeled import LabeledNodes, column_to_predict, label_column
from gme_core.io.load import as_dataset
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.errors import InputError, whole_number
from gme_core.runtime.parallel import each_of, on_cluster
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import OnStep, Reporter

SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9)
_SPLITS_OF_A_CURVE = 3
_MAX_SCORES_AT_ONCE = 5_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation:
    """The result of `evaluate`. Scores run from 0 to 1, and are means over the splits.

    Attributes
    ----------
    micro_f1 : float
        The share of hidden labels that were predicted right.
    macro_f1 : float
        The harmonic mean of the mean precision and the mean recall, as the paper defines it.
    ceiling : float
        The share of hidden nodes whose class has a labelled node, which no method can pass.
    sampler : str
        The spec that was chosen most often.
    dim : int
        Its dimension.
    notes : tuple of str
        What was assumed or left out.

    Examples
    --------
    >>> len(gme.evaluate("karate", splits=2).to_frame())
    2
    """

    micro_f1: float
    macro_f1: float
    ceiling: float
    sampler: str
    dim: int
    notes: tuple[str, ...]
    _splits: pd.DataFrame

    def __repr__(self) -> str:
        return (
            f"Evaluation over {counted(len(self._splits), 'split')}: Micro-F1 {self.micro_f1:.3f}, "
            f"Macro-F1 {self.macro_f1:.3f}, by {self.sampler} in {counted(self.dim, 'dimension')}"
        )

    def to_frame(self) -> pd.DataFrame:
        """One row a split."""
        return self._splits.copy()


def evaluate(
    data: Any,
    predict: str | None = None,
    sampler: str = "auto",
    *,
    train: float = 0.1,
    splits: int = 10,
    method: str = "best",
    dim: int | Literal["auto"] = "auto",
    seed: int = 0,
    scheduler: str | None = None,
    on_step: OnStep = None,
) -> Evaluation:
    """Hide most labels, predict them with `classify`, and score the predictions.

    Parameters
    ----------
    data : Dataset, or whatever `load` takes
        Data with a column of labels.
    predict : str, optional
        That column. By default the one that looks most like classes.
    sampler, method, dim
        As in `classify`.
    train : float
        The share of the labels that stays known.
    splits : int
        How many random splits to average over.
    seed : int
        Fixes every random choice.
    scheduler : str, optional
        The address of a Dask scheduler, which then runs the splits side by side.
    on_step : callable, optional
        Receives the progress. Raising from it stops the work.

    Returns
    -------
    Evaluation

    Examples
    --------
    >>> gme.evaluate("karate", "club", train=0.3, splits=3).micro_f1 > 0.9
    True
    """
    dataset = as_dataset(data, on_step)
    reporter = Reporter(on_step, list(dataset.notes))
    column = column_to_predict(dataset, predict, reporter)
    classifier = Classifier(dataset, sampler, method, dim, seed, reporter, column)
    with on_cluster(scheduler):
        table = scored_splits(classifier, label_column(dataset, column, reporter), train, splits, reporter)
    commonest = Counter(zip(table["sampler"], table["dim"].tolist(), strict=True)).most_common()[0][0]
    micro, macro, ceiling = table[["micro_f1", "macro_f1", "ceiling"]].mean().tolist()
    return Evaluation(micro, macro, ceiling, *commonest, tuple(reporter.notes), table)


def f1_scores(truth: np.ndarray, predictions: np.ndarray) -> tuple[float, float]:
    """Micro-F1, and the paper's Macro-F1: the harmonic mean of the mean precision and the mean recall.

    The means run over the classes that occur in either array; a class that is never predicted has precision 0.
    """
    actual, predicted_labels = np.split(pd.factorize(np.concatenate([truth, predictions]))[0], 2)
    count = max(actual.max(), predicted_labels.max()) + 1
    hits = np.bincount(actual[actual == predicted_labels], minlength=count)
    precision, recall = (
        np.mean(hits / np.maximum(np.bincount(side, minlength=count), 1)) for side in (predicted_labels, actual)
    )
    return float(hits.sum() / len(actual)), float(2 * precision * recall / (precision + recall)) if hits.any() else 0.0


def split(labels: np.ndarray, share: float, seed: int, number: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The labels with all but a random share removed, and the nodes that lost theirs. A larger share adds nodes."""
    if not isinstance(share, float) or not 0 < share < 1:
        raise InputError(f"The training share cannot be {share!r}; use a number between 0 and 1, such as 0.1.")
    order = np.random.default_rng([seed, number]).permutation(np.flatnonzero(pd.notna(labels)))
    if len(order) < 3 or len(set(labels[order])) < 2:
        raise InputError("Scoring needs three labelled nodes or more, of at least two classes; label more nodes.")
    hidden = np.sort(order[min(max(round(share * len(order)), 2), len(order) - 1) :])
    kept = labels.copy()
    kept[hidden] = None
    return kept, hidden


def scores(truth: np.ndarray, predictions: np.ndarray, known: LabeledNodes) -> dict[str, float]:
    """`ceiling` is the share of nodes whose class is among the known ones, which no method can pass."""
    micro, macro = f1_scores(truth, predictions)
    return {"micro_f1": micro, "macro_f1": macro, "ceiling": float(pd.Series(truth).isin(known.names).mean())}


def scored_splits(
    classifier: Classifier, labels: np.ndarray, share: float, splits: int, reporter: Reporter
) -> pd.DataFrame:
    """One row a split."""
    numbers = range(whole_number(splits, "The number of splits", 1))
    split(labels, share, classifier.seed)  # refuses bad input before any job starts
    settings = {name: getattr(classifier, name) for name in ("data", "sampler", "method", "dim", "seed", "predicted")}
    is_large = len(labels) * len(set(labels)) > _MAX_SCORES_AT_ONCE
    with ensure_cache():
        found = each_of(
            partial(_scored, settings, labels, share), numbers, "Testing the splits", reporter, in_turn=is_large
        )
    table = pd.DataFrame([row for row, _ in found])
    reporter.note(*(note for _, notes in found for note in notes))
    blind = table.pop("blind").mean()
    if unlabeled := int(pd.isna(labels).sum()):
        reporter.note(f"{counted(unlabeled, 'node')} without a label took part, unscored.")
    if blind:
        reporter.note(f"No known node reached {blind:.1%} of the hidden ones; their blind predictions are scored too.")
    return table


def _scored(
    settings: dict[str, Any], labels: np.ndarray, share: float, number: int, reporter: Reporter
) -> tuple[dict[str, Any], list[str]]:
    """The classifier is made here, so that only the data travels to a worker. Its embeddings come from the cache."""
    kept, hidden = split(labels, share, settings["seed"], number)
    known = LabeledNodes.of(kept)
    found = Classifier(reporter=reporter, **settings).predict(known)
    row = {"split": number + 1, "known": len(known), "hidden": len(hidden), "sampler": found.sampler, "dim": found.dim}
    blind = np.mean(found.confidence[hidden] == 0)
    return row | scores(labels[hidden], found.labels[hidden], known) | {"blind": blind}, reporter.notes


def learning_curve(classifier: Classifier, labels: np.ndarray) -> pd.DataFrame:
    """The mean scores of a few splits at each share."""
    rows, reporter = {}, classifier.reporter
    for done, share in enumerate(SHARES):
        inner = Reporter(reporter.as_one_stage("Trying other shares of known labels", done / len(SHARES)))
        rows[share] = scored_splits(classifier, labels, share, _SPLITS_OF_A_CURVE, inner)[
            ["micro_f1", "macro_f1"]
        ].mean()
    return pd.DataFrame(rows).T


def confusion(truth: np.ndarray, predictions: np.ndarray, names: list[str]) -> np.ndarray:
    """Counts with a row for each true class and a column for each prediction. Classes not in `names` share the last."""
    rows, columns = (pd.Index(names).get_indexer(side) for side in (truth, predictions))
    counts = np.zeros((len(names) + int(min(rows.min(), columns.min()) < 0),) * 2, int)
    np.add.at(counts, (rows, columns), 1)
    return counts
