"""The further samplers: `auto` with attributes beside three peers, and the cost of each sampler."""

import sys
import time
from dataclasses import replace

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import KFold, cross_val_score

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, median_seconds, peak_mebibytes, require_shared_data
from benchmarks.scoring import Predictor, first_split, labeled_graph, mean_scores, ours
from gme_core.classification.labeled import LabeledNodes
from gme_core.data.graph import Graph
from gme_core.samplers.attributed import tf_idf

MIN_MICRO_F1 = {"flickr": 85, "cora": 84}
DIMENSION = 32


def logistic(graph: Graph, steps: int) -> Predictor:
    """Logistic regression on the TF-IDF attributes. Two `steps` of smoothing make it SGC (Wu and others, 2019).

    The penalty is cross-validated on the first split's known nodes.
    """
    assert graph.attributes is not None
    looped = graph.adjacency + sparse.eye_array(len(graph))
    roots = sparse.diags_array(looped.sum(axis=1) ** -0.5)
    smoothing, rows = (roots @ looped @ roots).astype(np.float32), tf_idf(graph.attributes).astype(np.float32).toarray()
    for _ in range(steps):
        rows = smoothing @ rows
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-30)

    def reduced(known: LabeledNodes) -> np.ndarray:
        """The fit lies in the span of the known rows, so a basis of that span loses nothing."""
        return np.asarray(rows @ np.linalg.qr(rows[known.nodes].T)[0])

    first = first_split(graph)
    models, given = [LogisticRegression(C=C, max_iter=500) for C in (1, 10, 100, 1000)], reduced(first)[first.nodes]
    model = max(
        models,
        key=lambda each: cross_val_score(each, given, first.codes, cv=KFold(5, shuffle=True, random_state=0)).mean(),
    )

    def predictions(known: LabeledNodes) -> np.ndarray:
        points = reduced(known)
        return np.asarray(known.names[model.fit(points[known.nodes], known.codes).predict(points)])

    return predictions


def accuracy(name: str) -> bool:
    graph = labeled_graph(name, with_attributes=True)
    predictors = ours(graph), logistic(graph, 0), ours(replace(graph, attributes=None)), logistic(graph, 2)
    scores = [mean_scores(graph, predictor).micro_f1 for predictor in predictors]
    print(f"{name:8}", *(f"{score:16.2f}" for score in scores), flush=True)
    return bool(scores[0] >= MIN_MICRO_F1[name])


def embed_from_file(name: str, spec: str) -> None:
    gme.embed(gme.sample(gme.load(SHARED_DATA / name), spec), DIMENSION)


def cost_of_attributes(spec: str) -> bool:
    graph = gme.load(SHARED_DATA / "flickr")
    own, walk = median_seconds(
        lambda: gme.embed(gme.sample(graph, spec), DIMENSION),
        lambda: gme.embed(gme.sample(graph, "walk:length=3"), DIMENSION),
        rounds=3,
    )
    peak = peak_mebibytes(embed_from_file, "flickr", spec)
    print(f"{spec} on flickr: {own:.2f} s, {own / walk:.2f} times walk:length=3, {peak:.0f} MiB", flush=True)
    return own <= 5 * walk and peak < 1024


def cost_on_dblp(spec: str) -> bool:
    started = time.perf_counter()
    peak = peak_mebibytes(embed_from_file, "dblp", spec)
    print(f"{spec} on dblp: {time.perf_counter() - started:.0f} s from the file, {peak:.0f} MiB", flush=True)
    return peak < 2048


if __name__ == "__main__":
    require_shared_data()
    print("Micro-F1", *(f"{title:>16}" for title in ("auto", "attributes alone", "graph alone", "SGC")))
    passed = [
        *map(accuracy, MIN_MICRO_F1),
        *map(cost_of_attributes, ("attributed", "attributed:weight=0.5,length=3")),
        *map(cost_on_dblp, ("diffusion", "pagerank")),
    ]
    sys.exit(not all(passed))
