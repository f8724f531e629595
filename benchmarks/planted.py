"""Generated data for the benchmarks at scale."""

from pathlib import Path

import numpy as np
import pandas as pd

GROUPS = 12


def write_planted_graph(size: int, path: Path) -> np.ndarray:
    """Five edges a node with Pareto degrees, a tenth of them between groups. Returns each node's group."""
    random = np.random.default_rng(0)
    groups = random.integers(GROUPS, size=size)
    degrees = 6 * (1 + random.pareto(2.5, size))
    ends = np.repeat(np.arange(size), np.floor(degrees * 10 * size / degrees.sum() + random.random(size)).astype(int))
    # Ends are paired within their group's pool, or within a shared one, where a twelfth of the pairs stay at home.
    pools = np.where(random.random(len(ends)) < 0.1 * GROUPS / (GROUPS - 1), GROUPS, groups[ends])
    pairs = ends[np.argsort(pools + random.random(len(ends)))][: len(ends) // 2 * 2].reshape(-1, 2)
    pd.DataFrame(random.permutation(pairs), columns=["source", "target"]).to_csv(path, index=False)
    return groups


def curved_cloud(size: int, features: int = 50, classes: int = 20) -> tuple[np.ndarray, np.ndarray]:
    """Overlapping classes, each a bent five-dimensional sheet under noise."""
    random = np.random.default_rng(0)
    labels, inner = random.integers(classes, size=size), random.normal(size=(size, 5))
    points = 0.5 * random.normal(size=(classes, features))[labels] + 0.7 * random.normal(size=(size, features))
    for label in range(classes):
        points[labels == label] += np.sin(inner[labels == label] @ random.normal(size=(5, features)) / 2)
    return points, labels


def topic_vectors(count: int, width: int = 384, topics: int = 80) -> tuple[np.ndarray, np.ndarray]:
    """Like sentence embeddings: unit vectors around topics of unequal size and spread, which come in families."""
    random = np.random.default_rng(0)
    sizes = random.lognormal(sigma=0.8, size=topics)
    labels = random.choice(topics, count, p=sizes / sizes.sum())
    centers = random.normal(size=(topics // 8, width))[np.arange(topics) % (topics // 8)]
    centers += random.normal(size=(topics, width))
    vectors = random.standard_normal((count, width), np.float32) * 0.8
    for topic, center in enumerate(centers):
        rows = np.flatnonzero(labels == topic)
        own = random.normal(size=(len(rows), 12)) @ random.normal(size=(12, width))
        vectors[rows] += center + random.uniform(0.2, 0.35) * own
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True), labels
