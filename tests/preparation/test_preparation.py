import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.cli.main import main
from gme_core.figures.coloring import Scale
from gme_core.runtime.errors import InputError
from tests import zoo

GROUPS = np.arange(150) % 3
NAMES = ["height", "mass", "pulse", "dose"]


def table(seed):
    random = np.random.default_rng(seed)
    centers = 8 * np.array([random.permutation(3) for _ in NAMES]).T + 40
    return pd.DataFrame(centers[GROUPS] + random.normal(size=(len(GROUPS), len(NAMES))), columns=NAMES), random


def another_unit(frame, random):
    frame["mass"] = frame["mass"] * 10 ** random.uniform(-4, 4) + random.uniform(0, 100)


def an_id(frame, random):
    frame["patient no"] = 1000 + random.permutation(len(frame))


def a_constant(frame, random):
    frame["batch"] = 3.5


def a_wild_cell(frame, random):
    frame.iloc[random.integers(len(frame)), 2] *= 1000


def blanks(frame, random):
    frame.loc[random.random(len(frame)) < 0.3, "dose"] = np.nan


def coin_tosses(frame, random):
    frame[["smokes", "drinks"]] = random.integers(2, size=(len(frame), 2))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("spoil", [another_unit, an_id, a_constant, a_wild_cell, blanks, coin_tosses])
def test_clear_groups_survive(spoil, seed):
    frame, random = table(seed)
    spoil(frame, random)
    assert adjusted_rand_score(GROUPS, gme.analyze(frame).clusters.labels) > 0.97


def test_two_humps_are_not_flattened_and_the_deciding_column_is_named():
    random, groups = np.random.default_rng(0), np.arange(400) % 2
    frame = pd.DataFrame(random.normal(size=(400, 8)) * np.geomspace(1, 500, 8), columns=list("abcdefgh"))
    frame["a"] += 9 * groups
    result = gme.analyze(frame)
    assert adjusted_rand_score(groups, result.clusters.labels) == 1
    assert "The column 'a' alone decides these groups" in " ".join(result.clusters.notes)
    assert not result.replace(transform={"a": "omit"}).has_groups


@pytest.mark.parametrize("name", ["digits", "blood_cells", "two_moons"])
def test_columns_in_one_unit_keep_it(name):
    result = gme.analyze(name)
    spreads = [each.coordinates.std(axis=0) for each in (result.prepared, result.data)]
    np.testing.assert_allclose(*spreads, rtol=0.02, atol=0.2)


def test_a_wild_value_is_named_and_sets_no_colour_scale():
    frame, _ = table(0)
    frame.loc[7, "mass"] = 666_666
    assert "'mass' is 666,666 for '7'" in " ".join(gme.analyze(frame).view.notes)
    assert Scale("mass", frame["mass"].to_numpy()).limits[1] == frame["mass"].drop(7).max()


def test_a_named_transform_has_the_last_word_and_the_steps_stay_plain():
    data = gme.load("wine")
    column = data.features[0]
    logged = gme.analyze(data, transform={column: "log"}).prepared.coordinates[:, 0]
    assert np.corrcoef(logged, np.log(data.coordinates[:, 0]))[0, 1] == pytest.approx(1)
    for raw in (gme.analyze(data, "pca", transform="raw"), gme.analyze(data, "pca:standardize=false")):
        np.testing.assert_allclose(raw.view.operator.to_array(), gme.sample(data, "pca").operator.to_array())
        np.testing.assert_array_equal(raw.replace(**raw.settings.to_dict()).clusters.labels, raw.clusters.labels)


def test_one_heavy_edge_hides_no_community_and_is_exported_as_it_is(tmp_path):
    graph = zoo.planted(3, 30, seed=0)
    nx.set_edge_attributes(graph, 1, "weight")
    graph.add_edge(0, 40, weight=5000)
    result = gme.analyze(graph)
    assert adjusted_rand_score(np.arange(90) // 30, result.clusters.labels) > 0.9
    result.save(tmp_path / "out.gexf")
    assert nx.read_gexf(tmp_path / "out.gexf")["0"]["40"]["weight"] == 5000


def test_very_unequal_nodes_hide_no_community():
    random, groups = np.random.default_rng(0), np.arange(90) // 30
    sizes = random.lognormal(0, 2, 90)
    flows = np.outer(sizes, sizes) * np.where(groups[:, None] == groups, 5, 1) * random.lognormal(0, 0.5, (90, 90))
    flows = np.triu(flows, 1)
    assert adjusted_rand_score(groups, gme.analyze(gme.load(flows + flows.T, kind="graph")).clusters.labels) > 0.9


def test_the_filters_are_those_of_networkx_and_can_be_taken_back():
    graph = nx.les_miserables_graph()
    result = gme.analyze(graph, leave_out=["Valjean"], min_weight=3, min_degree=2, largest_component=True)
    core = nx.k_core(
        nx.Graph((u, w) for u, w, weight in graph.edges(data="weight") if weight >= 3 and "Valjean" not in (u, w)), 2
    )
    assert set(result.to_frame()["node"]) == max(nx.connected_components(core), key=len)
    assert "lighter than 3 left out" in result.describe()
    assert len(result.replace(leave_out=(), min_weight=0, min_degree=0).data) == 77


def test_the_flags_are_the_settings(capsys):
    assert main(["analyze", "wine", "--transform", "raw", "--leave-out", "3", "--leave-out", "4", "--json"]) == 0
    facts, result = json.loads(capsys.readouterr().out), gme.analyze("wine", transform="raw", leave_out=[3, 4])
    assert (facts["nodes"], facts["sizes"]) == (176, result.clusters.sizes.tolist())


@pytest.mark.parametrize(
    ("source", "settings", "cause"),
    [
        ("wine", {"transform": {"colour of cork": "log"}}, "no column 'colour of cork'"),
        ("wine", {"transform": "cube"}, "cube"),
        ("wine", {"transform": "omit"}, "No column that varies"),
        ("wine", {"min_degree": 2}, "for graphs"),
        ("karate", {"transform": "log"}, "Only a table"),
        ("karate", {"leave_out": "nobody"}, "no node 'nobody'"),
        ("karate", {"min_degree": 30}, "leave nothing"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_cause(source, settings, cause):
    with pytest.raises(InputError, match=cause):
        _ = gme.analyze(source, **settings).view
