"""The cases in ../shared/inputs/messy."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import gme_core as gme

LISTED = Path(__file__).parents[3] / "shared/inputs/messy/cases.json"
CASES = {case["file"]: case["expect"] for case in json.loads(LISTED.read_text("utf-8"))} if LISTED.exists() else {}


@pytest.mark.parametrize("name", CASES or ["none"])
def test_case(shared, name):
    folder, expected = shared / "inputs/messy", dict(CASES[name])
    data = gme.load(folder / name)
    found = data.summary()
    if expected.keys() - found.keys():
        result = gme.analyze(data)
        found |= {"has_groups": result.has_groups, "clusters": len(result.clusters.sizes)}
        if "truth" in expected:
            truth = pd.read_csv(folder / expected.pop("truth"), dtype="str", index_col=0).iloc[:, 0]
            assert adjusted_rand_score(truth[data.ids], result.clusters.labels) >= expected.pop("ari")
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("spelling", ["{:.1f}", "{:.2E}"])
def test_one_end_saved_as_floats_names_the_same_nodes(write, spelling):
    links = pd.DataFrame(nx.gnm_random_graph(40, 160, seed=0).edges, columns=["stop1", "stop2"])
    links["stop2"] = links["stop2"].map(spelling.format)
    assert gme.load(write(links.to_csv(index=False), "links.csv")).size_in_words() == "40 nodes, 160 edges"
