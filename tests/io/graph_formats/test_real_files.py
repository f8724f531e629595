"""Files from other programs, whole and damaged."""

import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gme_core.runtime.errors import InputError

FOLDERS = ["graphml", "gexf", "gml", "pajek", "mtx", "nodelink_json", "cytoscape", "dot"]
SMALL = [
    "graphml/mixed_multigraph.graphml",
    "graphml/yed_nested_groups.graphml",
    "gexf/dynamic_1_2.gexf",
    "gml/yed_arrows.gml",
    "mtx/karate.mtx",
    "mtx/full_symmetric.mtx",
    "nodelink_json/clique3_sigma.json",
    "dot/ER.dot",
    "dot/latin1_taxonomy.dot",
    "pajek/two_mode_matrix.net",
]
WITHOUT_AN_END = ["pajek/utf8_with_bom.net", "pajek/sampson_arcslist.net", "cytoscape/typical.sif"]
SPLINTERS = st.binary(max_size=3) | st.sampled_from(
    [bytes([sign]) for sign in b'"[]{}<>&\n\\*%-0, '] + [b"null", b"nan", b"1e999", b"9" * 30, b"\\ud800", b"[]", b"{}"]
)


def expected(shared):
    with (shared / "formats/expected.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("folder", FOLDERS)
def test_public_files_give_their_counts(shared, read, folder):
    rows = [row for row in expected(shared) if row["file"].startswith(f"{folder}/")]
    assert rows
    for row in rows:
        path = shared / "formats" / row["file"]
        graph = read(path.read_bytes(), path.name if path.suffix == ".sif" else "misnamed.csv").graph
        assert (len(graph), graph.edge_count) == (int(row["nodes"]), int(row["edges"])), path.name
        assert row["directed"] == "unstated" or graph.directed == (row["directed"] != "no"), path.name


def test_tables_are_left_to_other_readers(shared, read):
    paths = [shared / "formats" / row["file"] for row in expected(shared) if row["file"].split("/")[0] not in FOLDERS]
    assert paths
    assert [path.name for path in paths if read(path.read_bytes(), path.name)] == []


@pytest.mark.parametrize("file", SMALL)
@pytest.mark.parametrize("share", [0.8, 0.9])
def test_a_truncated_file_is_refused(shared, refusal, file, share):
    content = (shared / "formats" / file).read_bytes()
    refusal(content[: int(share * len(content))])


@pytest.mark.parametrize("file", SMALL + WITHOUT_AN_END)
@settings(max_examples=60)
@given(cuts=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 12), SPLINTERS), min_size=1, max_size=3))
def test_damaged_bytes_give_a_graph_or_an_input_error(shared, read, file, cuts):
    content = (shared / "formats" / file).read_bytes()
    for place, length, splinter in cuts:
        start = place * len(content) // 1000
        content = content[:start] + splinter + content[start + length :]
    try:
        result = read(content, file)
    except InputError as error:
        assert "; " in str(error) and "\n" not in str(error)
    else:
        assert result is None or result.graph.arcs.nnz > 0
