"""The paper's experiments: prints its Tables 1 to 3 and draws its Figures 1 and 2 into docs/."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from sklearn.manifold import TSNE

import gme_core as gme
from benchmarks.baselines import BASELINES
from benchmarks.measuring import require_shared_data
from benchmarks.scoring import Predictor, first_split, from_vectors, labeled_graph, mean_scores, ours
from gme_core.data.graph import Graph
from gme_core.figures.style import PALETTE

DIMENSIONS = {"six_clusters": 6, "amazon": 1200, "flickr": 19}
TITLES = {"six_clusters": "Six Clusters (stand-in)", "amazon": "Amazon", "flickr": "Flickr"}
PERCENTS = {"six_clusters": range(10, 100, 10), "amazon": range(1, 11), "flickr": range(1, 11)}
LENGTHS = (2, 3, 4)
SCORES = {"micro_f1": "Micro-F1 (%)", "macro_f1": "Macro-F1 (%)"}


def contenders(name: str, graph: Graph) -> dict[str, Callable[[], Predictor]]:
    def baseline(title: str) -> Predictor:
        return from_vectors(BASELINES[title](graph.adjacency), tune_every_split=False)

    papers = {
        f"GME, length {L}": partial(ours, graph, f"walk:length={L}", "softmax", DIMENSIONS[name]) for L in LENGTHS
    }
    return papers | {"auto": partial(ours, graph)} | {title: partial(baseline, title) for title in BASELINES}


def experiment(name: str, splits: int) -> pd.DataFrame:
    """A row for each method and share. `seconds` is the embedding and one split."""
    graph, rows = labeled_graph(name), []
    for method, make in contenders(name, graph).items():
        started = time.perf_counter()
        predictor = make()
        predictor(first_split(graph))
        facts = {"data": name, "method": method, "seconds": time.perf_counter() - started}
        for percent in PERCENTS[name]:
            rows.append(facts | {"percent": percent} | mean_scores(graph, predictor, percent / 100, splits).to_dict())
        print(
            f"{TITLES[name]}, {method}: Micro-F1", *(f"{row['micro_f1']:.2f}" for row in rows[-len(PERCENTS[name]) :])
        )
    return pd.DataFrame(rows)


def table_1() -> pd.DataFrame:
    rows = {}
    for name, title in TITLES.items():
        graph = labeled_graph(name)
        edges, labels = graph.edge_count, graph.labels.iloc[:, 0].nunique()
        rows[title] = {"nodes": len(graph), "edges": edges, "mean degree": 2 * edges / len(graph), "labels": labels}
    return pd.DataFrame.from_dict(rows, orient="index")


def figure_1(path: Path) -> None:
    graph = labeled_graph("six_clusters")
    vectors = gme.embed(gme.sample(graph, "walk:length=3"), DIMENSIONS["six_clusters"]).vectors
    figure = Figure(figsize=(4, 4))
    axes = figure.add_subplot(aspect="equal", xticks=[], yticks=[], title="t-SNE of the 6-dimensional embedding")
    colors = np.array(PALETTE)[pd.factorize(graph.labels.iloc[:, 0])[0]]
    across, up = TSNE(random_state=0).fit_transform(vectors).T
    axes.scatter(across, up, s=5, c=colors)
    figure.savefig(path, dpi=100, bbox_inches="tight")


def figure_2(results: pd.DataFrame, path: Path) -> None:
    figure = Figure(figsize=(11, 6.4), layout="constrained")
    for row, (score, label) in zip(figure.subplots(2, 3), SCORES.items(), strict=True):
        for axes, (name, title) in zip(row, TITLES.items(), strict=True):
            lines = results[results["data"] == name].groupby("method", sort=False)
            for (method, line), color, marker in zip(lines, PALETTE, "^v<*osDP", strict=False):
                axes.plot(line["percent"], line[score], marker=marker, markersize=4, color=color, label=method)
            axes.set(title=title, xlabel="labels known (%)", ylabel=label)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=8, frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--splits", type=int, default=3)
    parser.add_argument("--out", type=Path, default=Path(__file__).parents[1] / "docs")
    options = parser.parse_args()
    require_shared_data()
    warming = labeled_graph("karate")
    ours(warming, method="softmax")(first_split(warming, 0.5))  # loads the compiled code
    results = pd.concat([experiment(name, options.splits) for name in TITLES])
    amazon = results[(results["data"] == "amazon") & results["method"].str.startswith("GME")]
    tables = {
        "Table 1: the data": table_1(),
        "Table 2: seconds on Six Clusters": results[results["data"] == "six_clusters"]
        .groupby("method")
        .seconds.first(),
        "Table 3: walk lengths on Amazon": amazon.pivot(
            index="percent", columns="method", values=[*SCORES, "ceiling"]
        ).T,
    }
    for heading, table in tables.items():
        print(f"\n{heading}\n{table.round(2).to_string()}")
    figure_1(options.out / "paper-1.png")
    figure_2(results, options.out / "paper-2.png")
