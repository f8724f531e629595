"""What release 50df739 documents of the library. Later releases may add to it, and these tests never change."""

import dataclasses
import inspect

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

import gme_core as gme

REQUIRED = inspect.Parameter.empty
LONG_CALL = {"seed": 0, "on_step": None}
READING = ("attributes", "kind", "columns", "header", "directed", "two_mode", "sheet", "separator", "decimal")
# The arguments that may be given by position, in their order, and those that must be named.
SIGNATURES = {
    "load": ({"source": REQUIRED, "labels": None}, dict.fromkeys([*READING, "encoding", "on_step"])),
    "sample": ({"data": REQUIRED, "sampler": None}, LONG_CALL),
    "embed": ({"view": REQUIRED, "dim": "auto"}, {"balance": False} | LONG_CALL),
    "cluster": (
        {"view": REQUIRED, "k": "auto"},
        {"method": None, "start": None, "theta": 50, "dim": "auto"} | LONG_CALL,
    ),
    "layout": ({"view": REQUIRED, "dim": "auto"}, {"method": None, "axes": None} | LONG_CALL),
    "classify": (
        {"data": REQUIRED, "known": REQUIRED, "sampler": "auto"},
        {"method": "best", "dim": "auto"} | LONG_CALL,
    ),
    "launch": ({"port": 8501, "data": None}, {}),
    "register": ({"sampler": REQUIRED}, {}),
    "ModularityEmbedding": ({"n_components": 2}, {"sampler": "pca", "random_state": 0}),
    "Parameter": ({}, {"name": REQUIRED, "default": REQUIRED, "options": (False, True), "label": "", "help": ""}),
}


@pytest.fixture(scope="module")
def karate():
    return gme.sample(gme.load("karate"))


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_names_order_and_defaults(name):
    positional, named = SIGNATURES[name]
    parameters = inspect.signature(getattr(gme, name)).parameters
    assert name in gme.__all__
    assert list(parameters)[: len(positional)] == list(positional)
    assert all(parameters[each].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD for each in positional)
    assert {each: parameters[each].default for each in positional | named} == positional | named
    assert all(parameters[each].default is not REQUIRED for each in parameters.keys() - positional - named.keys())


@pytest.mark.parametrize(
    ("compute", "attributes", "columns"),
    [
        (lambda _: gme.load("karate"), "kind labels adjacency", "club"),
        (lambda _: gme.load("wine"), "kind labels coordinates", ""),
        (lambda view: view, "operator marginals spec", "marginal"),
        (lambda view: gme.embed(view, 2), "vectors eigenvalues dim clear_gap residual", "x1 x2"),
        (
            lambda view: gme.cluster(view, 2),
            "method labels memberships margins sizes modularity objective",
            "cluster margin membership_0 membership_1",
        ),
        (gme.layout, "places method dim neighbors_kept", "x y"),
        (
            lambda _: gme.classify(gme.load("karate"), {"0": "a", "33": "b"}),
            "labels confidence sampler dim ranking",
            "label confidence",
        ),
    ],
)
def test_results_keep_their_attributes_and_columns(karate, compute, attributes, columns):
    result = compute(karate)
    assert [name for name in ("ids", "notes", *attributes.split()) if not hasattr(result, name)] == []
    assert list(result.to_frame())[: 1 + len(columns.split())] == ["node", *columns.split()]
    assert all(isinstance(node, str) for node in result.ids)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.ids = None


@pytest.mark.parametrize(
    ("data", "given", "spec"),
    [
        ("karate", None, "edge"),
        ("wine", None, "pca"),
        ("wine", "euclidean", "pca"),
        ("karate", "walk", "walk:length=3"),
        ("karate", "walk:length=5,exact=true", "walk:length=5,exact=true"),
        ("karate", "exponential", "exponential:theta=-4,metric=hops"),
        ("wine", "exponential:pairs=auto", "exponential:theta=-4,metric=sqeuclidean"),
        ("wine", "edge:neighbors=15,standardize=false", "edge"),
        ("karate", "resistance:join=false", "resistance"),
        ("karate", "diffusion", "diffusion:time=3"),
        ("web_pages", "pagerank", "pagerank:damping=0.85,length=1"),
        ("researchers", "attributed", "attributed:weight=0.9,length=1"),
        ("rival_camps", "signed:negative=repel", "signed"),
        ("southern_women", "side", "side:keep=larger,trips=1"),
    ],
)
def test_samplers_keep_their_defaults(data, given, spec):
    view = gme.sample(gme.load(data), given)
    assert (view.spec, isinstance(view.operator, LinearOperator)) == (spec, True)


def test_the_numbers_that_the_manual_fixes(karate):
    groups = gme.cluster(karate)
    assert (groups.method, groups.sizes.tolist(), round(groups.modularity, 4)) == ("unfold", [12, 11, 6, 5], 0.4198)
    six = gme.embed(gme.sample(gme.load("six_clusters"), "walk:length=3"))
    assert (six.dim, six.clear_gap) == (5, True)
    noise = gme.sample(gme.load("random_graph"))
    assert (gme.embed(noise).dim, gme.embed(noise).clear_gap, gme.layout(noise).dim) == (32, False, 32)
    assert len(gme.cluster(noise).sizes) > 5
    q = nx.modularity_matrix(nx.karate_club_graph(), weight=None) / 156
    np.testing.assert_allclose(gme.embed(karate, 3).eigenvalues, np.linalg.eigvalsh(q)[:-4:-1])


@pytest.mark.parametrize("given", [{"k": 3}, {"dim": 2}, {"start": "random"}, {"theta": 5}])
def test_any_softmax_setting_means_softmax(karate, given):
    assert gme.cluster(karate, **given).method == "softmax"


def test_the_default_maps(karate):
    assert gme.layout(karate).method == "quick"
    assert gme.layout(gme.sample(gme.load("wine"))).method == gme.layout(karate, axes=(2, 3)).method == "axes"


def test_every_kind_of_source_loads():
    graph = nx.cycle_graph(5)
    sources = [graph, sparse.csr_array(nx.to_numpy_array(graph)), nx.to_pandas_edgelist(graph), np.eye(5)[:, :3] / 2]
    assert [gme.load(source).kind for source in sources] == ["graph", "graph", "graph", "points"]
    for labels in (list("aabbb"), dict(enumerate("aabbb")), pd.Series(list("aabbb"))):
        assert gme.load(graph, labels).labels.iloc[:, 0].tolist() == list("aabbb")


def test_progress_errors_and_the_estimator(karate):
    steps = []
    gme.cluster(karate, on_step=steps.append)
    assert isinstance(steps[0].stage, str)
    assert all(step.fraction is None or 0 <= step.fraction <= 1 for step in steps)
    assert issubclass(gme.InputError, ValueError)
    fitted = gme.ModularityEmbedding().fit(gme.load("wine").coordinates)
    assert (fitted.embedding_.shape, len(fitted.eigenvalues_), type(fitted.notes_)) == ((178, 2), 2, tuple)


def test_a_sampler_needs_only_a_name_and_a_matrix(karate):
    @gme.register
    class Own(gme.Sampler):
        name = "own"
        parameters = (gme.Parameter(name="power", default=1, options=(1, 2)),)

        def matrix(self, data, power):
            return data.adjacency**power / (data.adjacency**power).sum()

    data = gme.load("karate")
    for sampler in ("own:power=1", data.adjacency / 156):
        np.testing.assert_allclose(gme.sample(data, sampler).operator @ np.eye(34), karate.operator @ np.eye(34))
