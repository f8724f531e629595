"""What release a56334c added to the commands. What the data decides is pinned by its shape alone."""

import json
import re
import socket
from importlib.metadata import entry_points
from numbers import Real

import pandas as pd
import pytest

(main,) = {script.load() for script in entry_points(group="console_scripts", name="gme")}

READING = (
    "labels attributes kind source target weight id as-feature as-label ignore header no-header directed undirected "
    "two-mode one-mode transpose no-transpose normalize no-normalize text-model sheet separator decimal encoding json"
)
COMPUTING = f"{READING} sampler seed dim out raw"
FLAGS = {
    "app": "data port host text-model upload-mb max-nodes jobs cache-mb ahead",
    "analyze": f"{COMPUTING} k start theta method map axes exact scheduler",
    "info": READING,
    **dict.fromkeys(["embed", "map", "cluster", "classify", "evaluate"], COMPUTING),
    **dict.fromkeys(["compare", "sweep"], f"{COMPUTING} verdict"),
}
APP_DEFAULTS = {"port": "8501", "host": "127.0.0.1", "upload-mb": "500", "max-nodes": "10000000"}
APP_DEFAULTS |= {"jobs": "2", "cache-mb": "1536", "ahead": "20"}
KEYS = {
    str: "verdict spectrum map method sampler",
    bool: "has_groups",
    int: "nodes signal dim clusters",
    Real: "noise_floor neighbor_recall neighbors_kept modularity chance_modularity seconds",
    list: "levels sizes table notes",
    dict: "agreement",
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def facts_of(capsys):
    def facts_of(command):
        assert main([*command.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return facts_of


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    assert main([command, "--help"]) == 0
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


def test_the_apps_defaults(capsys):
    assert main(["app", "--help"]) == 0
    entries = {entry.split()[0]: " ".join(entry.split()) for entry in capsys.readouterr().out.split("\n  --")}
    assert {flag: re.search(r"default: ([\d.]+)", entries[flag])[1] for flag in APP_DEFAULTS} == APP_DEFAULTS


@pytest.mark.parametrize(
    ("sample", "kind"),
    [("country_borders", "graph"), ("us_flights", "graph")]
    + [(name, "points") for name in ("foods", "words", "blood_cells")],
)
def test_the_new_samples_keep_their_names(facts_of, sample, kind):
    assert facts_of(f"info {sample}")["kind"] == kind


def test_analyze_keeps_its_keys_and_columns(facts_of):
    facts = facts_of("analyze karate --out out.csv")
    assert [key for kind, keys in KEYS.items() for key in keys.split() if not isinstance(facts[key], kind)] == []
    assert all(isinstance(level, int) for level in facts["levels"])
    assert (sum(facts["sizes"]), len(facts["table"]), list(facts["agreement"])) == (34, facts["clusters"], ["club"])
    assert facts["table"][0].keys() >= {"cluster", "size", "q", "central", "labels", "stability"}
    assert (len(facts["table"][0]["central"]), list(facts["table"][0]["labels"])) == (3, ["club"])
    assert list(pd.read_csv("out.csv")) == ["node", "cluster", "x", "y", "margin", "stability", "club"]


def test_analyze_begins_with_the_verdict(facts_of, capsys):
    verdict = facts_of("analyze karate")["verdict"]
    assert main(["analyze", "karate"]) == 0
    assert capsys.readouterr().out.startswith(verdict)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--sampler walk --dim 3 --k 3 --method normalized", {"sampler": "walk:length=3", "dim": 3, "clusters": 3}),
        ("--method unfold --dim auto --k auto --map quick --exact", {"method": "unfold", "map": "quick"}),
        ("--method softmax --k 2 --start random --theta 20 --seed 1", {"method": "softmax"}),
        ("--k 2 --start spectral --dim 3 --axes 3 1", {"map": "axes"}),
        ("--k 2 --start unfold --map axes", {"map": "axes"}),
    ],
)
def test_analyze_uses_what_is_named(facts_of, flags, expected):
    assert facts_of(f"analyze karate {flags}").items() >= expected.items()


def test_a_map_in_3d_adds_z(facts_of):
    assert facts_of("analyze karate --map 3d --out out.csv")["map"] == "3d"
    assert list(pd.read_csv("out.csv"))[:5] == ["node", "cluster", "x", "y", "z"]


def test_a_graph_with_attributes_adds_them_to_the_table(facts_of):
    assert "attributes" in facts_of("analyze researchers --sampler edge --k 2")["table"][0]


@pytest.mark.parametrize("ending", "csv tsv xlsx parquet gexf graphml zip png svg html".split())  # noqa: SIM905
def test_analyze_writes_every_format(facts_of, tmp_path, ending):
    facts_of(f"analyze karate --sampler edge --out out.{ending}")
    assert (tmp_path / f"out.{ending}").stat().st_size > 200


def test_compare_and_sweep_with_the_verdict(facts_of, tmp_path):
    for flags in ("--verdict", "--out both.html"):
        facts = facts_of(f"compare karate --sampler edge --sampler pca {flags}")
        assert facts.keys() >= {"views", "pairs", "scores", "movers", "notes", "seconds"}
        assert facts["views"][0].keys() >= {"view", "dim", "clear_gap", "clusters", "has_groups", "verdict"}
    assert b"<html" in (tmp_path / "both.html").read_bytes()[:400]
    swept = facts_of("sweep karate --values 1,2 --verdict --out out.csv")
    assert swept.keys() >= {"sampler", "parameter", "stops", "stable", "notes", "seconds"}
    assert list(pd.read_csv("out.csv")) == ["node", "length=1", "length=2"]


@pytest.mark.parametrize(
    ("command", "sampler"),
    [
        ("map few.csv", "pca"),
        ("cluster few.csv", "exponential"),
        *((f"{command} rival_camps", "signed") for command in ("embed", "map", "cluster")),
    ],
)
def test_the_single_steps_keep_their_default_samplers(facts_of, write, command, sampler):
    write("a,b,c,d\n" + "".join(f"{n / 7},{n % 3 / 2},{n % 4 / 3},{n % 5 / 4}\n" for n in range(20)), "few.csv")
    assert facts_of(command)["sampler"].partition(":")[0] == sampler


def test_cluster_adds_the_names_that_a_file_has(facts_of, write):
    write("id,name\n" + "".join(f"{node},Member {node}\n" for node in range(34)), "names.csv")
    assert facts_of("cluster karate --labels names.csv --method normalized --k 2 --out out.csv").keys() >= {"bound"}
    assert list(pd.read_csv("out.csv")) == ["node", "cluster", "margin", "name", "membership_0", "membership_1"]


def test_text_that_a_spreadsheet_would_run_is_guarded_unless_raw(facts_of, write):
    write("source,target\n=a,b\nb,c\nc,=a\nc,d\nd,e\ne,f\nf,d\n")
    for flag, node in (("", "'=a"), ("--raw", "=a")):
        facts_of(f"analyze data.csv --out out.csv {flag}")
        assert node in pd.read_csv("out.csv")["node"].tolist()


def test_bad_input_gives_one_line_status_2_and_no_file(capsys, tmp_path):
    assert main(["analyze", "karate", "--k", "0", "--out", "out.csv"]) == 2
    said = capsys.readouterr()
    assert (said.out, len(said.err.splitlines()), list(tmp_path.iterdir())) == ("", 1, [])


@pytest.mark.parametrize("variable", ["GME_UPLOAD_MB", "GME_MAX_NODES", "GME_JOBS", "GME_CACHE_MB", "GME_AHEAD"])
def test_the_app_reads_its_limits_from_variables(monkeypatch, capsys, variable):
    monkeypatch.setenv(variable, "plenty")
    with socket.create_server(("127.0.0.1", 0)) as taken:  # so that no server starts if the variable is ignored
        assert main(["app", "--port", str(taken.getsockname()[1])]) == 2
    assert "plenty" in capsys.readouterr().err
