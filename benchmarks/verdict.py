"""The verdict on noise, on planted groups and on labelled real data, and what it costs.

Name parts to run only those: python -m benchmarks.verdict noise planted
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

import gme_core as gme
from benchmarks import generated
from benchmarks.labeled import agreement, labeled_graphs, labeled_tables, leiden, peers_on_table
from benchmarks.measuring import SHARED_DATA, require_shared_data, seconds_of
from gme_core.clustering.methods import Search
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec

SEED = 1000  # the rule's constants were chosen on seed 0, and on other sizes
SAMPLERS = ("edge", "walk", "exponential", "resistance", "pca")


def _between(low: float, high: float, random: np.random.Generator) -> int:
    """Even on a logarithmic scale."""
    return round(np.exp(random.uniform(np.log(low), np.log(high))))


def _noise_sets(random: np.random.Generator) -> Iterator[tuple[str, Dataset]]:
    for kind in generated.GRAPH_NOISE:
        for size in (*(_between(30, 3000, random) for _ in range(30)), 20_000):
            yield "graphs", generated.noise_graph(kind, size, _between(3, 12, random), random)
        yield "graphs", generated.noise_graph(kind, 100_000, 4, random)
    for kind in generated.CLOUD_NOISE:
        for size in (*(_between(30, 3000, random) for _ in range(39)), 10_000):
            yield "clouds", generated.noise_cloud(kind, size, _between(2, 50, random), random)


def noise() -> bool:
    alarms = defaultdict(list)
    for family, data in _noise_sets(np.random.default_rng(SEED)):
        for name in SAMPLERS:
            alarms[family, name].append(found := gme.analyze(data, advised_spec(name, data)).has_groups)
            if found:
                print(f"  groups under {name} in noise of {data.size_in_words()}", flush=True)
    for (family, name), raised in alarms.items():
        print(f"{family:7} {name:12} groups in {sum(raised)} of {len(raised)}, {np.mean(raised):.1%}")
    return all(np.mean(raised) <= 0.05 for raised in alarms.values())


def planted() -> bool:
    random, right = np.random.default_rng(SEED + 1), defaultdict(list)

    def has_count(data: Dataset, groups: np.ndarray) -> bool:
        found, count = len(gme.analyze(data).clusters.sizes), len(set(groups))
        if found != count:
            print(f"  {found} groups for {count} in {data.size_in_words()}", flush=True)
        return found == count

    for trial in range(110):
        count, are_equal = 2 + trial % 11, trial % 2 == 0
        blocks = generated.block_model(count * _between(80, 800, random), count, are_equal, random)
        right["equal blocks" if are_equal else "unequal blocks"].append(has_count(*blocks))
    for trial in range(55):
        count = 2 + trial % 11
        blobs = generated.blobs(count * _between(50, 500, random), count, _between(2, 50, random), random)
        right["unequal blobs"].append(has_count(*blobs))
    for kind in ("moons", "circles") * 30:
        data, groups = generated.curves(kind, _between(250, 5000, random), random)
        right[kind].append(agreement(pd.Series(groups), gme.analyze(data).clusters.labels) >= 0.95)
    for _ in range(20):
        data = generated.swiss_roll(_between(500, 5000, random), random)
        right["swiss roll, as one"].append(not gme.analyze(data).has_groups)
    for seed in range(SEED, SEED + 10):
        levels = gme.analyze("nested_groups", seed=seed).levels
        right["nested_groups"].append([len(level.sizes) for level in levels] == [4, 16])
    for name, found in right.items():
        print(f"{name:19} right in {sum(found)} of {len(found)}, {np.mean(found):.0%}")
    return all(np.mean(found) >= 0.9 for found in right.values())


def real() -> bool:
    """A peer's score is its mean over five seeds."""
    rows: list[tuple[object, ...]] = []
    for name, data, known in labeled_graphs():
        assert isinstance(data, Graph)
        rival = np.mean([agreement(known, leiden(data.adjacency, seed)) for seed in range(5)])
        ours, bare = gme.analyze(data).clusters, gme.analyze(data, "edge").clusters
        rows.append((name, len(ours.sizes), agreement(known, ours.labels), agreement(known, bare.labels), rival))
    graphs = pd.DataFrame(rows, columns=["graph", "clusters", "ours", "edges alone", "Leiden"]).set_index("graph")
    rows = []
    for name, data, known in labeled_tables():
        assert isinstance(data, Points)
        rivals = np.mean([[agreement(known, each) for each in peers_on_table(data, seed)] for seed in range(5)], axis=0)
        ours = gme.analyze(data).clusters
        rows.append((name, len(ours.sizes), agreement(known, ours.labels), *rivals))
    tables = pd.DataFrame(rows, columns=["table", "clusters", "ours", "HDBSCAN", "Leiden"]).set_index("table")
    for scores in (graphs, tables):
        print(scores.round(2), scores.drop(columns="clusters").mean().round(3).to_dict(), sep="\n")
    lead, means = graphs["ours"] - graphs["Leiden"], tables.mean()
    return bool(lead.mean() >= 0.1 and lead.min() >= -0.15 and means["ours"] > means[["HDBSCAN", "Leiden"]].max())


def cost() -> bool:
    """The floor and the levels, against the eigenvectors, the clusters and the map, one after the other."""
    sources = {name: data for name, data, _ in labeled_tables() if name in ("digits", "foods")}
    sources |= {name: gme.load(SHARED_DATA / name) for name in ("email", "cora", "lastfm", "flickr", "dblp")}
    ratios = []
    for name, data in {"warm-up": gme.load("digits"), "warm-up too": gme.load("les_miserables"), **sources}.items():
        without, added = min((_seconds(data) for _ in range(1 if name == "dblp" else 3)), key=sum)
        if name in sources:
            ratios.append(added / without)
            print(f"{name:8} analysis {without:5.2f} s, verdict {added:5.2f} s, ratio {ratios[-1]:.2f}")
    return max(ratios) <= 0.5


@ensure_cache()
def _seconds(data: Dataset) -> tuple[float, float]:
    analysis = gme.analyze(data)
    without = seconds_of(lambda: analysis.eigensystem)
    added = seconds_of(lambda: analysis.spectrum)
    if isinstance(data, Graph) and analysis.spectrum.is_cut_short:
        # Such a graph is unfolded with or without a verdict, which then finds the result in the cache.
        without += seconds_of(Search(analysis.view, None, None, 0, Reporter()).by_unfolding)
    added += seconds_of(lambda: analysis.verdict)
    return without + seconds_of(lambda: (analysis.clusters, analysis.layout)), added


PARTS: dict[str, Callable[[], bool]] = {"noise": noise, "planted": planted, "real": real, "cost": cost}

if __name__ == "__main__":
    require_shared_data()
    passed = [PARTS[name]() for name in sys.argv[1:] or PARTS]
    sys.exit(not all(passed))
