"""The cases in ../shared/inputs, through the command line."""

import csv
import json
import re
from pathlib import Path

import pytest

from gme_core.cli.main import main

EXPECTED = Path(__file__).parents[3] / "shared" / "inputs" / "expected.tsv"
CASES = list(csv.DictReader(EXPECTED.read_text("utf-8").splitlines(), delimiter="\t")) if EXPECTED.exists() else [None]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case and case["file"])
def test_case(shared, case, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(shared / "inputs")
    out, flags = tmp_path / "out.csv", case["flags"].split()
    status = main(["cluster", case["file"], *flags, "--k", "2", "--out", str(out), "--json"])
    printed = capsys.readouterr()
    if case["info"] == "refuse":
        assert (status, printed.out, out.exists()) == (2, "", False)
        assert len(printed.err.splitlines()) == 1
        assert re.search(case["says"], printed.err, re.IGNORECASE)
        return
    assert status == 0
    assert re.search(case["says"], " ".join(json.loads(printed.out)["notes"]), re.IGNORECASE)

    assert main(["info", case["file"], *([] if "--sampler" in flags else flags), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    for key, value in (fact.split("=") for fact in case["info"].split()):
        assert str(facts[key]).removesuffix(".0") == value
    nodes = [row["node"] for row in csv.DictReader(out.read_text("utf-8").splitlines())]
    assert len(nodes) == facts["nodes"]
    assert set(filter(None, case["ids"].split("|"))) <= set(nodes)
