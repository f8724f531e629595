import json
from dataclasses import replace

import numpy as np
import pytest

import gme_core as gme
from gme_core.analysis.comparison import presets
from gme_core.analysis.recommendation import Finding, recommendation
from gme_core.cli.main import main
from gme_core.evidence.divisions import Division
from gme_core.evidence.evidence import Candidate

NODES = np.arange(240)
HALVES, SIXTHS, STRIPES, CRUMB = NODES // 120, NODES // 40, NODES % 6, (NODES < 10) * 1


def found(name, labels, recurrence):
    return Finding(name, Candidate(Division(labels, "modularity"), "noise floor", recurrence), labels)


@pytest.mark.parametrize(
    ("findings", "without", "start", "end"),
    [
        ([], "AB", "No sampler is recommended", "beyond chance."),
        ([("B", SIXTHS, 0.7)], "A", "Use B: it alone finds groups", "its 6 recur at 70% when the data is resampled."),
        ([("A", SIXTHS, 0.9), ("B", 5 - SIXTHS, 0.95)], "C", "Use B: it agrees with A on 6", "; C finds no groups."),
        ([("A", HALVES, 1), ("B", SIXTHS, 0.9)], "", "Use B: the samplers differ only in scale", "recur at 100%."),
        ([("A", HALVES, 1), ("B", SIXTHS, 0.4)], "", "Use A: the samplers differ only in scale", "for the 6 of B."),
        ([("A", STRIPES, 0.6), ("B", SIXTHS, 0.9)], "", "Use B: its 6 groups recur at 90%", "60% for the 6 of A."),
        ([("A", CRUMB, 1), ("B", SIXTHS, 0.6)], "", "Use B: its 6 groups", "the 2 of A, which recur at 100%."),
    ],
)
def test_one_sentence_names_a_sampler_and_the_reason(findings, without, start, end):
    sentence = recommendation([found(*each) for each in findings], list(without))
    assert sentence.startswith(start)
    assert sentence.endswith(end)
    assert sentence.count(".") == 1


def test_a_comparison_leads_with_it(capsys):
    result = gme.compare("karate", ["resistance", "edge"])
    recurrence = result.analyses[1].candidates.query("chosen == 'default'")["recurrence"].item()
    assert result.views["has_groups"].tolist() == [False, True]
    assert result._recommended == 1
    assert result.recommendation.startswith("Use edge: ")
    assert f"{recurrence:.0%}" in result.recommendation
    assert repr(result).startswith(result.recommendation)

    def printed(*flags):
        assert main(["compare", "karate", "--sampler=resistance", "--sampler=edge", *flags]) == 0
        return capsys.readouterr().out

    assert result.recommendation in printed("--verdict").splitlines()[0]
    assert json.loads(printed("--verdict", "--json"))["recommendation"] == result.recommendation
    assert "recommendation" not in printed()


def test_pca_is_no_automatic_panel_for_a_graph_without_attributes():
    def offered(data):
        return {spec.partition(":")[0] for specs in presets(data).values() for spec in specs}

    karate = gme.load("karate")
    assert "pca" not in offered(karate) | set(gme.compare(karate).names)
    assert "pca" in offered(gme.load("wine")) & offered(replace(karate, attributes=karate.adjacency))
