"""The page's logic, without a browser. AppTest runs the page alone, as a cold deep link does."""

import pytest
from streamlit.testing.v1 import AppTest

import gme_core as gme
from gme_core.export import tables
from gme_core.io.catalog import samples
from gme_core.io.load import load
from gme_core.runtime import memory
from gme_core.runtime.cache import Cache
from gme_core.runtime.locations import APP_ROOT
from gme_core.runtime.progress import Reporter
from gme_core.samplers import exponential
from gme_core.samplers.registry import CORE, samplers_for
from gme_core.ui import shared_cache
from tests import scenes
from tests.scenes import cluster_count, restyle, say, select, slider_value, steer, summary, told

USED_CACHE = Cache(2**28)


@pytest.fixture
def cache():
    return USED_CACHE


@pytest.fixture
def page(monkeypatch, cache, visit):
    monkeypatch.setattr(shared_cache, "CACHE", cache)
    return visit("explore", data="nested_groups")


@pytest.fixture
def stages(monkeypatch):
    """The stages of work that have reported progress."""
    seen = set()
    monkeypatch.setattr(Reporter, "step", lambda _, stage, fraction=None: seen.add(stage.split()[0]))
    return seen


def widget(elements, label):
    return next(element for element in elements if label in element.label)


def cluster_table(page):
    page.session_state["clusters-fold"] = True
    return next(table.value for table in page.run().dataframe if "size" in table.value)


def scores(page):
    return {score["label"]: score["value"] for score in summary(page)["scores"]}


def act(page, label):
    steer(page, **next(action["change"] for action in summary(page)["actions"] if action["label"] == label))


# The two largest clouds would be slow here. test_three_doors.py opens them under their default sampler.
@pytest.mark.slow
@pytest.mark.parametrize("sample", [name for name in samples() if name not in ("foods", "words")])
def test_every_sample_under_every_sampler(visit, monkeypatch, sample):
    monkeypatch.setattr(shared_cache, "CACHE", USED_CACHE)
    page = visit("explore", data=sample)
    for name in samplers_for(load(sample)):
        if (picker := widget(page.selectbox, "Sampler")).value != name:
            picker.set_value(name).run()
        if sample == "rival_camps" and name != "signed":
            assert "negative weight" in page.error[0].value
            widget(page.button, "Use the Signed sampler").click().run()
        assert not page.exception
        assert not page.error
        assert (cluster_count(page) == 1) == (summary(page)["verdict"] == "No groups beyond chance.")
        assert len(set(names := scenes.frame(page)["clusters"]["names"])) == len(names)


@pytest.mark.parametrize("cache", [Cache(2**28)], ids=["empty"])
def test_a_change_recomputes_only_what_depends_on_it(page, stages):
    select(restyle(page, colour="label:family"), 17)
    assert widget(page.text_input, "Compare with") is not None
    assert stages == set()
    steer(page, k=4)
    assert stages == {"Softmax"}
    steer(page, dim=6)
    assert "Laying" in stages
    assert "Building" not in stages


def test_the_gap_sets_the_dimension_until_the_user_does(page):
    assert slider_value(page, "dim") == 15
    steer(page, dim=7)
    widget(page.selectbox, "Sampler").set_value("resistance").run()
    assert slider_value(page, "dim") == 7
    assert slider_value(steer(page, dim="auto"), "dim") == 3


def test_the_page_says_when_there_is_no_gap_or_a_tie(page):
    widget(page.selectbox, "Data").set_value("random_graph").run()
    assert "None of the eigenvalues" in summary(page)["spectrum"]["reason"]
    widget(page.selectbox, "Data").set_value("ring_of_cliques").run()
    assert "inside a tie" in summary(steer(page, dim=3))["spectrum"]["reason"]


def test_the_levels_step_through_the_supported_clusterings(page):
    assert (summary(page)["verdict"], cluster_count(page)) == (
        "4 groups, each with 4 subgroups, well beyond chance.",
        16,
    )
    coarse, fine = (stop["change"] for stop in summary(page)["ranges"]["level"]["stops"])
    steer(page, **coarse)
    assert (cluster_count(page), page.query_params["k"]) in ((4, "4"), (4, ["4"]))
    assert len(scenes.frame(page)["finer"]["names"]) == 16
    assert cluster_table(page)["stability"].min() > 0.9
    assert told(steer(page, **fine), "sliders")["maps"]["explore"]["values"]["k"] == "auto"


def test_noise_is_one_cluster_until_it_is_divided_anyway(page):
    widget(page.selectbox, "Data").set_value("random_graph").run()
    assert cluster_count(page) == 1
    act(page, "Divide anyway")
    assert cluster_count(page) > 3
    assert "Divided anyway" in summary(page)["warning"]
    assert widget(page.selectbox, "Clusters").value == "softmax"
    chance = gme.analyze("random_graph", method="softmax").chance_modularity
    assert float(scores(page)["Modularity"]) == pytest.approx(chance, rel=0.1)
    act(page, "Back to the verdict")
    assert cluster_count(page) == 1


def test_exactly_k_is_shown_beside_its_bound(page):
    assert "Its bound" not in scores(page)
    widget(page.selectbox, "Clusters").set_value("normalized").run()
    assert cluster_count(steer(page, k=23)) == 23
    assert 0 < float(scores(page)["Normalized"]) < float(scores(page)["Its bound"])


def test_hundreds_of_clusters_are_all_listed(page, write, monkeypatch):
    path = write("source,target\n" + "".join(f"a{i},b{i}\nb{i},c{i}\n" for i in range(260)), "threes.csv")
    monkeypatch.setenv("GME_DATA_DIR", str(path.parent))
    picker = widget(page.run().selectbox, "Data")
    picker.select_index(picker.options.index("threes.csv")).run()
    assert (len(page.error), slider_value(page, "k")) == (0, 260)
    assert cluster_table(page)["size"].tolist() == [3] * 260


def test_prepare_tells_what_was_done_to_a_column_and_takes_an_order(page):
    def opened():
        page.session_state["wine/panel"] = True
        return page.run()

    widget(page.selectbox, "Data").set_value("wine")
    assert "rescaled" in [each.value for each in opened().caption]
    widget(page.selectbox, "Use of proline").set_value("log")
    assert "logarithm; rescaled" in [each.value for each in opened().caption]
    assert "--transform proline=log" in page.code[1].value
    widget(page.button, "Undo").click().run()
    assert "transform" not in page.query_params


@pytest.mark.parametrize("cache", [Cache(2**28)], ids=["empty"])
def test_a_refusal_keeps_the_settings(page, monkeypatch):
    steer(page, k=5)
    with monkeypatch.context() as patch:
        patch.setattr(memory, "available_bytes", lambda: 2**20)
        widget(page.selectbox, "Sampler").set_value("exponential").run()
    assert "memory" in page.error[0].value
    assert scenes.has_failed(page)
    widget(page.selectbox, "Sampler").set_value("edge").run()
    assert (len(page.error), slider_value(page, "k")) == (0, 5)


def test_undo_steps_back_through_the_changes_and_a_drag_is_one(page):
    widget(page.selectbox, "Sampler").set_value("resistance").run()
    for dim in (6, 7):
        steer(page, gesture=1, dim=dim)
    restyle(page, colour="centrality")
    widget(page.button, "Undo").click().run()
    assert (told(page, "look")["look"]["colour"], slider_value(page, "dim")) == ("clusters", 7)
    widget(page.button, "Undo").click().run()
    assert (widget(page.selectbox, "Sampler").value, slider_value(page, "dim")) == ("resistance", 3)
    widget(page.button, "Undo").click().run()
    assert (widget(page.selectbox, "Sampler").value, widget(page.button, "Undo").disabled) == ("edge", True)


@pytest.mark.parametrize(
    ("channel", "message"),
    [
        ("sliders", {"changes": {"explore": {"k": "0"}}, "gesture": 1}),
        ("sliders", {"changes": {"explore": {"seed": "3"}}, "gesture": 1}),
        ("sliders", {"changes": 7}),
        ("look", {"colour": "label:nothing", "place": [], "sized": 5, "names": None, "edges": {}}),
        ("selection", {"idsDigest": "other nodes", "nodes": [1]}),
    ],
)
def test_a_message_that_does_not_fit_changes_nothing(page, link_of, channel, message):
    before = link_of(page)
    say(page, channel, **message)
    assert (len(page.exception), len(page.error), link_of(page), told(page, "selection")["nodes"]) == (0, 0, before, [])


@pytest.mark.parametrize("sample", ["les_miserables", "wine"])
@pytest.mark.slow
def test_a_node_a_pair_and_a_set_under_every_sampler(page, sample):
    widget(page.selectbox, "Data").set_value(sample).run()
    for name in CORE:
        widget(page.selectbox, "Sampler").set_value(name)
        widget(select(page, 3).text_input, "Compare with").set_value("170" if sample == "wine" else "javert").run()
        assert any("q(u,w)" in text.value for text in page.markdown)
        assert any("q(S,S)" in text.help for text in select(page, *range(20)).caption)
        assert not page.error
        assert not page.exception


@pytest.fixture
def compare(monkeypatch, visit):
    monkeypatch.setattr(shared_cache, "CACHE", Cache(2**30))
    return visit("compare", data="nested_groups")


@pytest.mark.slow
def test_a_panel_that_fails_says_why_and_the_others_carry_on(compare, monkeypatch):
    monkeypatch.setattr(exponential, "require_memory", lambda _, *words: memory.require_memory(2**60, *words))
    widget(compare.selectbox, "Comparison").set_value("All samplers in turn").run()
    assert ["memory" in error.value for error in compare.error] == [True]
    assert sum("beyond chance." in each["summary"]["verdict"] for each in scenes.messages(compare, "frame")) == 3


def test_recolouring_the_panels_computes_nothing(compare, stages):
    for color in ("panel-b", "label:family"):
        assert told(restyle(compare, colour=color), "look")["look"]["colour"] == color
        assert not compare.error
    assert stages <= {"Scoring"}


def name_selection(page, name):
    return widget(page.text_input, "Name of the cluster").set_value(name).run()


def names(page):
    return scenes.frame(page)["clusters"]["names"]


def test_edits_are_steps_for_undo_and_a_setting_sets_them_aside_with_a_word(page):
    before = names(steer(page, k=4))
    name_selection(select(page, *range(200)), "Mine")
    widget(page.button, "Split").click().run()
    assert (len(names(page)), names(page)[0][:12], summary(page)["edited"]) == (7, "among Mine: ", [0, 4, 5, 6])
    edited = names(page)
    assert names(widget(page.selectbox, "Sampler").set_value("walk").run()) == edited
    assert "set aside" in summary(steer(page, k=16))["warning"]
    act(page, "Back to my groups")
    assert names(page) == edited
    assert names(widget(page.button, "Drop my edits").click().run()) == before
    assert names(widget(page.button, "Undo").click().run()) == edited


def test_a_refused_edit_says_why_and_changes_nothing(page):
    before = names(page)
    name_selection(select(page, *range(50)), before[1])
    assert ("Two clusters" in page.error[0].value, names(page)) == (True, before)


def test_the_level_keeps_the_method(page):
    widget(page.selectbox, "Clusters").set_value("unfold").run()
    steer(page, **summary(page)["ranges"]["level"]["stops"][0]["change"])
    assert (widget(page.selectbox, "Clusters").value, cluster_count(page)) == ("unfold", 4)


def test_a_method_and_a_start_stay_with_their_data(page):
    steer(page, method="softmax", start="random")
    widget(page.selectbox, "Data").set_value("random_graph").run()
    assert (cluster_count(page), "start" in page.query_params) == (1, False)


def test_a_download_that_fails_says_why(page, monkeypatch):
    monkeypatch.setattr(tables, "_EXCEL_ROWS", 10)
    for step in (lambda: None, lambda: widget(page.button, "Save the file").click()):
        step()
        page.session_state["download-menu"], page.session_state["download-format"] = True, ".xlsx"
        page.run()
    assert "choose CSV or Parquet" in page.error[0].value


def test_compare_recommends_a_panel(compare):
    best = gme.compare("nested_groups", compare.query_params["sampler"])._recommended
    assert sum(f"**Use {'AB'[best]} · " in each.value for each in compare.markdown) == 1


def test_classify_starts_from_the_users_groups(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE", USED_CACHE)
    page = AppTest.from_file(str(APP_ROOT / "app.py"), default_timeout=120)
    page.query_params.update(data="nested_groups", k="4")
    name_selection(select(page.run(), *range(200)), "Mine")
    widget(page.switch_page("pages/classify.py").run().button, "Start from").click().run()
    classes = scenes.frame(page)["colorings"][0]
    assert {classes["names"][code] for code in classes["codes"][:200]} == {"Mine"}
