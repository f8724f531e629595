import socket
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from gme_core.cli.main import main
from gme_core.samplers.registry import all_samplers


def test_embed_is_the_papers_embedding(run):
    facts, table = run("embed", "karate", "--dim", 3)
    q = nx.modularity_matrix(nx.karate_club_graph()) / 156
    assert {"dim", "eigenvalues", "clear_gap", "residual", "seconds", "notes"} <= facts.keys()
    assert table.columns.tolist() == ["node", "x1", "x2", "x3"]
    np.testing.assert_allclose(facts["eigenvalues"], np.linalg.eigvalsh(q)[:-4:-1])
    vectors = table.iloc[:, 1:].to_numpy()
    np.testing.assert_allclose(q @ vectors, vectors * facts["eigenvalues"], atol=1e-12)


def test_map_says_what_it_chose(run):
    facts, table = run("map", "wine")
    assert facts["sampler"] == "walk:length=3,standardize=true"
    assert 0.5 < facts["neighbors_kept"] <= 1
    assert table.columns.tolist() == ["node", "x", "y"]
    assert table["node"].tolist() == [str(row) for row in range(178)]


def test_cluster_agrees_with_python(run):
    facts, table = run("cluster", "six_clusters", "--sampler", "walk:length=2", "--seed", 3)
    expected = gme.cluster(gme.sample(gme.load("six_clusters"), "walk:length=2"), seed=3)
    assert (facts["clusters"], facts["modularity"], facts["agreement"]) == (
        6,
        expected.modularity,
        {"group": 1},
    )
    assert facts["objective"] == expected.objective.tolist()
    assert table["cluster"].tolist() == expected.labels.tolist()


@pytest.mark.parametrize(
    ("flags", "method", "has_bound"),
    [
        ("", "unfold", False),
        ("--k 3", "softmax", True),
        ("--start unfold", "softmax", False),
        ("--k 3 --method unfold", "unfold", True),
        ("--method normalized", "normalized", True),
    ],
)
def test_cluster_reports_the_method_used(run, flags, method, has_bound):
    facts, _ = run("cluster", "karate", *flags.split())
    assert (facts["method"], "bound" in facts) == (method, has_bound)
    assert facts["objective"] == sorted(facts["objective"])


def test_cluster_describes_each_cluster_and_the_bound(run):
    facts, table = run("cluster", "karate", "--k", 5, "--method", "normalized")
    graph = nx.karate_club_graph()
    q, clubs = nx.modularity_matrix(graph) / 156, pd.Series(nx.get_node_attributes(graph, "club"))
    assert [row["cluster"] for row in facts["table"]] == list(range(5))
    for row in facts["table"]:
        members = np.flatnonzero(table["cluster"] == row["cluster"])
        pulls = pd.Series(q[np.ix_(members, members)].sum(axis=1), members.astype(str))
        assert (row["size"], row["q"]) == (len(members), pytest.approx(pulls.sum()))
        np.testing.assert_allclose(pulls[row["central"]], pulls.nlargest(3))
        assert row["labels"]["club"] == pytest.approx(clubs[members].value_counts(normalize=True).to_dict())
    assert facts["normalized"] == pytest.approx(sum(row["q"] / row["size"] for row in facts["table"]))
    assert facts["bound"] == pytest.approx(np.linalg.eigvalsh(q)[-5:].sum())


def test_a_long_table_is_cut_in_text(write, capsys):
    assert main(["cluster", str(write("source,target\n" + "".join(f"a{i},b{i}\n" for i in range(70))))]) == 0
    text = capsys.readouterr().out
    assert ("a0, b0" in text, "of 70 rows" in text, text.count("near a")) == (True, True, 50)


def test_ids_that_a_spreadsheet_would_run_are_guarded(run, write):
    _, table = run("cluster", write("source,target\n=1+1,-5\n-5,@x\n@x,007\n"))
    assert set(table["node"]) == {"'=1+1", "-5", "'@x", "007"}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("embed nowhere.csv", "no file"),
        ("embed karate --dim 0", "dimension"),
        ("embed karate --dim lots", "whole number"),
        ("embed karate --sampler wander", "no sampler"),
        ("embed karate --kind tree", "graph or points"),
        ("embed karate --frobnicate", "frobnicate"),
        ("map karate --method spring", "quick or axes"),
        ("map karate --method axes --axes 1 99", "1 to 33"),
        ("cluster karate --k -2", "K cannot"),
        ("cluster karate --method louvain", "unfold"),
        ("cluster karate --labels nowhere.csv", "nowhere.csv"),
        ("cluster karate --out missing/out.csv", "no folder"),
        ("cluster karate --out out.exe", ".csv"),
        ("app --data nowhere", "does not exist"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, says, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(arguments.split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])
    assert says in printed.err


def test_a_busy_port_is_refused(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert main(["--port", str(busy.getsockname()[1])]) == 2
    assert "in use" in capsys.readouterr().err


def test_help_lists_every_parameter(capsys):
    assert main(["embed", "--help"]) == 0
    text = capsys.readouterr().out
    assert all(f"{parameter.name}=" in text for sampler in all_samplers().values() for parameter in sampler.parameters)


def test_help_imports_nothing_heavy():
    script = "import sys; from gme_core.cli.main import main; main(['--help']); assert 'numpy' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
