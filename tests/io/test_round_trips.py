"""Whatever is written in a supported format and dialect reads back equal; damaged, it is read or refused."""

from contextlib import suppress

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import cdist

import gme_core as gme
from gme_core.io.source import Source
from tests import zoo
from tests.io import writers

AWKWARD = [
    "007",
    "7",
    "NA",
    "null",
    "C#",
    "#tag",
    "1e3",
    "1234567890123456789",
    "a b",
    "a,b",
    "x;y",
    'say "hi"',
    "Zoë",
    "東京",
]
names = st.lists(
    st.sampled_from(AWKWARD) | st.text("abcXYZ019_", min_size=2, max_size=6),
    min_size=25,
    max_size=25,
    unique_by=str.lower,
)
few = settings(max_examples=15)


def read(content, **read_options):
    return gme.load(Source("data", content), **read_options)


def edges_of(data):
    entries = sparse.triu(data.adjacency).tocoo()
    return {
        frozenset(data.ids[[row, column]]): weight
        for row, column, weight in zip(*entries.coords, entries.data, strict=True)
    }


@pytest.mark.parametrize("form", writers.TABLES)
@few
@given(zoo.random_graphs(), names, st.permutations(range(3)))
def test_edge_tables(form, graph, ids, order):
    edges = [(ids[source], ids[target], weight) for source, target, weight in graph.edges(data="weight")]
    rows = [[row[column] for column in order] for row in [("Source", "TARGET", "weight"), *edges]]
    expected = {frozenset(edge[:2]): edge[2] * (1 + (edge[0] == edge[1])) for edge in edges}
    assert edges_of(read(writers.TABLES[form](rows))) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist])
@few
@given(zoo.random_graphs())
def test_networkx_edge_lists(write, graph):
    graph.add_edge(100, 101, weight=0.5)
    graph.add_edge(101, 102, weight=1.5)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    assert edges_of(read(writers.saved(lambda file: write(graph, file)))) == edges_of(gme.load(graph))


@pytest.mark.slow
@pytest.mark.parametrize("form", writers.TABLES)
@few
@given(names, st.integers(3, 25), st.integers(1, 4))
def test_point_tables(form, ids, size, features):
    points, kinds = zoo.cloud(size, features), ["p", "q", "p"] * 9
    header = ["id", *(f"f{axis}" for axis in range(features)), "kind"]
    data = read(writers.TABLES[form]([header, *([ids[row], *points[row].tolist(), kinds[row]] for row in range(size))]))
    assert (data.ids.tolist(), data.labels["kind"].tolist()) == (ids[:size], kinds[:size])
    np.testing.assert_allclose(data.coordinates, points, rtol=1e-14)


@pytest.mark.parametrize("form", ["csv", "german", "unicode text", "titled", "xlsx", "zip"])
@pytest.mark.parametrize("part", ["full", "lower", "upper", "strictly lower", "strictly upper"])
@few
@given(names, st.integers(4, 9))
def test_distance_matrices(form, part, ids, size):
    matrix = cdist(zoo.cloud(size), zoo.cloud(size))
    offsets = np.arange(size)[:, None] - np.arange(size)
    offsets *= -1 if "upper" in part else 1
    kept = np.ones_like(offsets) if part == "full" else offsets > 0 if "strictly" in part else offsets >= 0
    cells = np.where(kept, matrix.astype(object), "")
    data = read(writers.TABLES[form]([["", *ids[:size]], *([ids[row], *cells[row]] for row in range(size))]))
    assert data.ids.tolist() == ids[:size]
    np.testing.assert_allclose(data.matrix, matrix, rtol=1e-14)


@pytest.mark.parametrize("form", writers.ARRAYS)
@few
@given(st.integers(5, 30), st.integers(2, 6))
def test_arrays_of_points_and_of_distances(form, size, features):
    points = zoo.cloud(size, features)
    np.testing.assert_array_equal(read(writers.ARRAYS[form](points)).coordinates, points)
    np.testing.assert_array_equal(read(writers.ARRAYS[form](cdist(points, points))).matrix, cdist(points, points))


@pytest.mark.parametrize(
    "write", [*writers.SPARSE.values(), *writers.ARRAYS.values()], ids=[*writers.SPARSE, *writers.ARRAYS]
)
@few
@given(zoo.random_graphs())
def test_adjacency_matrices(write, graph):
    graph.add_nodes_from(range(30))
    assert edges_of(read(write(nx.to_numpy_array(graph)))) == edges_of(gme.load(graph))


@pytest.mark.parametrize("wrap", [lambda matrix: {"A": matrix}, lambda matrix: {"Problem": {"A": matrix, "name": "x"}}])
def test_matlab_files(wrap):
    graph = nx.karate_club_graph()
    data = read(writers.mat(**wrap(sparse.csc_array(nx.adjacency_matrix(graph))), group=np.arange(34) % 2))
    assert edges_of(data) == edges_of(gme.load(graph))
    assert data.labels["group"].tolist() == ["0", "1"] * 17


@pytest.mark.parametrize("size_line", ["5 9\n", ""])
def test_word_vectors(size_line):
    words, points = ["the", ",", '"', "#", "1990"], zoo.cloud(5, 9)
    lines = [" ".join([word, *map(repr, row)]) + " \n" for word, row in zip(words, points.tolist(), strict=True)]
    data = read((size_line + "".join(lines)).encode())
    assert data.ids.tolist() == words
    np.testing.assert_array_equal(data.coordinates, points)


EDGES = [["source", "target", "weight"], ["a", "b", 1.5], ["b", "Zoë", 2.0], ["Zoë", "a", 1000.25], ["a", "d", 3.0]]
POINTS = [["id", "x", "y", "kind"], *([f"p{row}", row / 3, row * row / 7, "ab"[row % 2]] for row in range(6))]
MATRIX = [["", "a", "b", "c"], ["a", 0, 1.5, 2], ["b", 1.5, 0, 4], ["c", 2, 4, 0]]
INTACT = [write(rows) for write in writers.TABLES.values() for rows in (EDGES, POINTS)]
INTACT += [
    writers.text(MATRIX),
    writers.workbook(Sheet1=MATRIX),
    b"2 3\na 0.5 1 2\nb 1.5 2 3\n",
    b"% bip\n1 1 2\n2 1 3\n",
]
INTACT += [write(1 - np.eye(5)) for write in (*writers.ARRAYS.values(), *writers.SPARSE.values())]
splices = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 30),
        st.binary(max_size=3) | st.sampled_from([b",", b"\n", b'"', b" ", b"\t", b"-", b"9" * 30, b"e999", b"#"]),
    ),
    min_size=1,
    max_size=4,
)


def damaged(content, changes):
    for place, removed, inserted in changes:
        start = int(place * len(content))
        content = content[:start] + inserted + content[start + (len(inserted) if removed > 20 else removed) :]
    return content


def read_or_refused(content, **read_options):
    with suppress(gme.InputError):
        data = read(content, **read_options) if isinstance(content, bytes) else gme.load(content, **read_options)
        assert len(data) == len(set(data.ids)) >= 2
        assert data.summary()["nodes"] == len(data)


@pytest.mark.slow
@settings(max_examples=250)
@given(st.sampled_from(INTACT), splices, st.sampled_from([None, None, "graph", "points", "distances"]))
def test_damaged_files(content, changes, kind):
    read_or_refused(damaged(content, changes), kind=kind)


@settings(max_examples=6)
@given(splices)
def test_damaged_matlab_files(changes):
    read_or_refused(damaged(writers.mat(A=sparse.csc_array(1 - np.eye(5))), changes))


@pytest.fixture(scope="module")
def graph_and_points():
    return read(writers.text(EDGES)), read(b"1.5,2\n3,4\n")


@pytest.mark.slow
@settings(max_examples=60)
@given(
    st.lists(
        st.lists(st.sampled_from(["", "0", "1", "2.5", "a", "b", "id", "source", "target", "total", "-"]), max_size=5),
        max_size=6,
    )
)
def test_any_small_grid_as_data_and_as_labels(graph_and_points, rows):
    graph, points = graph_and_points
    for read_options in ({}, {"kind": "graph"}, {"kind": "distances"}, {"header": False}, {"two_mode": True}):
        read_or_refused(writers.text(rows), **read_options)
    for role in ("labels", "attributes"):
        read_or_refused(graph, **{role: Source("nodes", writers.text(rows))})
    read_or_refused(points, labels=Source("nodes", writers.text(rows)))
