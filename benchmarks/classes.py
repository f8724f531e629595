"""`auto` beside DeepWalk with a tenth of the labels known, and the paper's method on amazon.

Name graphs to run only those: python -m benchmarks.classes football email
"""

import sys
import time
from collections.abc import Callable

import pandas as pd

from benchmarks.baselines import deepwalk
from benchmarks.measuring import SHARED_DATA, peak_mebibytes, require_shared_data
from benchmarks.scoring import Predictor, first_split, from_vectors, labeled_graph, mean_scores, ours
from gme_core.data.graph import Graph

MIN_MICRO_F1 = {"flickr": 62, "lastfm": 85, "cora": 80.5, "email": 66}
MAX_TIME_RATIO = {"flickr": 0.2, "lastfm": 0.2}
PAPERS_AMAZON = 75.65
PAPERS_SETTINGS = ("walk:length=4", "softmax", 1200)


def measured(graph: Graph, make: Callable[[], Predictor]) -> pd.Series:
    """A time runs from the loaded graph to the predictions of the first split."""
    started = time.perf_counter()
    predictor = make()
    predictor(first_split(graph))
    return pd.Series({"seconds": time.perf_counter() - started, **mean_scores(graph, predictor)})


def compare(name: str) -> bool:
    graph = labeled_graph(name)
    own = measured(graph, lambda: ours(graph))
    # DeepWalk's threads make every run differ, on a small graph by two points.
    runs = range(5 if len(graph) < 500 else 1)
    rival = pd.DataFrame([measured(graph, lambda: from_vectors(deepwalk(graph.adjacency))) for _ in runs]).median()
    ratio = own.seconds / rival.seconds
    cells = [f"{each.micro_f1:6.2f} {each.macro_f1:6.2f} {each.seconds:6.1f} s" for each in (own, rival)]
    print(f"{name:9} {cells[0]}   {cells[1]} {ratio:11.2f}", flush=True)
    is_quick = ratio <= MAX_TIME_RATIO.get(name, ratio)
    return is_quick and own.micro_f1 >= max(rival.micro_f1, MIN_MICRO_F1.get(name, 0))


def one_split_of_amazon() -> None:
    graph = labeled_graph("amazon")
    ours(graph, *PAPERS_SETTINGS)(first_split(graph))


def papers_method() -> bool:
    graph = labeled_graph("amazon")
    score, peak = mean_scores(graph, ours(graph, *PAPERS_SETTINGS)), peak_mebibytes(one_split_of_amazon)
    print(f"The paper's method on amazon: Micro-F1 {score.micro_f1:.2f}, ceiling {score.ceiling:.2f}, {peak:.0f} MiB")
    return score.micro_f1 >= PAPERS_AMAZON and peak < 2048


if __name__ == "__main__":
    require_shared_data()
    names = sys.argv[1:] or sorted(path.parent.name for path in SHARED_DATA.glob("*/labels.csv"))
    warming = labeled_graph("cora")
    ours(warming)(first_split(warming))  # loads the compiled code
    print("graph     auto: Micro, Macro, time DeepWalk                 time ratio")
    passed = [*map(compare, names), "amazon" not in names or papers_method()]
    sys.exit(not all(passed))
