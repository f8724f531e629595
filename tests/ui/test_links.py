"""Links, and the code that a page shows."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

from gme_core.cli.main import main
from gme_core.ui.lessons.catalog import LESSONS

COMPARE = {
    "data": "wine",
    "sampler": ["pca", "resistance:join=true,neighbors=5", "edge"],
    "k": "3",
    "colour": "panel-b",
}
SWEEP = {"data": "karate", "mode": "sweep", "sampler": "diffusion:time=3", "parameter": "time"}
CLASSIFY = {"data": "nested_groups", "labels": "label:family", "share": "0.05", "method": "softmax", "seed": "2"}


def test_stale_and_wrong_values_are_named_and_ignored(visit, link_of):
    wrong = {"data": "/etc/passwd", "sampler": "walk:length=-1", "k": "0", "turn": "left", "url": "http://example.org"}
    visitor = visit("explore", dim="3", **wrong)
    said = visitor.warning[0].value.replace("\\", "").replace("\u2060", "")
    assert all(f"{name}={text}" in said for name, text in wrong.items())
    assert link_of(visitor) == link_of(visit("explore", dim="3"))


def test_a_hosted_data_set_goes_by_a_word(visit, write, monkeypatch):
    monkeypatch.setenv("GME_DATA_DIR", str(write("source,target\na,b\nb,c\nc,a\nc,d\n", "My edges.csv").parent))
    visitor = visit("explore", data="host-my-edges-csv")
    assert not visitor.warning
    assert "gme.load('My edges.csv')" in visitor.code[0].value


def run_the_code(visitor, capsys):
    python, shell = (block.value for block in visitor.code)
    exec(python, names := {})
    capsys.readouterr()
    facts = []
    for line in shell.splitlines():
        assert main([*shlex.split(line)[1:], "--json"]) == 0
        facts.append(json.loads(capsys.readouterr().out))
    return names, facts


@pytest.fixture
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_in_an_empty_folder")
@pytest.mark.parametrize(("link", "file"), [(COMPARE, "clusters.csv"), (SWEEP, "sweep.csv")])
@pytest.mark.slow
def test_compares_python_and_command_agree(visit, capsys, link, file):
    names, _ = run_the_code(visit("compare", **link), capsys)
    np.testing.assert_array_equal(pd.read_csv(file).iloc[:, 1:], names["result"].to_frame().iloc[:, 1:])


def test_classifys_code_gives_the_pages_score(visit, capsys):
    visitor = visit("classify", **CLASSIFY | {"labels": "label:group"})
    names, (facts,) = run_the_code(visitor, capsys)
    hidden = ~np.isin(names["data"].ids, names["known"].index)
    right = np.mean((names["prediction"].labels == names["data"].labels["group"])[hidden])
    assert f"{right:.1%}" == f"{facts['micro_f1']:.1%}" == visitor.metric[0].value != "100.0%"


@pytest.mark.parametrize(("lesson", "right"), list(zip(LESSONS, [1, 1, 0, 0, 2, 1, 1, 0], strict=True)))
@pytest.mark.slow
def test_a_lesson_answers_only_after_a_prediction(visit, lesson, right):
    visitor = visit("learn", lesson=lesson)
    assert (len(visitor.success), len(visitor.info), len(visitor.latex)) == (0, 0, 1)
    next(radio for radio in visitor.radio if "Predict" in radio.label).set_value(LESSONS[lesson].choices[right]).run()
    assert "Right" in visitor.success[0].value
    for slider in visitor.select_slider:
        for stop in (slider.options[0], slider.options[-1]):
            number = float(stop.rstrip("%").replace(",", "")) / (100 if stop.endswith("%") else 1)
            next(each for each in visitor.select_slider if each.label == slider.label).set_value(number).run()
            assert not visitor.error
            assert not visitor.exception
