"""The `exponential` map of 100,000 points in 50 dimensions, beside umap-learn once it is warmed up."""

import sys
import time
from collections.abc import Callable

import numpy as np
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from umap import UMAP

import gme_core as gme
from benchmarks.planted import curved_cloud

POINTS, WARMING_POINTS = 100_000, 13_000


def ours(points: np.ndarray) -> np.ndarray:
    return gme.analyze(points, "exponential", kind="points").layout.coordinates


def measured(title: str, make_map: Callable[[np.ndarray], np.ndarray]) -> tuple[float, float]:
    points, labels = curved_cloud(POINTS)
    make_map(points[:WARMING_POINTS])
    started = time.perf_counter()
    coordinates = make_map(points)
    seconds = time.perf_counter() - started
    accuracy = 100 * cross_val_score(KNeighborsClassifier(10), coordinates, labels).mean()
    print(f"{title:12} {seconds:6.1f} s, ten-neighbour vote {accuracy:.2f} %", flush=True)
    return seconds, float(accuracy)


if __name__ == "__main__":
    (seconds, accuracy), (rival_seconds, rival_accuracy) = (
        measured("exponential", ours),
        measured("umap-learn", UMAP().fit_transform),
    )
    print(f"{rival_seconds / seconds:.1f} times as fast")
    sys.exit(rival_seconds < 3 * seconds or accuracy < rival_accuracy - 2)
