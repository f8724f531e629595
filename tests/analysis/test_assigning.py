"""New rows, put into the groups of a saved workspace."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.cli.main import main
from gme_core.io.new_rows import new_points
from gme_core.io.reading import Reading
from tests import zoo


def customers(count, seed):
    random = np.random.default_rng(seed)
    groups = random.integers(0, 3, count)
    centres = np.array([[0, 0, 0, 6, 6], [6, 6, 0, 0, 0], [0, 6, 6, 6, 0]])
    values = centres[groups] + random.normal(size=(count, 5))
    table = pd.DataFrame(values * [1e4, 1, 0.01, 5, 1] + 100, columns=["income", "age", "rate", "visits", "score"])
    return table.assign(customer=[f"c{seed}-{row}" for row in range(count)]), groups


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("work") / "work.gme"
    gme.analyze(customers(600, 0)[0]).rename({0: "Families"}).save(path)
    return path


def test_rows_with_blanks_and_reordered_columns_find_their_groups(saved, tmp_path, capsys):
    new, truth = customers(300, 1)
    new.iloc[:, :5] = new.iloc[:, :5].mask(np.random.default_rng(0).random((300, 5)) < 0.05)
    new.loc[7, "age"] = 1e6
    new.iloc[:, ::-1].rename(columns=str.upper).to_csv(tmp_path / "new.csv", sep=";", decimal=",", index=False)
    assert main(["assign", str(saved), str(tmp_path / "new.csv"), "--out", str(tmp_path / "out.csv"), "--json"]) == 0
    table, restored = pd.read_csv(tmp_path / "out.csv"), gme.restore(saved)
    assert list(table) == ["node", "cluster", "cluster_name", "x", "y", "outlier", "unlike_any"]
    assert adjusted_rand_score(truth, table["cluster"]) > 0.95
    assert (table["outlier"].argmax(), table["unlike_any"][7], table["node"][7]) == (7, True, "c1-7")
    assert json.loads(capsys.readouterr().out)["unlike_any"] == table["unlike_any"].sum() < 8
    assert table["cluster_name"].tolist() == np.array(restored.names)[table["cluster"]].tolist()
    nearest = cdist(table[["x", "y"]], restored.layout.coordinates).argmin(axis=1)
    assert (restored.clusters.labels[nearest] == table["cluster"]).all()


def test_an_earlier_row_lands_on_itself_even_alone(saved):
    restored = gme.restore(saved)
    row = restored.assign(customers(600, 0)[0].iloc[[5]]).iloc[0]
    assert row["cluster"] == restored.clusters.labels[5]
    assert row[["x", "y"]].tolist() == pytest.approx(restored.layout.coordinates[5], abs=1e-4)


def test_a_missing_column_is_named_and_an_empty_row_gets_no_group(saved):
    new = customers(3, 2)[0]
    with pytest.raises(gme.InputError, match="lack the column 'rate'"):
        gme.restore(saved).assign(new.drop(columns="rate"))
    new.iloc[1, :5] = np.nan
    assert gme.restore(saved).assign(new).loc[1, ["cluster", "unlike_any"]].tolist() == [-1, True]


def survey(random):
    scale = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])
    answers = {f"q{number}": random.choice(scale, 80) for number in range(4)}
    return pd.DataFrame(answers | {"member": random.choice(["yes", "no"], 80), "age": random.integers(18, 80, 80)})


def categories(random):
    return pd.DataFrame({title: random.choice(["red", "Green", "blue", "red;blue"], 80) for title in "uvwxyz"})


def coded(random):
    return pd.DataFrame(random.normal(50, 5, (80, 4)), columns=list("pqrs")).mask(random.random((80, 4)) < 0.1, -999)


def texts(random):
    words = [f"{stem}{letter}" for stem in ("parcel", "refund") for letter in "abcdefghijklm"]
    return pd.DataFrame({"complaint": [f"Where is my {' '.join(random.choice(words, 6))}?" for _ in range(80)]})


def counts(random, genes=700):
    return pd.DataFrame(random.poisson(random.gamma(1, 2, genes), (80, genes))).add_prefix("gene")


@pytest.mark.parametrize("make", [survey, categories, coded, texts, counts, lambda random: counts(random, 40)])
def test_a_few_rows_are_encoded_as_they_were_among_all(make, tmp_path):
    table = make(np.random.default_rng(0))
    gme.analyze(table, "pca", k=2).save(tmp_path / "work.gme")
    data = gme.restore(tmp_path / "work.gme").data
    _, values, _ = new_points(table.iloc[3:6, ::-1], data, data.features, Reading())
    np.testing.assert_allclose(values, data.measured[3:6], atol=1e-4)


def test_new_texts_come_back_with_their_groups_and_a_skipped_line_is_told(tmp_path):
    (new := tmp_path / "new.csv").write_text('complaint\nWhere is my parcela?\n""\nNo refunda has come yet\n')
    table = gme.analyze(texts(np.random.default_rng(0)), "pca", k=2).assign(new)
    assert table["text"].tolist() == ["Where is my parcela?", "No refunda has come yet"]
    assert "without 1 empty line" in " ".join(table.attrs["notes"])


def test_new_nodes_go_by_their_edges():
    graph = zoo.planted(3, 40, seed=1, inside=10)
    new = [node for node in graph if node % 10 == 0]
    result = gme.analyze(nx.to_pandas_edgelist(graph.subgraph(set(graph) - set(new))))
    edges = [*graph.edges(new), ("far", 0), ("lost", "astray")]
    table = result.assign(pd.DataFrame(edges, columns=["source", "target"])).set_index("node")
    clusters = pd.Series(result.clusters.labels, result.view.ids)
    assert table.loc[list(map(str, new)), "cluster"].tolist() == clusters[[str(node + 1) for node in new]].tolist()
    assert table.loc["far", "cluster"] == table.loc["0", "cluster"]
    assert table.loc["lost", ["cluster", "unlike_any"]].tolist() == [-1, True]


def test_distances_and_the_estimator():
    points, truth = make_blobs(300, 4, centers=3, random_state=1)
    names = [f"p{row}" for row in range(200)]
    result = gme.analyze(pd.DataFrame(cdist(points[:200], points[:200]), names, names), kind="distances")
    table = result.assign(pd.DataFrame(cdist(points[200:], points[:200]), columns=names))
    assert adjusted_rand_score(truth[200:], table["cluster"]) == 1
    model = gme.ModularityClustering().fit(points[:200])
    assert adjusted_rand_score(truth, np.r_[model.labels_, model.predict(points[200:])]) == 1
