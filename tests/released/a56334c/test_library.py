"""What release a56334c added to the library. What the data decides is pinned by its shape alone."""

import inspect
import zipfile
from numbers import Integral, Real

import anndata
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.sparse.linalg import LinearOperator

import gme_core as gme

NAMES = (
    "analyze classify cluster compare embed evaluate launch layout load register sample sweep Analysis Classification "
    "Clustering Comparison Dataset Embedding Evaluation InputError Layout ModularityClustering ModularityEmbedding "
    "Parameter Sampler Settings Spectrum Stability Sweep View"
)
REQUIRED = inspect.Parameter.empty
SETTINGS = {"dim": "auto", "k": "auto", "theta": 50, "exact": False, "seed": 0}
SETTINGS |= dict.fromkeys(["method", "start", "map", "axes"])
LONG_CALL = {"dim": "auto", "seed": 0, "on_step": None}
# The arguments that may be given by position, in their order, and those that must be named.
SIGNATURES = {
    "analyze": ({"data": REQUIRED, "sampler": "auto"}, SETTINGS | {"scheduler": None, "on_step": None}),
    "compare": ({"data": REQUIRED, "samplers": None}, {"k": "auto"} | LONG_CALL),
    "sweep": (
        {"data": REQUIRED, "sampler": None, "parameter": None, "values": None},
        {"k": "auto", "scheduler": None} | LONG_CALL,
    ),
    "evaluate": (
        {"data": REQUIRED, "predict": None, "sampler": "auto"},
        {"train": 0.1, "splits": 10, "method": "best", "scheduler": None} | LONG_CALL,
    ),
    "load": ({"source": REQUIRED, "labels": None}, dict.fromkeys(["transpose", "normalize", "text_model"])),
    "launch": ({"port": 8501, "data": None}, {"text_model": None}),
    "Settings": ({}, {"sampler": "auto"} | SETTINGS),
    "ModularityClustering": ({"n_clusters": "auto"}, {"sampler": "auto", "random_state": 0}),
    "Parameter": ({}, {"kinds": ("graph", "points", "distances"), "advice": None, "rare": False, "sweep": ()}),
    "Analysis.describe": ({}, {}),
    "Analysis.plot": ({"ax": None}, {"color": "clusters", "names": True, "edges": True, "legend": True}),
    "Analysis.save": ({"path": REQUIRED}, {"raw": False}),
    "Analysis.to_frame": ({}, {}),
    "Analysis.widget": ({}, {}),
    "Analysis.write_to": ({"target": REQUIRED, "key": "gme"}, {}),
    "Comparison.save": ({"path": REQUIRED}, {"raw": False}),
    "Comparison.widget": ({}, {}),
    "Spectrum.plot": ({"ax": None}, {}),
}
BOOL, TABLE, ARRAY = (bool, np.bool_), pd.DataFrame, np.ndarray
ATTRIBUTES = {
    "Analysis": {
        "data": gme.Dataset,
        "requested settings": gme.Settings,
        "view": gme.View,
        "spectrum": gme.Spectrum,
        "has_groups": BOOL,
        "verdict": str,
        "levels notes": tuple,
        "embedding": gme.Embedding,
        "clusters": gme.Clustering,
        "chance_modularity neighbor_recall": Real,
        "stability": gme.Stability,
        "layout": gme.Layout,
    },
    "Spectrum": {"eigenvalues": ARRAY, "noise_floor": Real, "signal": Integral, "is_cut_short": BOOL},
    "Stability": {"nodes clusters": ARRAY, "runs": Integral},
    "View": {"spec": str, "operator": LinearOperator, "ids nodes marginals": ARRAY, "data": gme.Dataset},
    "Embedding": {"ids vectors eigenvalues": ARRAY, "dim": Integral, "clear_gap": BOOL, "residual": Real},
    "Clustering": {"ids labels sizes memberships margins objective": ARRAY, "method": str, "modularity": Real},
    "Layout": {"ids coordinates places": ARRAY, "method": str, "axes": tuple | None, "dim neighbors_kept": Real},
    "Comparison": {"analyses names": list, "views pairs scores movers": TABLE, "notes": tuple},
    "Sweep": {"sampler": str, "parameter": gme.Parameter, "ids": ARRAY, "summary plateaus": TABLE, "notes": tuple},
    "Evaluation": {"micro_f1 macro_f1 ceiling": Real, "sampler": str, "dim": Integral, "notes": tuple},
    "ModularityClustering": {"labels_": ARRAY, "n_clusters_": Integral, "has_groups_": BOOL, "notes_": tuple},
}
POINTS = np.random.default_rng(0).normal(size=(24, 3)) + np.repeat([0, 20], 12)[:, None]


@pytest.fixture(scope="module")
def result():
    return gme.analyze("karate", "edge", k=2)


@pytest.fixture(scope="module")
def results(result):
    parts = result.spectrum, result.stability, result.view, result.embedding, result.clusters, result.layout
    return [
        result,
        *parts,
        gme.compare("karate", ["edge", "walk:length=2"], k=2),
        gme.sweep("karate", "walk", "length", [1, 2], k=2),
        gme.evaluate("karate", "club", "edge", splits=2),
        gme.ModularityClustering().fit(POINTS),
    ]


def one_of(results, name):
    return next(each for each in results if isinstance(each, getattr(gme, name)))


def test_names():
    assert [name for name in NAMES.split() if name not in gme.__all__ or not callable(getattr(gme, name))] == []


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_names_order_and_defaults(name, results):
    owner, _, own = name.rpartition(".")
    positional, named = SIGNATURES[name]
    parameters = inspect.signature(getattr(one_of(results, owner) if owner else gme, own)).parameters
    assert list(parameters)[: len(positional)] == list(positional)
    assert all(parameters[each].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD for each in positional)
    assert {each: parameters[each].default for each in positional | named} == positional | named


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_attributes_keep_their_names_and_types(name, results):
    found = one_of(results, name)
    types = {each: kind for names, kind in ATTRIBUTES[name].items() for each in names.split()}
    assert [each for each, kind in types.items() if not isinstance(getattr(found, each), kind)] == []


@pytest.mark.parametrize(
    ("name", "table", "columns"),
    [
        ("Analysis", "to_frame", "node,cluster,x,y,margin,stability,club"),
        ("Comparison", "views", "view,dim,clear_gap,clusters,has_groups,verdict,agreement: club"),
        ("Comparison", "pairs", "first,second,adjusted_rand,neighbor_overlap"),
        ("Comparison", "scores", "clusters of,edge,walk:length=2"),
        ("Comparison", "movers", "node,edge,walk:length=2,shift"),
        ("Sweep", "summary", "value,dim,clear_gap,clusters,modularity,stability,stable"),
        ("Sweep", "plateaus", "from,to,clusters"),
        ("Sweep", "to_frame", "node,length=1,length=2"),
        ("Evaluation", "to_frame", "split,known,hidden,sampler,dim,micro_f1,macro_f1,ceiling"),
    ],
)
def test_tables_keep_their_columns_in_order(results, name, table, columns):
    found, columns = getattr(one_of(results, name), table), columns.split(",")
    assert [column for column in (found() if callable(found) else found) if column in columns] == columns


@pytest.mark.parametrize("data", ["karate", POINTS], ids=["graph", "points"])
def test_an_automatic_result_keeps_its_shape_and_its_settings_reproduce_it(data):
    found = gme.analyze(data)
    nodes, sizes, settings = len(found.data.ids), found.clusters.sizes.tolist(), found.settings.to_dict()
    assert found.requested == gme.Settings()
    assert "auto" not in settings.values()
    assert sizes == sorted(sizes, reverse=True) == np.bincount(found.clusters.labels).tolist()
    assert (sum(sizes), found.layout.coordinates.shape, found.stability.nodes.shape) == (nodes, (nodes, 2), (nodes,))
    assert found.embedding.vectors.shape == (nodes, found.embedding.dim)
    assert bool(found.levels) == found.has_groups
    assert all(isinstance(level, gme.Clustering) for level in found.levels)
    assert list(found.to_frame())[:4] == ["node", "cluster", "x", "y"]
    pd.testing.assert_frame_equal(gme.analyze(data, **settings).to_frame(), found.to_frame())


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "softmax", "start": "spectral", "theta": 20, "dim": 3, "map": "quick"},
        {"method": "softmax", "start": "random", "seed": 5, "exact": True},
        {"method": "softmax", "start": "unfold", "sampler": "walk:length=2"},
        {"method": "unfold", "k": "auto", "map": "3d"},
        {"method": "normalized", "k": 3, "dim": 3, "map": "axes", "axes": (3, 1)},
    ],
)
def test_what_is_named_is_used(result, settings):
    changed = result.replace(**settings)
    assert {name: getattr(changed.requested, name) for name in settings} == settings
    assert (changed.clusters.method, changed.view.spec) == (settings["method"], settings.get("sampler", "edge"))
    assert changed.layout.axes == settings.get("axes", changed.layout.axes)
    assert ("z" in changed.to_frame()) == (settings.get("map") == "3d")
    assert settings["method"] != "normalized" or len(changed.clusters.sizes) == 3
    assert result.requested == gme.Settings(sampler="edge", k=2)


def test_settings_tell_what_differs_from_the_defaults():
    assert gme.Settings(k=4).to_dict() == {"k": 4}
    assert [gme.Settings(map=name).map for name in ("tsne", "umap")] == ["tsne", "umap"]
    with pytest.raises(gme.InputError):
        gme.analyze("karate", k=0)


@pytest.mark.parametrize(
    ("data", "spec"),
    [
        ("karate", "exponential:theta=0,metric=resistance,pairs=all"),
        ("karate", "exponential:theta=-1000,metric=hops,pairs=some"),
        *((POINTS, f"exponential:metric={metric},standardize=true") for metric in ("euclidean", "cosine", "manhattan")),
        *((POINTS, f"{name}:neighbors=5,standardize=true") for name in ("edge", "walk", "diffusion", "pagerank")),
        (POINTS, "resistance:join=true,neighbors=1,standardize=true"),
        (POINTS, "signed:neighbors=5,standardize=true"),
        (POINTS, "pca:standardize=true"),
        *(("karate", spec) for spec in ("walk:length=100", "diffusion:time=0.01", "diffusion:time=100")),
        ("karate", "pagerank:damping=0.999,length=100"),
        ("researchers", "attributed:weight=0,length=2"),
        *(("rival_camps", f"signed:negative={word}") for word in ("drop", "attract")),
        ("southern_women", "side:keep=smaller,trips=15"),
    ],
    ids=lambda value: value if isinstance(value, str) else "points",
)
def test_sampler_parameters_keep_their_values(data, spec):
    def parts(text):
        return set(text.replace(":", ",").split(","))

    assert parts(gme.sample(gme.load(data), spec).spec) >= parts(spec)


def test_analyze_takes_every_source_and_the_arguments_of_load():
    table = pd.DataFrame(POINTS, columns=list("abc"))
    sources = [table, polars.from_pandas(table), pyarrow.table(table), anndata.AnnData(POINTS), igraph.Graph.Ring(24)]
    found = [gme.analyze(source, labels=list("ab") * 12).data for source in sources]
    assert [(data.kind, len(data.labels)) for data in found] == [("points", 24)] * 4 + [("graph", 24)]
    assert gme.analyze(abs(POINTS[:, None] - POINTS).sum(axis=2), kind="distances").data.kind == "distances"


@pytest.mark.parametrize("key", ["gme", "mine"])
def test_write_to_keeps_its_names(key):
    graph, table, cells = nx.barbell_graph(6, 0), pd.DataFrame(POINTS, columns=list("abc")), anndata.AnnData(POINTS)
    for target in (graph, table, cells):
        assert gme.analyze(target, k=2).write_to(target, key) is target
    assert graph.nodes[0].keys() >= {f"{key}_cluster", f"{key}_pos"}
    assert set(table) >= {f"{key}_cluster", f"{key}_x", f"{key}_y"}
    assert (key in cells.obs, key in cells.uns, cells.obsm[f"X_{key}"].shape) == (True, True, (24, 2))
    assert len(cells.obsm[f"X_{key}_embedding"]) == 24


def test_save_picks_the_format_by_the_ending(result, results, tmp_path):
    starts = {"csv": b"node,cluster,x,y", "tsv": b"node\tcluster\tx\ty", "xlsx": b"PK", "parquet": b"PAR1"}
    starts |= {"gexf": b"<gexf", "graphml": b"<graphml", "zip": b"PK", "png": b"PNG", "svg": b"<svg", "html": b"<html"}
    for ending, start in starts.items():
        result.save(path := tmp_path / f"out.{ending}")
        assert start in path.read_bytes()[:400], ending
    assert set(zipfile.ZipFile(tmp_path / "out.zip").namelist()) == {"vectors.tsv", "metadata.tsv"}
    for ending in ("csv", "tsv", "xlsx", "parquet"):
        one_of(results, "Comparison").save(path := tmp_path / f"both.{ending}")
        assert starts[ending][:4] in path.read_bytes()[:400], ending


def test_plots_and_the_paragraph(result):
    ax = Figure().subplots()
    assert all(result.plot(ax, color=color) is ax for color in ("club", "margin", "stability", "centrality"))
    assert isinstance(result.spectrum.plot(ax), Axes)
    assert "karate" in result.describe()


def test_the_widget_keeps_its_selection_and_result(result):
    viewer, heard = result.widget(), []
    viewer.observe(lambda change: heard.append(change["name"]), ["selection", "result"])
    viewer.selection = [1, 33]
    assert (viewer.selection, heard[0], result.widget()) == (["1", "33"], "selection", viewer)
    assert viewer.result.settings == result.settings


def test_a_sampler_and_its_parameters_keep_what_they_declare():
    assert all(hasattr(gme.Sampler, name) for name in ("title", "summary", "formula", "parameters", "matrix"))
    assert isinstance(gme.Parameter(name="bonus", default=1.0, options=(0, 1, 4)).allowed(), str)
