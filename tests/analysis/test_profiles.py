import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gme_core as gme
from gme_core.cli.main import main
from gme_core.export.results import full_table
from gme_core.runtime.errors import InputError
from gme_core.viewer.bundle import FRONTEND
from gme_core.viewer.nodes import nodes_message

GROUPS = np.repeat([0, 1, 2], [120, 80, 50])


@pytest.fixture(scope="module")
def shoppers():
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.normal(50, 2, (250, 4)), columns=["income", "age", "visits", "height"])
    table["income"] += 30 * (GROUPS == 1)
    table["visits"] -= 30 * (GROUPS == 2)
    table["plan"] = np.where((GROUPS == 2) & (random.random(250) < 0.9), "gold", random.choice(["red", "blue"], 250))
    table.loc[3, "age"] = np.nan
    return table, gme.analyze(table)


def test_the_effect_is_a_weighted_correlation_and_the_means_are_in_the_users_units(shoppers):
    table, result = shoppers
    for line in result.profiles.itertuples():
        values = (table[line.column] == line.value) * 1.0 if line.kind == "category" else table[line.column].dropna()
        inside = (result.clusters.labels == line.cluster)[values.index]
        covariance = np.cov(values, inside, aweights=np.where(inside, 1 / inside.sum(), 1 / (~inside).sum()))
        assert line.effect == pytest.approx(covariance[0, 1] / np.sqrt(covariance.diagonal().prod()))
        assert (line.inside, line.outside) == pytest.approx((values[inside].mean(), values[~inside].mean()))


def test_a_marking_column_and_category_lead_their_profiles_and_names(shoppers):
    _, result = shoppers
    leading = result.profiles.groupby("cluster").head(2)
    assert leading.query("cluster == 1")["column"].iloc[0] == "income"
    assert leading.query("cluster == 2")[["column", "value"]].fillna("").to_numpy().tolist() == [
        ["visits", ""],
        ["plan", "gold"],
    ]
    assert (result.names[1].startswith("high income"), result.names[2]) == (True, "gold")
    own = result.profile(np.flatnonzero(GROUPS == 1))
    assert own["effect"].tolist() == pytest.approx(result.profiles.query("cluster == 1")["effect"].tolist())
    with pytest.raises(InputError, match="no node 'nobody'"):
        result.profile(["nobody"])


def test_marker_genes_are_found_among_thousands():
    rates = np.full((250, 2500), 0.3)
    rates[GROUPS == 1, 100:140] = rates[GROUPS == 2, 900:940] = 5
    counts = sparse.csr_array(np.random.default_rng(0).poisson(rates))
    result = gme.analyze(pd.DataFrame(counts.toarray()).add_prefix("gene"))
    markers = {f"gene{number}" for number in range(100, 140)}
    assert set(result.profiles.query("cluster == 1")["column"][:40]) == markers
    assert set(result.names[1].split(", ")) < markers


@pytest.fixture(scope="module")
def complaints():
    random = np.random.default_rng(0)
    topics = [[f"{stem}{letter}" for letter in "abcdefghij"] for stem in ("parcel", "refund", "login")]
    marks = ["courier", "money", "password"]
    texts = [f"I didn't get my {marks[each]} {' '.join(random.choice(topics[each], 4))} today" for each in GROUPS]
    return gme.analyze(pd.DataFrame({"complaint": texts}))


def test_words_name_texts(complaints):
    assert [name.split(", ")[0] for name in complaints.names] == ["courier", "money", "password"]
    assert not {"didn", "component 1"} & set(complaints.profiles["column"])


def test_the_browser_ranks_a_selection_as_python_does(node, shoppers, complaints):
    script = f"""
        import {{decode}} from "{(FRONTEND / "scene.js").as_uri()}"; import {{readFileSync}} from "node:fs";
        import {{profileOf}} from "{(FRONTEND / "profile.js").as_uri()}";
        const all = Uint32Array.from({{length: 250}}, (_, node) => node);
        console.log(JSON.stringify(profileOf(decode(new Uint8Array(readFileSync(0))), all, all.slice(120, 200))));"""
    for result in (shoppers[1], complaints):
        first, *_ = json.loads(node("--input-type=module", "-e", script, input=nodes_message(result.data)))
        own = result.profile(range(120, 200)).iloc[0]
        assert first["title"] == own["column"]
        assert [first[name] for name in ("effect", "inside")] == pytest.approx([own["effect"], own["inside"]], rel=1e-4)


def test_a_wild_row_has_the_top_outlier_score(shoppers):
    table = shoppers[0].copy()
    table.loc[17, "height"] = 5000
    assert gme.analyze(table).outliers.argmax() == 17


def test_the_download_has_names_the_users_columns_and_the_bridges(shoppers):
    table, result = shoppers
    download = full_table(result)
    assert list(download)[:8] == ["node", "cluster", "cluster_name", "plan", "income", "age", "visits", "height"]
    np.testing.assert_array_equal(download["age"], table["age"])
    bridges = full_table(gme.analyze(nx.barbell_graph(6, 0), k=2))
    assert bridges.loc[5, ["degree", "second_cluster", "share_leaving"]].tolist() == [6, 1, 0.1667]
    assert bridges.loc[0, "second_cluster"] == -1


def test_the_command_prints_names_and_profiles_in_lines_that_fit(shoppers, capsys, write):
    assert main(["analyze", str(write(shoppers[0].to_csv(index=False), "shoppers.csv"))]) == 0
    rows = capsys.readouterr().out.split("\n\n")[1].splitlines()
    assert ("high income" in rows[2], "income 80" in rows[2], max(map(len, rows)) <= 130) == (True, True, True)
