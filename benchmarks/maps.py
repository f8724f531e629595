"""The default map beside full t-SNE: how well ten neighbours vote for a node's label, and the time."""

import sys
import time

import numpy as np
from sklearn.model_selection import KFold, cross_val_score
from sklearn.neighbors import KNeighborsClassifier

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, require_shared_data
from gme_core.data.dataset import Dataset

# The least vote, and whether the map must take at most a fifth of t-SNE's time.
TARGETS = {"lastfm": (0.84, True), "flickr": (0.40, True), "cora": (0.79, False)}
OTHERS = ("email", "football", "polblogs", "amazon")


def measure(data: Dataset, method: str | None) -> tuple[float, float]:
    """The vote, and the seconds from loaded data to the finished map."""
    started = time.perf_counter()
    coordinates = gme.analyze(data, map=method).layout.coordinates
    seconds = time.perf_counter() - started
    folds = KFold(5, shuffle=True, random_state=0)
    return cross_val_score(
        KNeighborsClassifier(10), coordinates, np.asarray(data.labels["label"]), cv=folds
    ).mean(), seconds


def compare(name: str) -> bool:
    data = gme.load(SHARED_DATA / name)
    measure(data, None)  # loads the compiled code
    (accuracy, seconds), (full_accuracy, full_seconds) = measure(data, None), measure(data, "tsne")
    ours, full = f"{accuracy:6.1%} {seconds:6.2f} s", f"{full_accuracy:9.1%} {full_seconds:6.1f} s"
    print(f"{name:9} {ours} {full} {seconds / full_seconds:9.2f}")
    least, is_timed = TARGETS.get(name, (0, False))
    return accuracy >= least and (not is_timed or seconds <= full_seconds / 5)


if __name__ == "__main__":
    require_shared_data()
    print("graph       default map         full t-SNE   time ratio")
    passed = [compare(name) for name in (*TARGETS, *OTHERS)]
    sys.exit(not all(passed))
