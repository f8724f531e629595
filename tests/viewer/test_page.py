"""What a saved page and a notebook's widget hold. tests/browser opens them."""

import base64
import gzip
import json
import re

import networkx as nx
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import gme_core as gme
from gme_core.cli.main import main
from gme_core.export import notebook
from gme_core.viewer import stops
from gme_core.viewer.bundle import style_sheet
from gme_core.viewer.summary import headline
from tests.scenes import unpacked


def held_by(path):
    dashboard, store = json.loads("[" + re.search(r"\.open\(document\.body, (.*)\);", path.read_text("utf-8"))[1] + "]")
    content, bounds = gzip.decompress(base64.b64decode(store["bytes"])), store["bounds"]
    return dashboard, {
        map_id: [
            unpacked(b"".join(content[bounds[each] : bounds[each + 1]] for each in frame["pieces"])) for frame in own
        ]
        for map_id, own in store["frames"].items()
    }


@pytest.fixture
def _three_stops(monkeypatch):
    monkeypatch.setattr(stops, "_NODES_IN_ALL", 0)


@pytest.mark.usefixtures("_three_stops")
@pytest.mark.slow
def test_each_frame_is_the_analysis_of_its_settings_and_the_page_says_what_it_lacks(tmp_path, capsys):
    assert main(["analyze", "ring_of_cliques", "--sampler", "walk", "--out", str(tmp_path / "a.html"), "--json"]) == 0
    dashboard, frames = held_by(tmp_path / "a.html")
    assert [stop["text"] for stop in dashboard["panels"][0]["sliders"][0]["stops"]] == ["3", "8", "100"]
    assert re.search("names, labels.* 3 of the 14 stops", " ".join(dashboard["remarks"]))
    assert set(dashboard["remarks"]) <= set(json.loads(capsys.readouterr().out)["notes"])
    for frame in frames["panel-a"]:
        values = frame["sliderState"]["values"]
        k = values["k"] if values["k"] == "auto" else int(values["k"])
        own = gme.analyze("ring_of_cliques", f"walk:length={values['sampler.length']}", k=k)
        assert frame["summary"]["verdict"] == headline(own)
        np.testing.assert_array_equal(frame["clusters"]["codes"], own.clusters.labels)


def test_the_verdicts_button_has_its_frame(tmp_path):
    gme.analyze(nx.gnm_random_graph(60, 300, seed=0)).save(tmp_path / "a.html")
    opening, divided = held_by(tmp_path / "a.html")[1]["panel-a"]
    assert (
        opening["sliderState"]["values"] | opening["summary"]["actions"][0]["change"]
        == divided["sliderState"]["values"]
    )
    assert len(opening["clusters"]["names"]) == 1 < len(divided["clusters"]["names"])


def test_a_comparison_saves_with_its_verdicts(tmp_path):
    assert main(["compare", "karate", "--sampler=edge", "--sampler=resistance", f"--out={tmp_path / 'a.html'}"]) == 0
    dashboard, frames = held_by(tmp_path / "a.html")
    assert [panel["title"] for panel in dashboard["panels"]] == ["A · Edge sampler", "B · Resistance sampler"]
    assert frames["panel-b"][0]["summary"]["verdict"] == gme.analyze("karate", "resistance").verdict


def test_without_the_extra_a_notebook_gets_the_saved_page(monkeypatch):
    result = gme.analyze("karate")
    assert result._repr_html_() is None
    monkeypatch.setattr(notebook, "find_spec", lambda name: None)
    assert result._repr_mimebundle_() is None
    assert re.fullmatch(r'<iframe [^<>]*srcdoc="&lt;!DOCTYPE[^<>"]*"></iframe>', result._repr_html_())
    with pytest.raises(gme.InputError, match=r"\[notebook\]"):
        result.widget()


def test_a_notebook_gets_the_metadata_by_which_colab_finds_its_widget_manager(monkeypatch):
    metadata = {"application/vnd.jupyter.widget-view+json": {"colab": {"custom_widget_manager": {"url": "manager"}}}}
    monkeypatch.setattr("anywidget._util.get_repr_metadata", lambda: metadata)
    result = gme.analyze("karate")
    shown, about = DisplayFormatter().format(result)
    assert about == metadata
    assert shown["application/vnd.jupyter.widget-view+json"]["model_id"] == result.widget().model_id
    assert shown["text/plain"] == repr(result)


def test_a_selection_of_unknown_ids_is_refused_and_the_old_one_stays():
    viewer = gme.analyze("karate").widget()
    viewer.selection = np.array([3, 3, 4])
    with pytest.raises(gme.InputError, match="'99'"):
        viewer.selection = [99]
    assert viewer.selection == ["3", "4"]


def test_safari_gets_its_prefix_wherever_text_must_not_be_selected():
    rules = [rule for rule in style_sheet().split("}") if "user-select: none" in rule]
    assert rules
    assert [rule for rule in rules if "-webkit-user-select: none" not in rule] == []
