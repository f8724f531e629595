"""Renaming, merging and splitting, and workspaces that keep the result."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.analysis import stages
from gme_core.analysis.keeping import SET_ASIDE

RELEASED = Path(__file__).parents[1] / "released" / "a56334c"


@pytest.fixture(scope="module")
def found():
    return gme.analyze("nested_groups", k=4)


@pytest.fixture(scope="module")
def mine(found):
    return found.rename({0: "=Families"}).merge(1, 2).split(2)


def test_edits_change_only_the_clusters_that_they_name(found, mine):
    before, after = found.clusters.labels, mine.clusters.labels
    assert (set(after[before == 0]), set(after[np.isin(before, [1, 2])])) == ({0}, {1})
    assert adjusted_rand_score(after[before == 3], found.data.labels["group"][before == 3]) == 1
    assert (mine.names[0], len(set(mine.names)), len(found.names)) == ("=Families", 6, 4)
    assert mine.to_frame()["cluster_name"].tolist() == np.array(mine.names)[after].tolist()
    assert set(mine.profiles["cluster"]) == set(range(6))
    graph = nx.from_scipy_sparse_array(found.data.adjacency)
    parts = [np.flatnonzero(after == cluster).tolist() for cluster in range(6)]
    assert mine.clusters.modularity == pytest.approx(nx.community.modularity(graph, parts))


def test_an_edit_leaves_the_stability_of_other_clusters_alone():
    found = gme.analyze("les_miserables", k=6)
    merged = found.merge(3, 4, 5)
    np.testing.assert_array_equal(merged.stability.clusters[:3], found.stability.clusters[:3])
    untouched = found.clusters.labels < 3
    np.testing.assert_array_equal(merged.stability.nodes[untouched], found.stability.nodes[untouched])


def test_the_verdict_vouches_for_new_names_but_not_for_new_members(found, mine):
    assert found.rename({1: "B"}).verdict == found.verdict
    assert mine.verdict == "6 groups, 5 of them edited by you and not tested."
    assert "edited" in mine.describe()


def test_a_selection_becomes_a_cluster_or_joins_one(found):
    ids = found.view.ids[found.clusters.labels == 3]
    own = found.group(ids[:5], "Few")
    assert (own.names[4], own.clusters.sizes[4]) == ("Few", 5)
    assert own.group(ids[5:], "Few").clusters.sizes.tolist() == found.clusters.sizes.tolist()


def test_a_cluster_without_groups_is_split_as_a_mere_division():
    halves = gme.analyze("six_clusters").split(0)
    assert len(halves.names) > 6
    assert any("mere division" in note for note in halves.notes)


def test_other_settings_keep_the_edits_or_say_that_they_are_set_aside(mine):
    assert mine.replace(sampler="walk", seed=3).names == mine.names
    fewer = mine.replace(leave_out=mine.view.ids[mine.clusters.labels == 1])
    assert fewer.names == [mine.names[0], *mine.names[2:]]
    aside = mine.replace(k=16)
    assert (len(aside.names), SET_ASIDE in aside.notes, aside.replace(k=4).names) == (16, True, mine.names)
    assert [len(level.sizes) for level in mine.levels] == [4, 16]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda own: own.rename({9: "A"}), "no cluster '9'"),
        (lambda own: own.rename({0: " "}), "not empty"),
        (lambda own: own.rename({0: "A", 1: "A"}), "Two clusters"),
        (lambda own: own.merge(1, 1), "two or more"),
        (lambda own: own.group(["nobody"]), "no node"),
        (lambda own: own.group(own.view.ids[:1], "One").split("One"), "cannot be split"),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(found, edit, cause):
    with pytest.raises(gme.InputError, match=cause):
        edit(found)


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_workspace_shows_the_same_groups_under_another_rule(found, mine, is_edited, tmp_path, monkeypatch):
    saved = mine if is_edited else found
    saved.save(tmp_path / "work.gme")
    expected = saved.to_frame()[["node", "cluster", "x", "y"]]
    other = found.replace(k=2).clusters
    monkeypatch.setattr(stages, "cluster", lambda *_, **__: other)
    monkeypatch.setattr(stages, "draw_map", None)
    restored = gme.restore(tmp_path / "work.gme")
    pd.testing.assert_frame_equal(restored.to_frame()[list(expected)], expected)
    assert (restored.names, "chance" in restored.verdict) == (saved.names, False)
    assert restored.replace(seed=1).names == (saved.names if is_edited else found.replace(k=2).names)


def test_edits_that_are_set_aside_are_saved_too(mine, tmp_path):
    mine.replace(k=16).save(tmp_path / "work.gme")
    assert gme.restore(tmp_path / "work.gme").replace(k=4).names == mine.names


def test_format_1_is_restored_with_its_settings_and_its_part():
    restored = gme.restore(RELEASED / "points.gme")
    assert (len(restored.data), restored.settings.sampler[:20]) == (12, "exponential:theta=-4")
    with pytest.raises(gme.InputError, match="not a workspace"):
        gme.restore("karate")


def test_format_2_opens_whole():
    """The file was saved by the first release with this format, and is never written again."""
    restored = gme.restore(Path(__file__).parents[1] / "io" / "format_2.gme")
    assert (restored.names[0], restored.clusters.sizes.tolist(), restored.verdict[:8]) == (
        "=Thrifty",
        [40, 80],
        "2 groups",
    )
    new = pd.DataFrame({"town": ["Ely"], "id": ["new"], "age": [30], "spent": [10], "visits": [None]})
    assert restored.assign(new)[["node", "cluster_name"]].to_numpy().tolist() == [["new", "=Thrifty"]]
