"""The app, `gme analyze` and `gme.analyze` give one answer, and so does the code that the app shows."""

import json
import shlex
from dataclasses import fields

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs, make_moons

import gme_core as gme
from gme_core.analysis import stages
from gme_core.analysis.workspaces import packed_nodes
from gme_core.cli.main import main
from gme_core.io.catalog import samples
from gme_core.maps.alignment import aligned, unit_sized
from gme_core.runtime.cache import Cache, use_cache
from gme_core.ui import shared_cache
from tests import scenes, zoo

NAMED = [
    {"sampler": "exponential:theta=-6"},
    {"dim": 4},
    {"k": 3},
    {"method": "unfold"},
    {"start": "random", "k": 3},
    {"theta": 2.0},
    {"map": "3d"},
    {"axes": (2, 3)},
    {"exact": True},
    {"seed": 7},
]
PREPARED = [
    ("wine", {"transform": "ash=log", "leave_out": "3"}),
    ("les_miserables", {"weights": "log", "min_weight": 2.0, "min_degree": 2, "largest_component": True}),
]
LARGE = ("foods", "words", "digits", "blood_cells")
# The app computes on its own. The other doors share a cache, and so differ if they ask for different things.
APPS_CACHE, OTHERS_CACHE = Cache(2**28), Cache(2**28)


def text_of(kind):
    if kind == "graph":
        return nx.to_pandas_edgelist(zoo.planted(4, 25, seed=1, inside=8)).to_csv(index=False)
    if kind == "points":
        return pd.DataFrame(make_moons(160, noise=0.05, random_state=0)[0], columns=["u", "v"]).to_csv(index=False)
    points, names = make_blobs(75, 4, centers=3, random_state=1)[0], [f"p{row}" for row in range(75)]
    return pd.DataFrame(cdist(points, points).round(4), names, names).to_csv()


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch, _few_resamples):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(shared_cache, "CACHE", APPS_CACHE)


def widget(elements, label):
    return next(element for element in elements if label in element.label)


def assert_shows(visitor, result):
    assert not visitor.error
    assert not visitor.warning
    frame, look = scenes.frame(visitor), visitor.session_state["explore/appearances"].last
    assert visitor.query_params["sampler"] in (result.settings.sampler, [result.settings.sampler])
    assert scenes.slider_value(visitor, "dim") == result.settings.dim
    np.testing.assert_array_equal(frame["clusters"]["codes"], result.clusters.labels)
    np.testing.assert_array_equal(frame["coordinates"], look.coordinates.astype(np.float32).ravel())
    np.testing.assert_allclose(
        aligned(look.coordinates, ours := unit_sized(result.layout.coordinates)), ours, atol=1e-9
    )


def assert_command_gives(words, result, capsys):
    assert main([*words, "--json"]) == 0
    facts, table = json.loads(capsys.readouterr().out), pd.read_csv("result.csv")
    for name in ("sampler", "dim", "method", "map"):
        assert facts[name] == getattr(result.settings, name)
    assert (facts["notes"], list(table)[:4]) == (list(result.notes), ["node", "cluster", "x", "y"])
    np.testing.assert_array_equal(table["cluster"], result.clusters.labels)
    np.testing.assert_allclose(table[["x", "y"]], result.layout.coordinates[:, :2], atol=1e-9)


def assert_code_gives_the_page(visitor, capsys):
    python, command = (block.value for block in visitor.code)
    exec(python, names := {})
    assert_shows(visitor, names["result"])
    capsys.readouterr()
    assert_command_gives(shlex.split(command)[1:], names["result"], capsys)


def link_for(named):
    if "axes" in named:
        return {"map": "axes", "across": "2", "up": "3"}
    link = {name: str(value).lower() for name, value in named.items()}
    return link | {"leave_out": packed_nodes(np.arange(178) == 3)} if "leave_out" in link else link


def flags_for(named):
    words = {name: [] if value is True else np.atleast_1d(value).astype(str).tolist() for name, value in named.items()}
    return [word for name, values in words.items() for word in (f"--{name.replace('_', '-')}", *values)]


def test_every_setting_is_tried():
    tried = [*NAMED, *dict(PREPARED).values()]
    assert {name for named in tried for name in named} == {each.name for each in fields(gme.Settings)}


@pytest.mark.parametrize(
    ("source", "named"),
    [pytest.param(sample, {}, marks=pytest.mark.slow if sample in LARGE else ()) for sample in samples()]
    + [
        pytest.param(kind, named, marks=pytest.mark.slow if named and kind != "graph" else ())
        for kind in ("graph", "points", "distances")
        for named in [{}, *NAMED]
    ]
    + PREPARED
    + [("karate", {name: value for named in NAMED[:3] + NAMED[4:6] + NAMED[7:] for name, value in named.items()})],
    ids=str,
)
def test_the_doors_agree(visit, write, capsys, source, named):
    link = {name: text for setting in named.items() for name, text in link_for(dict([setting])).items()}
    if source in samples():
        visitor = visit("explore", data=source, **link)
    else:
        source, visitor = str(write(text := text_of(source), "upload.csv")), visit("explore", data="karate")
        widget(visitor.file_uploader, "Data file").set_value(("upload.csv", text.encode(), "text/csv")).run()
        visitor.session_state["address"].asked = {name: [text] for name, text in link.items()}
        visitor.session_state["address"].handled = {"data"}
        visitor.run()
    with use_cache(OTHERS_CACHE):
        result = gme.analyze(source, **named)
        assert_shows(visitor, result)
        assert_command_gives(["analyze", source, *flags_for(named), "--out", "result.csv"], result, capsys)
        if named:
            assert_code_gives_the_page(visitor, capsys)


@pytest.mark.slow
def test_the_code_follows_refine(visit, write, capsys, monkeypatch, tmp_path):
    """Large data is approximate until it is refined. Here that begins at the size where the solver can stop early."""
    monkeypatch.setattr(stages, "MIN_TO_FILTER", 2000)
    edges = nx.to_pandas_edgelist(nx.powerlaw_cluster_graph(3200, 3, 0.5, seed=1))
    write(edges.to_csv(index=False), "large.csv")
    monkeypatch.setenv("GME_DATA_DIR", str(tmp_path))
    visitor = visit("explore", data="host-large-csv", sampler="edge", dim="8", k="6", map="axes")
    assert_code_gives_the_page(visitor, capsys)
    approximate = scenes.frame(visitor)["coordinates"]
    widget(visitor.button, "Refine").click().run()
    assert_code_gives_the_page(visitor, capsys)
    assert "exact=True" in visitor.code[0].value
    assert abs(scenes.frame(visitor)["coordinates"] - approximate).max() > 1e-4
