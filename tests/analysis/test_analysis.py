import dataclasses
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gme_core as gme
from gme_core.analysis import stages
from gme_core.export.results import full_table
from gme_core.runtime.cache import Cache, use_cache
from gme_core.spectral import solve
from tests import zoo

CHANGES = st.one_of(
    st.fixed_dictionaries({name: st.sampled_from(values)})
    for name, values in {
        "sampler": ["auto", "edge", "walk:length=2", "resistance"],
        "dim": ["auto", 2, 5, 50],
        "k": ["auto", 2, 6],
        "method": [None, "softmax", "unfold", "normalized"],
        "start": [None, "random", "unfold"],
        "theta": [50, 5],
        "axes": [(1, 2), (2, 3)],
        "exact": [False, True],
        "seed": [0, 1],
    }.items()
)


@cache
def hubs():
    return gme.load(nx.powerlaw_cluster_graph(620, 3, 0.5, seed=1))


def outcome(result):
    arrays = (result.embedding.vectors, result.clusters.labels, result.clusters.margins, result.layout.coordinates)
    return (
        result.settings,
        result.verdict,
        result.spectrum.noise_floor,
        result.notes,
        [array.tobytes() for array in arrays],
    )


@settings(max_examples=12)
@given(st.lists(CHANGES, min_size=2, max_size=5), st.sampled_from([2**19, 2**30]))
@pytest.mark.slow
def test_a_result_never_depends_on_what_is_cached(changes, capacity):
    with pytest.MonkeyPatch.context() as patch:
        # This graph is then approximate unless `exact`, as large ones are.
        patch.setattr(stages, "MIN_TO_FILTER", 0)
        patch.setattr(solve, "MIN_TO_CUT_SHORT", 0)
        named = {"sampler": "edge", "map": "axes", "k": 6, "dim": 8}
        with use_cache(Cache(capacity)):
            for change in [{"exact": True}, {"exact": False}, *changes]:
                named |= change
                after_others = outcome(gme.analyze(hubs(), **named))
        assert after_others == outcome(gme.analyze(hubs(), **named))


@pytest.mark.parametrize("name", ["karate", "wine"])
def test_the_quick_map_is_cached_by_its_seed_and_dimension(name):
    with use_cache(Cache(2**30)):
        maps = [gme.analyze(name, map="quick", dim=dim, seed=seed).layout for dim, seed in ((3, 0), (3, 1), (4, 1))]
    assert len({each.coordinates.tobytes() for each in maps}) == 3
    assert maps[2].coordinates.tobytes() == gme.analyze(name, map="quick", dim=4, seed=1).layout.coordinates.tobytes()


def test_nothing_is_computed_unasked_and_replace_reuses_the_rest():
    stages = []
    result = gme.analyze("les_miserables", dim=4, on_step=lambda step: stages.append(step.stage))
    assert {stage.split()[0] for stage in stages} == {"Reading"}
    first = result.to_frame()
    stages.clear()
    other = result.replace(k=3)
    assert (other.layout is result.layout, len(other.clusters.sizes), other.requested.dim) == (True, 3, 4)
    assert {"Building Q", "Finding eigenvectors", "Laying out the map"}.isdisjoint(stages)
    pd.testing.assert_frame_equal(result.to_frame(), first)


def test_a_registered_sampler_that_is_replaced_is_not_served_from_the_cache():
    def modularity(power):
        @gme.register
        class Own(gme.Sampler):
            name = "own"

            def matrix(self, data):
                return data.adjacency**power / (data.adjacency**power).sum()

        return gme.analyze("les_miserables", "own", k=4).clusters.modularity

    with use_cache(Cache(2**30)):
        assert modularity(1) != modularity(2)


def test_the_results_are_those_of_the_step_functions():
    result = gme.analyze("les_miserables", "walk", dim=3, k=4, method="unfold", seed=2)
    view = gme.sample(result.data, "walk")
    np.testing.assert_allclose(result.embedding.vectors, gme.embed(view, 3, balance=True).vectors, atol=1e-9)
    np.testing.assert_array_equal(result.clusters.labels, gme.cluster(view, 4, method="unfold", seed=2).labels)
    np.testing.assert_array_equal(result.replace(dim=32).layout.coordinates, gme.layout(view, 32, seed=2).coordinates)


def test_a_column_name_means_the_same_in_every_export():
    result = gme.analyze("les_miserables", "edge", dim=3, map="axes")
    download, view = full_table(result), result.view
    for table in (result.to_frame(), result.clusters.to_frame(), gme.embed(view, 3).to_frame()):
        pd.testing.assert_frame_equal(download[table.columns], table)
    np.testing.assert_array_equal(download[["x", "y"]], gme.layout(view, 3, method="axes").coordinates)
    np.testing.assert_array_equal(download[["map_x", "map_y"]], download[["x", "y"]])
    np.testing.assert_array_equal(download.filter(like="balanced_"), result.embedding.vectors)


def test_labels_step_aside_and_a_saved_table_is_the_frame(tmp_path):
    result = gme.analyze(nx.path_graph(6), labels=pd.DataFrame({"node": range(6), "cluster": list("aaabbb")}), k=2)
    result.save(tmp_path / "out.parquet")
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "out.parquet"), result.to_frame())
    assert result.to_frame()["cluster (from the data)"].tolist() == list("aaabbb")


@pytest.mark.parametrize("case", zoo.SMALL)
def test_awkward_data_gets_an_analysis(case):
    result = gme.analyze(zoo.case(case).data)
    assert np.isfinite(result.to_frame()[["x", "y"]]).all(axis=None)
    assert "auto" not in dataclasses.astuple(result.settings)
    assert result.settings.sampler in repr(result)


@pytest.mark.parametrize(
    ("named", "says"),
    [
        ({"sampler": "wander"}, "no sampler"),
        ({"sampler": np.eye(34)}, "by text"),
        ({"dim": 0}, "dimension cannot"),
        ({"k": 2.5}, "K cannot"),
        ({"method": "louvain"}, "softmax or unfold"),
        ({"map": "tsne", "axes": (1, 2)}, "leave one"),
        ({"theta": -1}, "positive"),
        ({"exact": "yes"}, "True or False"),
    ],
)
def test_bad_settings_are_refused_at_once(named, says):
    with pytest.raises(gme.InputError, match=says):
        gme.analyze("karate", **named)


def test_settings_are_frozen_and_a_mistyped_one_is_named():
    result = gme.analyze("karate")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.settings.k = 2
    with pytest.raises(gme.InputError, match="no setting 'clusters'"):
        result.replace(clusters=2)
