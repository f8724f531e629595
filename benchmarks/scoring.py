"""Scoring our classifiers and the peers' on the same splits."""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import gme_core as gme
from benchmarks.measuring import SHARED_DATA
from gme_core.classification.classify import Classifier
from gme_core.classification.evaluation import scores, split
from gme_core.classification.labeled import LabeledNodes, class_columns, label_column
from gme_core.data.graph import Graph
from gme_core.runtime.progress import Reporter

Predictor = Callable[[LabeledNodes], np.ndarray]


def bare_graph(name: str) -> Graph:
    graph = gme.load(next((SHARED_DATA / name).glob("edges.csv*")))
    assert isinstance(graph, Graph)
    return graph


def labeled_graph(name: str, with_attributes: bool = False) -> Graph:
    folder = SHARED_DATA / name
    if not folder.is_dir():
        graph = gme.load(name)
    else:
        graph = gme.load(folder) if with_attributes else gme.load(folder / "edges.csv", folder / "labels.csv")
    assert isinstance(graph, Graph)
    return graph


def ours(graph: Graph, sampler: str = "auto", method: str = "best", dim: int | str = "auto") -> Predictor:
    classifier = Classifier(graph, sampler, method, dim, 0, Reporter(), class_columns(graph)[0])
    return lambda known: classifier.predict(known).labels


def from_vectors(vectors: np.ndarray, tune_every_split: bool = True) -> Predictor:
    """Otherwise the classifier is tuned once for each number of known nodes."""
    from benchmarks.baselines import tuned_classifier

    models = {}

    @threadpool_limits.wrap(1)  # on such small fits, further threads only wait for each other
    def predictions(known: LabeledNodes) -> np.ndarray:
        if tune_every_split or len(known) not in models:
            models[len(known)] = tuned_classifier(vectors[known.nodes], known.codes)
        with warnings.catch_warnings(action="ignore"):
            return np.asarray(known.names[models[len(known)].fit(vectors[known.nodes], known.codes).predict(vectors)])

    return predictions


def first_split(graph: Graph, share: float = 0.1) -> LabeledNodes:
    return LabeledNodes.of(split(label_column(graph, None, Reporter()), share, 0)[0])


def mean_scores(graph: Graph, predictor: Predictor, share: float = 0.1, splits: int = 10) -> pd.Series:
    """In per cent, on the splits of `gme evaluate`."""
    labels, rows = label_column(graph, None, Reporter()), []
    for number in range(splits):
        kept, hidden = split(labels, share, 0, number)
        known = LabeledNodes.of(kept)
        rows.append(scores(labels[hidden], predictor(known)[hidden], known))
    return 100 * pd.DataFrame(rows).mean()
