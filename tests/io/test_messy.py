"""The cases in ../shared/inputs/messy."""

import json
from pathlib import Path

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
