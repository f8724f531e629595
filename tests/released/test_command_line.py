"""What release 50df739 documents of the commands. Later releases may add to it, and these tests never change."""

import json
import re

import pandas as pd
import pytest

from gme_core.cli.main import main

READING = (
    "labels attributes json kind source target weight id as-feature as-label ignore header no-header directed "
    "undirected two-mode one-mode sheet separator decimal encoding"
)
COMPUTING = f"{READING} sampler dim seed raw out"
FLAGS = {
    "app": "data port host upload-mb max-nodes jobs cache-mb",
    "info": READING,
    "embed": f"{COMPUTING} balance",
    "map": f"{COMPUTING} method axes",
    "cluster": f"{COMPUTING} k method start theta",
    "compare": f"{COMPUTING} k",
    "sweep": f"{COMPUTING} parameter values k scheduler",
    "classify": f"{COMPUTING} predict method",
    "evaluate": f"{COMPUTING} predict method train splits scheduler",
}
SAMPLES = (
    "nested_groups karate les_miserables six_clusters ring_of_cliques random_graph web_pages researchers rival_camps "
    "southern_women two_moons swiss_roll wine digits"
)


@pytest.fixture
def facts_of(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def facts_of(command):
        assert main([*command.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return facts_of


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    assert main([command, "--help"]) == 0
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


def test_every_sample_keeps_its_name_and_info_its_keys(facts_of):
    own = {"graph": {"edges", "weight", "directed", "components"}, "points": {"features"}}
    for sample in SAMPLES.split():
        facts = facts_of(f"info {sample}")
        assert facts.keys() >= {"kind", "nodes", "format", "labels", "columns", "notes"} | own[facts["kind"]]


@pytest.mark.parametrize(
    ("command", "keys", "columns"),
    [
        ("embed karate --dim 2", "sampler nodes dim eigenvalues clear_gap residual", "node x1 x2"),
        ("map karate", "sampler nodes method dim neighbors_kept residual", "node x y"),
        (
            "cluster karate --k 2",
            "sampler nodes method clusters sizes modularity objective agreement table normalized bound",
            "node cluster margin membership_0 membership_1",
        ),
        ("compare karate --sampler edge --sampler pca", "views pairs scores movers", "node edge pca"),
        ("sweep karate --values 1,2", "sampler parameter stops stable", "node length=1 length=2"),
        ("classify karate", "method nodes sampler dim known classes ranking", "node label confidence"),
        (
            "evaluate karate --splits 2",
            "method nodes sampler dim micro_f1 macro_f1 ceiling train splits",
            "split known hidden sampler dim micro_f1 macro_f1 ceiling",
        ),
    ],
)
def test_json_keys_and_output_columns(facts_of, command, keys, columns):
    assert facts_of(f"{command} --out out.csv").keys() >= {"notes", "seconds", *keys.split()}
    assert list(pd.read_csv("out.csv")) == columns.split()


@pytest.mark.parametrize(
    ("command", "tables"),
    [
        ("cluster researchers", {"table": "cluster size q central labels attributes"}),
        (
            "compare karate --sampler edge --sampler pca",
            {
                "views": "view dim clear_gap clusters",
                "pairs": "first second adjusted_rand neighbor_overlap",
                "scores": "edge pca",
                "movers": "node edge pca shift",
            },
        ),
        (
            "sweep karate --values 1,2",
            {"stops": "value dim clear_gap clusters modularity stability stable", "stable": "from to clusters"},
        ),
        ("classify karate", {"ranking": "sampler balanced dim accuracy error weight"}),
    ],
)
def test_the_columns_of_json_tables(facts_of, command, tables):
    facts = facts_of(command)
    assert all(facts[table][0].keys() >= set(columns.split()) for table, columns in tables.items())


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("embed karate", {"sampler": "edge", "clear_gap": False}),
        ("embed wine", {"sampler": "pca"}),
        ("map karate", {"sampler": "walk:length=3", "method": "quick"}),
        ("map wine", {"sampler": "walk:length=3,standardize=true"}),
        ("map two_moons", {"sampler": "pca", "method": "axes"}),
        ("map random_graph", {"dim": 32}),
        ("cluster karate", {"sampler": "edge", "method": "unfold", "sizes": [12, 11, 6, 5]}),
        ("cluster nested_groups", {"method": "unfold", "clusters": 7}),
        ("cluster two_moons --k 2", {"sampler": "walk:length=3", "method": "softmax", "sizes": [300, 300]}),
        ("evaluate karate", {"method": "best", "train": 0.1, "splits": 10}),
    ],
)
def test_defaults(facts_of, command, expected):
    facts = facts_of(command)
    assert {key: facts[key] for key in expected} == expected


def test_compare_and_sweep_unfold_unless_there_is_a_clear_gap(facts_of):
    assert facts_of("compare karate --sampler edge --sampler pca")["views"][0]["clusters"] == 4
    assert facts_of("compare nested_groups --sampler edge --sampler pca")["views"][0]["clusters"] == 16
    swept = facts_of("sweep karate --values 1,2")
    assert (swept["sampler"], swept["parameter"], swept["stops"][0]["clusters"]) == ("walk:length=3", "length", 4)


@pytest.mark.parametrize("ending", "csv tsv xlsx parquet gexf graphml zip png svg html".split())  # noqa: SIM905
def test_output_formats(facts_of, tmp_path, ending):
    facts_of(f"cluster karate --out out.{ending}")
    assert (tmp_path / f"out.{ending}").stat().st_size > 200
