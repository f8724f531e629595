"""The embeddings that the paper compares with, at its settings, and the classifier that they are scored by."""

import os
import warnings
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression, RidgeClassifier
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import Normalizer, normalize
from sklearn.utils.extmath import randomized_svd

DIMENSION = 128
_NEGATIVES = 5
_GRAREP_STEPS = 5
_MAX_CLASSES_FOR_LOGISTIC = 100


def _skip_gram(adjacency: sparse.csr_array, q: float, **training: Any) -> np.ndarray:
    """Ten walks of 80 nodes from each node, in shuffled order, and one pass over them with a window of 10."""
    from fastnode2vec import Graph
    from gensim.models import Word2Vec

    ends = [(str(u), str(w)) for u, w in zip(*sparse.triu(adjacency).coords, strict=True)]
    graph = Graph(ends, directed=False, weighted=False, verbose=False)
    starts = np.random.default_rng(0).permutation(np.tile(np.arange(len(graph.node_names)), 10))
    walks = [graph.generate_random_walk(80, 1.0, q, start) for start in starts]
    settings = {"vector_size": DIMENSION, "window": 10, "min_count": 0, "sg": 1, "epochs": 1, "workers": os.cpu_count()}
    model = Word2Vec(walks, **settings | training)
    return np.asarray(model.wv[[str(node) for node in range(adjacency.shape[0])]])


def deepwalk(adjacency: sparse.csr_array) -> np.ndarray:
    """With the hierarchical softmax of Perozzi and others (2014)."""
    return _skip_gram(adjacency, q=1.0, hs=1, negative=0)


def node2vec(adjacency: sparse.csr_array) -> np.ndarray:
    return _skip_gram(adjacency, q=1.5, negative=_NEGATIVES)


def line(adjacency: sparse.csr_array) -> np.ndarray:
    """Tang and others (2015): first- and second-order proximity in half the dimensions each, side by side."""
    random, size, half = np.random.default_rng(0), adjacency.shape[0], DIMENSION // 2
    sources, targets = adjacency.tocoo().coords
    noise = adjacency.sum(axis=1) ** 0.75
    negatives = random.choice(size, 2**22, p=noise / noise.sum())
    draws = max(10_000_000, 50 * len(sources))
    halves = []
    for order in (1, 2):
        vectors = ((random.random((size, half)) - 0.5) / half).astype(np.float32)
        _train_line(
            vectors, vectors if order == 1 else np.zeros_like(vectors), sources, targets, negatives, draws, random
        )
        halves.append(normalize(vectors))
    return np.hstack(halves)


@numba.njit(fastmath=True)
def _train_line(
    vectors: Any, contexts: Any, sources: Any, targets: Any, negatives: Any, draws: int, random: Any
) -> None:
    change = np.empty(vectors.shape[1], np.float32)
    for draw in range(draws):
        rate = 0.025 * max(1 - draw / draws, 1e-4)
        edge = int(random.random() * len(sources))
        own = vectors[sources[edge]]
        change[:] = 0
        for turn in range(_NEGATIVES + 1):
            other = contexts[negatives[(draw * _NEGATIVES + turn) % len(negatives)] if turn else targets[edge]]
            score = np.float32(0)
            for axis in range(len(own)):
                score += own[axis] * other[axis]
            step = np.float32(rate * ((turn == 0) - 1 / (1 + np.exp(-min(max(float(score), -20.0), 20.0)))))
            for axis in range(len(own)):
                change[axis] += step * other[axis]
                other[axis] += step * own[axis]
        own += change


def grarep(adjacency: sparse.csr_array) -> np.ndarray:
    """Cao, Lu and Xu (2015): for each of five step counts, an SVD of the positive part of the log transition matrix."""
    size = adjacency.shape[0]
    step = sparse.csr_array(normalize(adjacency, "l1"), dtype=np.float32)
    power, parts = step, []
    for axes in np.array_split(np.arange(DIMENSION), _GRAREP_STEPS):
        ratios = power * (size / power.sum(axis=0))
        if sparse.issparse(ratios):
            ratios.data = np.log(np.maximum(ratios.data, 1))
        else:
            np.log(np.maximum(ratios, 1, out=ratios), out=ratios)
        left, singular, _ = randomized_svd(ratios, len(axes), random_state=0)
        parts.append(normalize(left * np.sqrt(singular)))
        power = step @ (power.toarray() if sparse.issparse(power) and power.nnz > size**2 / 50 else power)
    return np.hstack(parts)


BASELINES: dict[str, Callable[[sparse.csr_array], np.ndarray]] = {
    "DeepWalk": deepwalk,
    "node2vec": node2vec,
    "LINE": line,
    "GraRep": grarep,
}


def tuned_classifier(vectors: np.ndarray, classes: np.ndarray) -> Any:
    """Cross-validation on these known nodes picks the classifier, its penalty and the scaling."""
    from sklearn.neighbors import KNeighborsClassifier
    from sklearn.svm import SVC

    grids: list[dict[str, Any]] = [
        {"model": [RidgeClassifier()], "model__alpha": [0.1, 1, 10]},
        {"model": [KNeighborsClassifier(weights="distance")], "model__n_neighbors": [1, 5, 15]},
    ]
    if len(np.unique(classes)) <= _MAX_CLASSES_FOR_LOGISTIC:
        grids += [
            {"model": [LogisticRegression(max_iter=200)], "model__C": [0.1, 1, 10, 100]},
            {"model": [SVC()], "model__C": [1, 10]},
        ]
    grids += [grid | {"scale": ["passthrough"]} for grid in grids]
    pipeline = Pipeline([("scale", Normalizer()), ("model", RidgeClassifier())])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # rare classes, and settings that do not converge or fit
        search = GridSearchCV(pipeline, grids, cv=KFold(5, shuffle=True, random_state=0), error_score=0)
        return search.fit(vectors, classes).best_estimator_
