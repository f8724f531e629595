"""What every sampler owes. The cases come from the registry, so a new sampler is tested by itself."""

import tracemalloc

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator

import gme_core as gme
from gme_core.runtime import memory
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators import laplacian
from gme_core.samplers.parameters import spelled
from gme_core.samplers.registry import all_samplers
from gme_core.spectral import solve
from tests import references, zoo

SAMPLERS = list(all_samplers())
ONE_OF_EACH_KIND = {"graph": "untidy", "points": "cloud", "distances": "city blocks"}


def readable(name, cases):
    """A further sampler has a small and a large case of its own. Two need them, and take no other."""
    own = list(zoo.FURTHER.get(name, ()))
    own = own[1:] if cases is zoo.LARGE else own[:1]
    return [*own, *cases] if name in zoo.GENERAL_SAMPLERS else own


def each_sampler_with(cases):
    return pytest.mark.parametrize(
        ("name", "case"), [(name, case) for name in SAMPLERS for case in readable(name, cases)]
    )


def settings_to_try():
    for name, sampler in all_samplers().items():
        cases = {"graph": next(iter(zoo.FURTHER[name]))} if name in zoo.FURTHER else ONE_OF_EACH_KIND
        for kind, case in cases.items():
            for parameter in sampler.parameters_for(kind):
                options = parameter.options if parameter.name != "pairs" else ()  # see test_at_scale.py
                for value in options if len(options) <= 4 else (options[0], options[len(options) // 2], options[-1]):
                    yield name, case, parameter.name, value


def check(name, case, dim, **values):
    spec = f"{name}:" + ",".join(f"{key}={spelled(value)}" for key, value in values.items())
    view = gme.sample(case.data, spec)
    q, marginals = getattr(references, name)(case, **values)
    assert isinstance(view.operator, LinearOperator)
    np.testing.assert_allclose(view.operator @ np.eye(len(q)), q, atol=1e-7 * abs(q).max() + 1e-16)
    np.testing.assert_allclose(view.marginals, marginals, atol=1e-12)
    for balance in {False, view.has_probabilities}:
        embedding = gme.embed(view, dim, balance=balance)
        references.assert_matches(embedding, *references.spectrum(q, marginals, balance))
        assert embedding.dim == min(dim, len(q) - 1)
        assert embedding.residual < 1e-6


@each_sampler_with(zoo.SMALL)
def test_whole_spectrum_of_small_inputs(name, case):
    check(name, zoo.case(case), dim=100)


@each_sampler_with(zoo.LARGE)
def test_top_of_large_inputs(name, case):
    check(name, zoo.case(case), dim=14)


@pytest.mark.parametrize(
    ("name", "case"),
    [
        *((name, case) for name in ("edge", "walk") for case in zoo.LARGE),
        *((name, list(cases)[1]) for name, cases in zoo.FURTHER.items()),
    ],
)
def test_the_solver_for_the_largest_inputs(name, case, monkeypatch):
    monkeypatch.setattr(solve, "MIN_TO_FILTER", 0)
    monkeypatch.setattr(solve, "_WORTH_REORDERING", 0)
    check(name, zoo.case(case), dim=22)


@pytest.mark.parametrize(("name", "case", "parameter", "value"), list(settings_to_try()))
def test_every_parameter(name, case, parameter, value):
    check(name, zoo.case(case), dim=6, **{parameter: value})


@pytest.mark.parametrize("case", ["equal components", "many triangles"])
def test_joined_components(case):
    check("resistance", zoo.case(case), dim=14, join=True)


@pytest.mark.parametrize("as_if_large", [False, True])
def test_resistance_without_a_factorization(as_if_large, monkeypatch):
    monkeypatch.setattr(laplacian, "SMALL_ENOUGH_TO_FORM", 0)
    if as_if_large:
        monkeypatch.setattr(laplacian, "_MIN_FOR_A_POLYNOMIAL", 0)
    case = zoo.case("hubs" if as_if_large else "hypercube")
    assert gme.sample(case.data, "resistance").operator.factors is None
    check("resistance", case, dim=14)


@each_sampler_with(ONE_OF_EACH_KIND.values())
def test_columns_are_q(name, case):
    view = gme.sample(zoo.case(case).data, name)
    q, columns = getattr(references, name)(zoo.case(case))[0], view.operator.columns(Reporter())
    np.testing.assert_allclose(columns.times(np.eye(len(q))), q, atol=1e-9 * abs(q).max())
    np.testing.assert_allclose(columns.diagonal(), q.diagonal(), atol=1e-9 * abs(q).max())


@each_sampler_with(ONE_OF_EACH_KIND.values())
def test_operator_and_spec(name, case):
    data = zoo.case(case).data
    view = gme.sample(data, name)
    vector = np.arange(len(view))
    np.testing.assert_array_equal(view.operator.T @ vector, view.operator @ vector)
    np.testing.assert_array_equal(gme.sample(data, view.spec).operator.matvec(vector), view.operator @ vector)
    assert list(view.to_frame()["node"]) == list(view.ids)


@pytest.mark.parametrize("name", [name for name in SAMPLERS if name != "signed"])
def test_negative_weights_are_refused(name):
    source = nx.Graph([("a", "b", {"weight": -2}), ("b", "c"), ("c", "d")])
    nx.set_node_attributes(source, dict(zip("abcd", "xyxy", strict=True)), "kind")
    data = gme.load(source)
    with pytest.raises(gme.InputError, match=r"'a' to 'b'.*negative.*signed"):
        gme.sample(data, name)


@pytest.mark.parametrize("name", ["edge", "walk", "resistance", "pca", "diffusion:time=1", "pagerank", "signed"])
@pytest.mark.parametrize("kind", ["graph", "points"])
def test_no_square_array_on_large_input(name, kind):
    size = 12_000
    data = gme.load(nx.barabasi_albert_graph(size, 3, seed=1) if kind == "graph" else zoo.cloud(size, 2))
    tracemalloc.start()
    try:
        gme.embed(gme.sample(data, name), 4)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < size**2  # an eighth of one such array


def test_exponential_refuses_what_will_not_fit(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 2**20)
    with pytest.raises(gme.InputError, match=r"1,024 nodes.*memory.*choose walk"):
        gme.sample(zoo.case("hypercube").data, "exponential")


def test_resistance_says_what_it_left_out():
    view = gme.sample(zoo.case("untidy").data, "resistance")
    assert list(view.ids) == [str(node) for node in range(34)]
    assert any("4 nodes left out" in note and "join=true" in note for note in view.notes)


@pytest.mark.parametrize("spec", ["walk:length=4", "diffusion:time=0.5", "diffusion:time=12", "pagerank"])
def test_the_columns_of_a_large_graph_estimate_q(spec):
    view = gme.sample(gme.load(zoo.planted(4, 600, seed=1)), spec)
    members = np.repeat(np.eye(4), 600, axis=0)
    columns = view.operator.columns(Reporter())
    assert columns.is_sparse
    np.testing.assert_allclose(members.T @ columns.times(members), members.T @ (view.operator @ members), atol=1e-3)


@each_sampler_with(["hubs"])
def test_single_precision_products(name, case):
    operator = gme.sample(zoo.case(case).data, name).operator
    block = np.random.default_rng(0).normal(size=(operator.shape[0], 16))
    exact = operator.to_array() @ block
    np.testing.assert_allclose(operator.times(block.astype(np.float32)), exact, atol=1e-4 * abs(exact).max())
