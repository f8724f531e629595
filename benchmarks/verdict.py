"""The verdict on labelled data beside its peers, on planted groups and on noise.

Name parts to run only those: python -m benchmarks.verdict shapes noise
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np
import pandas as pd
from genieclust import Genie
from sklearn.cluster import KMeans

import gme_core as gme
from benchmarks import generated
from benchmarks.labeled import agreement, hdbscan, infomap, labeled_graphs, labeled_tables, leiden, peers_on_table
from benchmarks.measuring import require_shared_data
from benchmarks.suite import Case, lfr_graphs, suite
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.samplers.advice import advised_spec

SEED = 1000
CLASSICS = ["karate", "football", "email", "polblogs", "lastfm", "cora"]
RELEASED_ON_CLASSICS = 0.652  # the mean ARI of release a56334c
SAMPLERS = ("edge", "walk", "exponential", "resistance", "pca")


def _between(low: float, high: float, random: np.random.Generator) -> int:
    """Even on a logarithmic scale."""
    return round(np.exp(random.uniform(np.log(low), np.log(high))))


def _shown(cases: Iterable[Case], scores: Callable[[Case, gme.Analysis], dict[str, float]]) -> pd.DataFrame:
    """Prints each case's count, its ARI and its other scores, and then their means."""
    rows = {}
    for case in cases:
        result = gme.analyze(case.data)
        rows[case.name] = {"clusters": len(result.clusters.sizes), "ours": case.score(result.clusters.labels)}
        rows[case.name] |= scores(case, result)
    table = pd.DataFrame(rows).T.astype({"clusters": int})
    print(table.round(2).to_string(), table.drop(columns="clusters").mean().round(3).to_dict(), sep="\n", flush=True)
    return table


def _with_k_named(case: Case, divide: Callable[[int], np.ndarray]) -> float:
    return max(case.agreements(divide(count))[place] for place, count in enumerate(case.counts))


def shapes() -> bool:
    def scores(case: Case, result: gme.Analysis) -> dict[str, float]:
        assert isinstance(case.data, Points)
        points = case.data.coordinates
        return {
            "HDBSCAN": case.score(hdbscan(points)),
            "K named": _with_k_named(case, lambda count: result.replace(k=count).clusters.labels),
            "Genie": _with_k_named(case, lambda count: Genie(count).fit_predict(points)),
        }

    table = _shown(suite("shapes"), scores)
    means, without = table.mean(), (table["clusters"] == 1).mean()
    print(f"No groups on {without:.0%}.")
    return bool(means["ours"] >= means["HDBSCAN"] + 0.02 and without <= 0.1 and means["K named"] >= means["Genie"])


def tables() -> bool:
    def scores(case: Case, result: gme.Analysis) -> dict[str, float]:
        assert isinstance(case.data, Points)
        points = case.data.centered(case.data.scales_differ())
        return {
            "HDBSCAN": case.score(hdbscan(points)),
            "K named": _with_k_named(case, lambda count: result.replace(k=count).clusters.labels),
            "k-means": _with_k_named(case, lambda count: KMeans(count, n_init=10, random_state=0).fit_predict(points)),
        }

    means = _shown(suite("tables"), scores).mean()
    return bool(means["ours"] >= 0.52 and means["K named"] >= means["k-means"] + 0.03)


def graphs() -> bool:
    def scores(case: Case, result: gme.Analysis) -> dict[str, float]:
        assert isinstance(case.data, Graph)
        return {
            "best level": max((case.score(level.labels) for level in result.levels), default=0),
            "Leiden": float(np.mean([case.score(leiden(case.data.adjacency, seed)) for seed in range(3)])),
            "Infomap": case.score(infomap(case.data.adjacency, 0)),
        }

    means = _shown(suite("graphs"), scores).mean()
    return bool(means["ours"] >= means["Leiden"] + 0.05 and means["best level"] >= means["Leiden"] + 0.11)


def lfr() -> bool:
    def scores(case: Case, _: gme.Analysis) -> dict[str, float]:
        assert isinstance(case.data, Graph)
        return {peer.__name__.title(): case.score(peer(case.data.adjacency, 0)) for peer in (infomap, leiden)}

    means = _shown(lfr_graphs(SEED), scores).mean()
    return bool(means["ours"] >= means["Infomap"] - 0.02)


def counts() -> bool:
    random, are_right = np.random.default_rng(SEED + 2), []
    sets = [generated.far_blobs(count, features, random) for count in (60, 300) for features in (2, 10)]
    rare = ((600, 60, 12), (50_000, 100), (25_000, 25_000, 100))
    for data, groups in (*sets, *(generated.unequal_blobs(sizes, 5, random) for sizes in rare)):
        result = gme.analyze(data)
        print(f"{groups.max() + 1:3} blobs in {data.size_in_words()}: {result.verdict}", flush=True)
        are_right.append(len(result.clusters.sizes) == groups.max() + 1)
    return all(are_right)


def ties() -> bool:
    random, alarms = np.random.default_rng(SEED + 3), defaultdict(list)
    for kind in generated.TIED_NOISE * 15:
        data = generated.tied_noise(kind, _between(200, 3000, random), _between(2, 10, random), random)
        alarms[kind].append(gme.analyze(data).has_groups)
    for kind, raised in alarms.items():
        print(f"{kind:18} groups in {sum(raised)} of {len(raised)}")
    return bool(np.mean(list(alarms.values())) <= 0.1)


def meshes() -> bool:
    random = np.random.default_rng(SEED + 4)
    kinds = ("grid", "Delaunay") * 15
    said = [gme.analyze(generated.mesh(kind, _between(100, 5000, random), random)).verdict for kind in kinds]
    sure, named = (sum(words in verdict for verdict in said) for words in ("well beyond", "mesh"))
    print(f"Of {len(said)} meshes, {sure} are well beyond chance, and {named} are called a mesh.")
    return sure <= len(said) / 10


def seeds() -> bool:
    kept = {}
    for case in (*suite("shapes"), *suite("tables"), *suite("graphs")):
        kept[case.name] = adjusted_rand(*(gme.analyze(case.data, seed=seed).clusters.labels for seed in (0, SEED)))
    shaky = {name: round(index, 2) for name, index in kept.items() if index < 0.8}
    print(f"Another seed keeps an ARI of 0.8 on {len(kept) - len(shaky)} of {len(kept)} data sets, but not on {shaky}.")
    return len(shaky) <= len(kept) / 10


def _noise_graphs(random: np.random.Generator) -> Iterator[Dataset]:
    for kind in generated.GRAPH_NOISE:
        for size in (*(_between(30, 3000, random) for _ in range(19)), 20_000):
            yield generated.noise_graph(kind, size, _between(3, 12, random), random)


def _noise_clouds(random: np.random.Generator) -> Iterator[Dataset]:
    for kind in generated.CLOUD_NOISE:
        for size in (*(_between(30, 3000, random) for _ in range(19)), 10_000):
            yield generated.noise_cloud(kind, size, _between(2, 50, random), random)


def noise() -> bool:
    rates = []
    for name, (family, sets) in product(SAMPLERS, {"graphs": _noise_graphs, "clouds": _noise_clouds}.items()):
        results = (gme.analyze(data) for data in sets(np.random.default_rng(SEED)))
        raised = [each.replace(sampler=advised_spec(name, each.prepared)).has_groups for each in results]
        print(f"{family:7} {name:12} groups in {sum(raised)} of {len(raised)}", flush=True)
        rates.append(np.mean(raised))
    return bool(max(rates) <= 0.05)


def planted() -> bool:
    random, right = np.random.default_rng(SEED + 1), defaultdict(list)

    def has_count(data: Dataset, groups: np.ndarray) -> bool:
        """The cluster of small separate pieces is no group."""
        best, count = gme.analyze(data).evidence.best, len(set(groups))
        found = best.division.groups if best else 1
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
    classics, means = graphs.loc[CLASSICS, "ours"].mean(), tables.mean()
    print(f"The six classic graphs: {classics:.3f}")
    return bool(classics >= RELEASED_ON_CLASSICS and means["ours"] > means[["HDBSCAN", "Leiden"]].max())


PARTS = {
    each.__name__: each for each in (shapes, tables, graphs, lfr, real, counts, planted, noise, ties, meshes, seeds)
}

if __name__ == "__main__":
    require_shared_data()
    missed = [name for name in sys.argv[1:] or PARTS if not PARTS[name]()]
    sys.exit(f"Short of the target: {', '.join(missed)}" if missed else 0)
