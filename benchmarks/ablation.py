"""Each special case of the rule for groups switched off in turn. One whose absence no figure notices should go."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import islice
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd

import gme_core as gme
from benchmarks import generated
from benchmarks.measuring import SHARED_DATA, require_shared_data
from benchmarks.suite import Case, lfr_graphs, suite
from gme_core.evidence import judging, rule, valleys, valleys_kernel

NOTICED = 0.01
_MAX_POINTS = 3200


def _no_waists(*arguments: Any) -> np.ndarray:
    return np.zeros((len(arguments[-1]), 2))


# For each kind of data, what switches each case off.
SWITCHES: dict[str, dict[str, AbstractContextManager[Any]]] = {
    "graphs": {
        "a clear gap wins": patch.object(rule, "CLEAR_GAP", np.inf),
        "nearly one cluster fails": patch.object(rule, "MAX_SAME_GROUP", 1),
        "a lead over a rewired graph": patch.object(rule, "MIN_LEAD", np.inf),
        "stray components": patch.object(rule, "STRAY", 0),
        "three matches": patch.object(rule, "MATCHES", 1),
    },
    "points": {
        "k-means on the components": patch.object(rule, "COUNTS", (2,)),
        "valleys in the links": patch.object(valleys_kernel, "waists", _no_waists),
        "valleys along a line": patch.object(rule, "BORDER_STEPS", 0),
        "steps are no valleys": patch.object(valleys, "_without_steps", lambda data: data),
        "valleys must recur": patch.object(rule, "MIN_RECURRENCE", 0),
        "finer divisions gain": patch.object(judging, "merit", lambda each, is_graph: each.recurrence),
        "three matches": patch.object(rule, "MATCHES", 1),
    },
}


def _without_groups(data: Any) -> Case:
    return Case("", data, [np.zeros(len(data), int)])


def _planted(data: Any, groups: np.ndarray) -> Case:
    return Case("", data, [groups[data.ids.astype(int)] if data.kind == "graph" else groups])


def _sets(kind: str) -> Iterator[tuple[str, list[Case]]]:
    random = np.random.default_rng(7)
    if kind == "graphs":
        yield "suite", list(suite("graphs"))
        yield "LFR", list(islice(lfr_graphs(7), 8))
        blocks = (generated.block_model(150 * count, count, False, random) for count in range(2, 13))
        yield "blocks", [_planted(*each) for each in blocks]
        cliques = ((nx.caveman_graph(30, 3), 3), (nx.ring_of_cliques(24, 5), 5), (nx.ring_of_cliques(12, 4), 4))
        yield "cliques", [_planted(gme.load(graph), np.arange(len(graph)) // size) for graph, size in cliques]
        names = ("karate", "nested_groups", "us_flights", *(SHARED_DATA / name for name in ("football", "polblogs")))
        yield "classics", [Case("", data, [pd.factorize(data.labels.iloc[:, 0])[0]]) for data in map(gme.load, names)]
        pieces = [nx.planted_partition_graph(3, 40, 0.3, 0.01, seed=7), *[nx.path_graph(2)] * 30]
        yield "pieces", [_planted(gme.load(nx.disjoint_union_all(pieces)), np.minimum(np.arange(180) // 40, 3))]
        appendix = nx.disjoint_union(nx.planted_partition_graph(4, 60, 0.14, 0.02, seed=7), nx.complete_graph(12))
        appendix.add_edge(0, 240)
        yield "appendix", [_planted(gme.load(appendix), np.arange(252) // 60)]
        noise = (generated.noise_graph(each, size, 3, random) for each in generated.GRAPH_NOISE for size in (60, 400))
        yield "noise", list(map(_without_groups, noise))
        return
    for part in ("shapes", "tables"):
        yield part, [case for case in suite(part) if len(case.data) <= _MAX_POINTS]
    yield "ties", [_without_groups(generated.tied_noise(each, 800, 3, random)) for each in generated.TIED_NOISE * 2]
    yield "rolls", [_without_groups(generated.swiss_roll(size, random)) for size in range(600, 2200, 200)]


def main() -> int:
    require_shared_data()
    unnoticed = []
    for kind in sys.argv[1:] or SWITCHES:
        sets, rows = dict(_sets(kind)), {}
        whole: dict[str, AbstractContextManager[Any]] = {"the whole rule": nullcontext()}
        for name, switch in (whole | SWITCHES[kind]).items():
            with switch:
                rows[name] = {
                    title: np.mean([case.score(gme.analyze(case.data).clusters.labels) for case in cases])
                    for title, cases in sets.items()
                }
        table = pd.DataFrame(rows).T
        print(f"Mean ARI on {kind}, without each case:", table.round(3).to_string(), sep="\n", flush=True)
        unnoticed += [name for name, row in table.iloc[1:].iterrows() if (table.iloc[0] - row).max() < NOTICED]
    print(f"Not noticed: {', '.join(map(str, unnoticed)) or 'none'}.")
    return bool(unnoticed)


if __name__ == "__main__":
    sys.exit(main())
