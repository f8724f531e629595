import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gme_core as gme
from gme_core.analysis.cluster_names import cluster_names
from gme_core.analysis.oddness import bridges
from gme_core.cli.main import main
from gme_core.export.results import full_table
from gme_core.runtime.errors import InputError
from gme_core.viewer.bundle import FRONTEND
from gme_core.viewer.colorings import colors_on_offer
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
    assert colors_on_offer(complaints.data)["feature:component 1"] == ""  # a link may name it, but no list does


def in_browser(node, data, expression, codes):
    """`expression` has the data's `nodes`, `all` of them, and `clusters` of these codes."""
    script = f"""
        import {{readFileSync}} from "node:fs";
        const modules = ["scene", "overview", "ties"].map((name) => import(`{FRONTEND.as_uri()}/${{name}}.js`));
        const {{decode, textOf, overviewOf, bridgesOf}} = Object.assign({{}}, ...(await Promise.all(modules)));
        const [nodes, codes] = [decode(new Uint8Array(readFileSync(0))), {codes.tolist()}];
        const all = Uint32Array.from(codes.keys());
        const clusters = {{codes, names: [...new Set(codes)].sort().map(String), colors: []}};
        console.log(JSON.stringify({expression}));"""
    return json.loads(node("--input-type=module", "-e", script, input=nodes_message(data)))


def test_the_browser_profiles_groups_as_python_does(node, shoppers, complaints):
    leading = "overviewOf(nodes, all, clusters).profiles.map(([{title, groups}], i) => ({title, ...groups[i]}))"
    for result in (shoppers[1], complaints):
        for group, first in enumerate(in_browser(node, result.data, leading, GROUPS)):
            own = result.profile(np.flatnonzero(group == GROUPS)).iloc[0]
            assert first["title"] == own["column"]
            figures = ["effect", "inside", "outside"]
            assert [first[name] for name in figures] == pytest.approx(own[figures].tolist(), rel=1e-4)


def test_the_browser_finds_the_bridges_that_the_download_has(node):
    random = np.random.default_rng(0)
    # With loops, negative weights, and pairs that are listed both ways.
    edges = pd.DataFrame(random.integers(30, size=(200, 2)), columns=["source", "target"])
    view = gme.sample(gme.load(edges.assign(weight=random.uniform(-1, 4, 200))), "signed")
    codes = np.arange(30) % 3
    columns = "bridgesOf(nodes, all, clusters).map((each) => [...(each.values ?? each.codes)])"
    degrees, shares, seconds = in_browser(node, view.as_read, columns, codes)
    expected = bridges(view, codes)
    assert (degrees, seconds) == (expected["degree"].tolist(), (expected["second_cluster"] % 4).tolist())
    assert shares == pytest.approx(expected["share_leaving"], abs=1e-4)


def test_the_browser_shows_the_users_values_as_they_were_written(node, write):
    rows = [f"p{day},{day + 13}/01/2014,{58138 + day},{12345678.25 + day**2}" for day in range(15)]
    data = gme.load(write("\n".join(["id,joined,income,worth", *rows]), "people.csv"))
    cells = "[...nodes.labels, ...nodes.features].map((column) => textOf(column, 0))"
    assert in_browser(node, data, cells, np.zeros(15, int)) == rows[0].split(",")[1:]


def names_of(data, groups):
    return cluster_names(gme.sample(gme.load(data)), groups, np.arange(len(groups), dtype=float))


def test_a_name_prefers_labels_to_numbered_dimensions_and_says_nothing_twice():
    random = np.random.default_rng(0)
    cells = pd.DataFrame(random.normal(size=(250, 3)) + 9 * np.eye(3)[GROUPS], columns=["pc1", "pc2", "pc3"])
    cells = cells.assign(kind=["lymph"] * 120 + ["dendritic"] * 118 + ["stem"] * 12)
    assert names_of(cells, GROUPS) == ["lymph", "dendritic", "dendritic, stem"]
    foods = cells.set_axis(["protein", "water", "sugar", "kind"], axis=1).drop(columns="kind")
    assert names_of(foods.assign(protein_g=foods["protein"]), GROUPS)[0].count("protein") == 1


def test_members_name_the_clusters_of_a_bare_graph():
    halves, graph = np.arange(10) // 5, nx.barbell_graph(5, 0)
    assert names_of(graph, halves) == ["near node 4", "near node 9"]
    authors = nx.relabel_nodes(graph, lambda node: f"{'ABCDEFGHIJ'[node]}u, X")
    assert names_of(authors, halves)[0] == "near Eu, X & Du, X"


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
