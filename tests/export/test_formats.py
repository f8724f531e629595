"""Every --out format, read back by another program's reader."""

import csv
import io
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import gme_core as gme
from gme_core.cli.main import main
from gme_core.export import tables
from gme_core.io.tables.formulas import guarded, unguarded
from tests.io import writers

IDS = ["=1+1", "-5", "007", "NA", "@x", "</script><b>&amp;", "$a$ 'b' \"c\"", "1234567890123456789"]
EDGES = [(IDS[source], IDS[target], 1.5 + source) for source, target in nx.barbell_graph(4, 0).edges]


@pytest.fixture
def export(write, tmp_path):
    edges = write(writers.text([["source", "target", "weight"], *EDGES]))
    labels = write(writers.text([["id", "cluster"], *([node, "=A1"] for node in IDS)]), "labels.csv")

    def export(ending, *flags, command="cluster"):
        out = tmp_path / f"out{ending}"
        assert main([command, str(edges), "--labels", str(labels), "--out", str(out), *flags]) == 0
        return out

    return export


def first_column(path):
    return {row[0] for row in list(csv.reader(path.read_text("utf-8").splitlines()))[1:]}


def test_csv_guards_formulas_and_reads_back(export):
    assert first_column(export(".csv", "--raw")) == set(IDS)
    assert first_column(export(".csv")) == set(IDS) - {"=1+1", "@x"} | {"'=1+1", "'@x"}
    assert set(gme.load(export(".csv", command="map")).ids) == set(IDS)


@given(st.lists(st.text("'=+-@ \t1a.", max_size=5), min_size=1))
def test_the_guard_is_undone_exactly(texts):
    column = pd.Series(texts, dtype="str")
    assert unguarded(guarded(column)).tolist() == texts
    assert not any(text.startswith(("=", "@", "\t")) for text in guarded(column))


def test_xlsx_keeps_text_as_text(export):
    rows = list(openpyxl.load_workbook(export(".xlsx")).active.iter_rows(min_row=2))
    assert {(row[0].value, row[0].data_type) for row in rows} == {(node, "s") for node in IDS}
    assert sorted(row[1].value for row in rows) == [0] * 4 + [1] * 4


def test_parquet_has_clusters_and_memberships(export):
    table = pd.read_parquet(export(".parquet"))
    assert set(table["node"]) == set(IDS)
    assert table[["membership_0", "membership_1"]].to_numpy().argmax(axis=1).tolist() == table["cluster"].tolist()


@pytest.mark.parametrize(("ending", "read"), [(".gexf", nx.read_gexf), (".graphml", nx.read_graphml)])
def test_graphs_carry_positions_clusters_and_weights(export, ending, read):
    graph = read(export(ending, "--directed"))
    assert sorted(graph.edges(data="weight")) == sorted(EDGES)
    assert len({graph.nodes[node]["cluster"] for node in IDS[:4]} | {graph.nodes[IDS[-1]]["cluster"]}) == 2
    assert {values["cluster (from the data)"] for values in graph.nodes.values()} == {"=A1"}
    assert (
        len({values["viz"]["position"]["x"] if "viz" in values else values["x"] for values in graph.nodes.values()})
        == 8
    )
    assert set(gme.load(export(ending)).ids) == set(IDS)


def test_the_projector_pair(export):
    vectors = pd.read_parquet(export(".parquet", "--dim", "3", command="embed")).set_index("node")
    path = export(".zip", "--dim", "3", command="embed")
    assert zipfile.ZipFile(path).namelist() == ["vectors.tsv", "metadata.tsv"]
    data = gme.load(path)
    np.testing.assert_allclose(data.coordinates, vectors.loc[data.labels["node"]], atol=1e-8)


def test_pictures_show_the_clusters_and_a_legend(export):
    texts = {element.text for element in ElementTree.parse(export(".svg")).iter("{http://www.w3.org/2000/svg}text")}
    assert {"Cluster", "</script><b>&amp;", IDS[6]} <= texts
    assert any(text.startswith(f"near {IDS[6]}") for text in texts)
    pixels = np.array(Image.open(export(".png")).convert("RGB")).reshape(-1, 3)
    assert all((pixels == color).all(axis=1).sum() > 200 for color in [(0, 0x77, 0xBB), (0xE6, 0x9F, 0)])


def test_a_failed_write_leaves_the_old_file(export, tmp_path, monkeypatch):
    path = export(".csv")
    before, files = path.read_bytes(), set(tmp_path.iterdir())

    def disk_full(self, content):
        self.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    assert main(["cluster", "karate", "--out", str(path)]) == 2
    assert (path.read_bytes(), set(tmp_path.iterdir())) == (before, files)


@pytest.mark.parametrize("write", [tables.csv, tables.tsv])
def test_a_long_table_is_written_as_a_short_one_is(write, monkeypatch):
    texts = pd.array(["=1+1", 'a "b"', "x,y\tz", "line\rbreak", None, "007"], dtype="str")
    frame = pd.DataFrame({"node": texts, "n": np.arange(6), "x": [0.1, np.nan, 1e-7, -2.5, 1 / 3, 1e30]})
    short = write(frame, False)
    monkeypatch.setattr(tables, "_MAX_ROWS_FOR_PANDAS", 0)
    read = [
        pd.read_csv(io.BytesIO(text), sep=short[4:5].decode(), dtype={"node": str})
        for text in (short, write(frame, False))
    ]
    pd.testing.assert_frame_equal(*read)
    assert read[1]["node"][0] == "'=1+1"
