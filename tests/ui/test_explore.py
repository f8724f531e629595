"""The page's logic, without a browser. AppTest runs the page alone, as a cold deep link does."""

import pytest
from streamlit.testing.v1 import AppTest

from gme_core.io.catalog import samples
from gme_core.io.load import load
from gme_core.runtime import memory
from gme_core.runtime.cache import Cache
from gme_core.runtime.locations import APP_ROOT
from gme_core.runtime.progress import Reporter
from gme_core.samplers.registry import CORE, samplers_for
from gme_core.ui import shell

pytestmark = pytest.mark.usefixtures("_few_resamples")
USED_CACHE = Cache(2**28)


@pytest.fixture
def cache():
    return USED_CACHE


@pytest.fixture
def page(monkeypatch, cache):
    monkeypatch.setattr(shell, "_cache", cache)
    return AppTest.from_file(str(APP_ROOT / "pages" / "explore.py"), default_timeout=120).run()


@pytest.fixture
def stages(monkeypatch):
    """The stages of work that have reported progress."""
    seen = set()
    monkeypatch.setattr(Reporter, "step", lambda _, stage, fraction=None: seen.add(stage.split()[0]))
    return seen


def widget(elements, label):
    return next(element for element in elements if label in element.label)


def cluster_count(page):
    return len(page.dataframe[-1].value)


@pytest.mark.parametrize("sample", samples())
def test_every_sample_under_every_sampler(page, sample):
    widget(page.selectbox, "Data").set_value(sample).run()
    for name in samplers_for(load(sample)):
        widget(page.selectbox, "Sampler").set_value(name).run()
        if sample == "rival_camps" and name != "signed":
            assert "negative weight" in page.error[0].value
            widget(page.button, "Use the Signed sampler").click().run()
        assert not page.exception
        assert not page.error
        assert (cluster_count(page) == 1) == (page.subheader[0].value == "No groups beyond chance.")


@pytest.mark.parametrize("cache", [Cache(2**28)], ids=["empty"])
def test_a_change_recomputes_only_what_depends_on_it(page, stages):
    widget(page.selectbox, "Colour by").set_value("Label: family").run()
    widget(page.text_input, "Find").set_value("17").run()
    assert widget(page.text_input, "Compare with") is not None
    assert stages == set()
    widget(page.slider, "(K)").set_value(4).run()
    # Only the copies are solved and grouped, and they report a stage of their own only if they take a while.
    assert stages - {"Resampling", "Comparing"} == {"Softmax", "Grouping", "Finding"}
    widget(page.slider, "Dimension").set_value(6).run()
    assert "Laying" in stages
    assert "Building" not in stages


def test_the_gap_sets_the_dimension_until_the_user_does(page):
    assert widget(page.slider, "Dimension").value == 15
    widget(page.slider, "Dimension").set_value(7).run()
    widget(page.selectbox, "Sampler").set_value("resistance").run()
    assert widget(page.slider, "Dimension").value == 7
    widget(page.button, "Back to automatic").click().run()
    assert widget(page.slider, "Dimension").value == 3


def test_the_page_says_when_there_is_no_gap_or_a_tie(page):
    widget(page.selectbox, "Data").set_value("random_graph").run()
    assert any("None of the eigenvalues" in caption.value for caption in page.caption)
    widget(page.selectbox, "Data").set_value("ring_of_cliques").run()
    widget(page.slider, "Dimension").set_value(3).run()
    assert any("inside a tie" in caption.value for caption in page.caption)


def labels_of(elements):
    return {element.label for element in elements}


def test_the_levels_step_through_the_supported_clusterings(page):
    assert (page.subheader[0].value, cluster_count(page)) == (
        "4 groups, each with 4 subgroups, well beyond chance.",
        16,
    )
    widget(page.button_group, "Level").set_value(4).run()
    assert (cluster_count(page), page.query_params["k"]) in ((4, "4"), (4, ["4"]))
    assert page.dataframe[-1].value["stability"].min() > 0.9
    widget(page.button_group, "Level").set_value(16).run()
    assert "Back to automatic" not in labels_of(page.button)


def test_noise_is_one_cluster_until_it_is_divided_anyway(page):
    widget(page.selectbox, "Data").set_value("random_graph").run()
    assert cluster_count(page) == 1
    widget(page.button, "Divide anyway").click().run()
    assert cluster_count(page) > 3
    assert any("Divided anyway" in text.value for text in page.markdown)
    own, chance = (float(widget(page.metric, label).value) for label in ("Modularity", "By chance"))
    assert own == pytest.approx(chance, rel=0.1)
    widget(page.button, "Back to the verdict").click().run()
    assert cluster_count(page) == 1


def test_exactly_k_is_shown_beside_its_bound(page):
    assert "Its bound" not in labels_of(page.metric)
    widget(page.selectbox, "Clusters").set_value("normalized").run()
    widget(page.slider, "(K)").set_value(23).run()
    assert cluster_count(page) == 23
    assert 0 < float(widget(page.metric, "Normalized").value) < float(widget(page.metric, "Its bound").value)


def test_hundreds_of_clusters_are_all_listed(page, write, monkeypatch):
    path = write("source,target\n" + "".join(f"a{i},b{i}\nb{i},c{i}\n" for i in range(260)), "threes.csv")
    monkeypatch.setenv("GME_DATA_DIR", str(path.parent))
    picker = widget(page.run().selectbox, "Data")
    picker.select_index(picker.options.index("threes.csv")).run()
    assert (len(page.error), widget(page.slider, "(K)").value) == (0, 260)
    assert page.dataframe[-1].value["size"].tolist() == [3] * 260


def test_uneven_columns_are_standardized_visibly(page):
    widget(page.selectbox, "Data").set_value("wine").run()
    assert widget(page.toggle, "Standardize").value
    assert not any(fold.toggle for fold in page.expander)


@pytest.mark.parametrize("cache", [Cache(2**28)], ids=["empty"])
def test_a_refusal_keeps_the_settings(page, monkeypatch):
    widget(page.slider, "(K)").set_value(5).run()
    with monkeypatch.context() as patch:
        patch.setattr(memory, "available_bytes", lambda: 2**20)
        widget(page.selectbox, "Sampler").set_value("exponential").run()
    assert "memory" in page.error[0].value
    widget(page.selectbox, "Sampler").set_value("edge").run()
    assert (len(page.error), widget(page.slider, "(K)").value) == (0, 5)


def test_undo_steps_back_through_the_changes(page):
    widget(page.selectbox, "Sampler").set_value("resistance").run()
    widget(page.slider, "Dimension").set_value(7).run()
    widget(page.button, "Undo").click().run()
    assert (widget(page.selectbox, "Sampler").value, widget(page.slider, "Dimension").value) == ("resistance", 3)
    widget(page.button, "Undo").click().run()
    assert (widget(page.selectbox, "Sampler").value, widget(page.button, "Undo").disabled) == ("edge", True)


@pytest.mark.parametrize("sample", ["les_miserables", "wine"])
def test_every_coloring_and_selection_under_every_sampler(page, sample):
    widget(page.selectbox, "Data").set_value(sample).run()
    widget(page.toggle, "Size by").set_value(True).run()
    first, second, many = ("valjean", "javert", "m") if sample == "les_miserables" else ("3", "170", "1")
    colors = widget(page.selectbox, "Colour by").options
    for name, color in zip(CORE, [*colors[-3:], colors[1], colors[2]], strict=True):
        widget(page.selectbox, "Sampler").set_value(name)
        widget(page.selectbox, "Colour by").set_value(color)
        widget(page.text_input, "Find").set_value(first).run()
        widget(page.text_input, "Compare with").set_value(second).run()
        assert any("q(u,w)" in text.value for text in page.markdown)
        widget(page.text_input, "Find").set_value(many).run()
        assert not page.error
        assert not page.exception


@pytest.fixture
def compare(monkeypatch):
    monkeypatch.setattr(shell, "_cache", Cache(2**30))
    return AppTest.from_file(str(APP_ROOT / "pages" / "compare.py"), default_timeout=120).run()


def test_a_panel_that_fails_says_why_and_the_others_carry_on(compare, monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 12 * 2**20)
    widget(compare.selectbox, "Comparison").set_value("All samplers in turn").run()
    assert ["memory" in error.value for error in compare.error] == [True]
    assert sum("beyond chance.**" in caption.value for caption in compare.caption) == 3


def test_recolouring_the_panels_computes_nothing(compare, stages):
    for color in ("Clusters of B", "Label: family"):
        widget(compare.selectbox, "Colour by").set_value(color).run()
        assert not compare.error
    assert stages <= {"Scoring"}
