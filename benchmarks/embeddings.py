"""Vectors like sentence embeddings, with 80 unequal topics, beside EVoC. Both are warmed up, and take turns."""

import sys
import time

import numpy as np
from evoc import EVoC

import gme_core as gme
from benchmarks.planted import topic_vectors
from gme_core.clustering.scores import adjusted_rand

SIZES, ROUNDS = (30_000, 100_000), 3
MAX_FOR_CLUSTERS, MAX_FOR_ALL, MAX_LOSS = 1.5, 3, 0.02


def ours(vectors: np.ndarray) -> tuple[np.ndarray, float, float]:
    """The clusters, and the seconds until they are there and until the map and the stability are too."""
    started = time.perf_counter()
    labels = (result := gme.analyze(vectors)).clusters.labels
    first = time.perf_counter() - started
    _ = result.layout, result.stability
    return labels, first, time.perf_counter() - started


def peer(vectors: np.ndarray) -> tuple[np.ndarray, float]:
    started = time.perf_counter()
    return EVoC().fit_predict(vectors), time.perf_counter() - started


def keeps_up(size: int) -> bool:
    vectors, topics = topic_vectors(size)
    rounds = []
    for _ in range(ROUNDS):
        (labels, first, whole), (theirs, seconds) = ours(vectors), peer(vectors)
        is_kept = theirs >= 0  # its noise is left out, which favours it
        rounds.append(
            (first, whole, seconds, adjusted_rand(topics, labels), adjusted_rand(topics[is_kept], theirs[is_kept]))
        )
    first, whole, seconds, match, their_match = np.median(rounds, axis=0)
    print(
        f"{size:,} vectors: clusters in {first:.1f} s ({first / seconds:.2f} times EVoC's {seconds:.1f} s), with the "
        f"map and the stability in {whole:.1f} s ({whole / seconds:.2f} times); "
        f"ARI {match:.3f} against {their_match:.3f}",
        flush=True,
    )
    return bool(
        first <= MAX_FOR_CLUSTERS * seconds and whole <= MAX_FOR_ALL * seconds and match >= their_match - MAX_LOSS
    )


if __name__ == "__main__":
    for warm_up in (ours, peer):
        warm_up(topic_vectors(12_000)[0])
    sys.exit(not all([keeps_up(size) for size in SIZES]))  # noqa: C419  (each size is to be printed)
