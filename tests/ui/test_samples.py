"""The picker of samples, and what the pages open on."""

import numpy as np
import pytest

import gme_core as gme
from gme_core.analysis.cluster_names import cluster_names
from gme_core.io.catalog import samples
from gme_core.ui.lessons import pairs
from tests import scenes


def test_the_picker_is_grouped_and_credits_the_sample(visit, link_of):
    visitor = visit("explore")
    picker = visitor.selectbox(key="data")
    headings = [title for title in picker.options if title not in {entry.title for entry in samples().values()}]
    assert headings == ["Real graphs", "Real point clouds", "Made for teaching"]
    assert any("ODbL" in caption.value for caption in visitor.sidebar.caption)
    picker.set_value("heading:Made for teaching").run()
    assert (link_of(visitor)["data"], visitor.selectbox(key="data").value) == ("nested_groups",) * 2


@pytest.mark.parametrize(
    ("page", "link", "name", "shown"),
    [
        ("explore", {"present": "true", "utm_source": "letter"}, "data", "country_borders"),
        ("explore", {"k": "4", "colour": "label:family"}, "data", "nested_groups"),
        ("learn", {"lesson": "scale", "time": "5"}, "network", "ring_of_cliques"),
        ("learn", {"lesson": "eigenmaps", "dots": "edge"}, "graph", "karate"),
    ],
)
def test_a_released_link_that_names_no_data_shows_what_it_did(visit, link_of, page, link, name, shown):
    assert link_of(visit(page, **link))[name] == shown


def test_classify_opens_on_mistakes_worth_seeing(visit):
    visitor = visit("classify")
    assert 80 < float(visitor.metric[0].value.rstrip("%")) < 99
    assert any("**Asia** taken for **Oceania**" in caption.value for caption in visitor.caption)


def test_the_first_lessons_borders_are_real():
    data = gme.load("country_borders")
    rows = [data.ids.tolist().index(name) for name in pairs._NAMES]
    np.testing.assert_array_equal(np.argwhere(np.triu(data.adjacency.toarray()[np.ix_(rows, rows)])), pairs._EDGES)


def test_a_walker_with_time_finds_the_continents(visit):
    regions = gme.load("country_borders").labels["region"]
    early, late = (
        scenes.frame(visit("learn", lesson="scale", network="country_borders", time=time))["clusters"]["codes"]
        for time in ("0.3", "20")
    )
    assert (len(set(early)) > 15, len(set(late))) == (True, 3)
    assert regions.groupby(late).agg(lambda own: own.value_counts().max()).sum() > 0.9 * len(regions)


@pytest.mark.parametrize(
    ("kinds", "name"),
    [
        (["North Ward", "South Ward"], "North Ward, South Ward"),
        (["Northern District", "Southern District"], "Northern and Southern District"),
        (["Shoes, Boots and Sandals", "Hats & Other Headwear"], "Shoes…, Hats…"),
        (["Tools and Hardware Supplies", "Tools and Garden Furniture"], "Tools and Hardware Supplies, …"),
        (["Republic of Somewhere Else", "Kingdom of Somewhere Else"], "Republic of Somewhere Else, …"),
    ],
)
def test_long_labels_are_shortened_to_name_a_cluster(kinds, name):
    labels = np.repeat([*kinds, "rest"], [22, 18, 40]).tolist()
    view = gme.sample(gme.load(np.random.default_rng(0).normal(size=(80, 3)), labels))
    assert cluster_names(view, np.arange(80) // 40, np.ones(80))[0] == name
