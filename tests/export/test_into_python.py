"""Plots, the methods paragraph, and results written back into the user's objects."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import gme_core as gme
from gme_core.figures.style import PALETTE


@pytest.fixture(scope="module")
def novel():
    return gme.analyze("les_miserables")


def test_a_plot_has_every_node_in_its_clusters_colour_and_names_that_do_not_overlap(novel):
    axes = Figure(figsize=(8, 8)).add_subplot()
    assert novel.plot(axes) is axes
    colors = [to_hex(color).upper() for marks in axes.collections for color in marks.get_facecolors()]
    assert sorted(colors) == sorted(PALETTE[label] for label in novel.clusters.labels)
    axes.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in axes.texts]
    assert len(boxes) > 30
    assert not any(box.count_overlaps(boxes[:place]) for place, box in enumerate(boxes))


def test_a_plot_names_the_strongest_nodes_and_draws_the_heaviest_edge_widest(novel):
    axes, edges = novel.plot(Figure(figsize=(6, 6)).add_subplot()), novel.data.adjacency
    strongest = novel.data.names[np.argsort(-edges.sum(axis=1))[:15]]
    assert {*strongest, *novel.names} <= {text.get_text() for text in axes.texts if text.get_weight() == "bold"}
    widest = max(axes.lines, key=lambda line: line.get_linewidth())
    thinnest = min(line.get_linewidth() for line in axes.lines)
    assert widest.get_linewidth() / thinnest == pytest.approx(np.sqrt(edges.max() / edges.data.mean()), abs=0.13)
    spots = {text.get_text(): tuple(text.xy) for text in axes.texts}
    assert {spots["Valjean"], spots["Cosette"]} == set(map(tuple, widest.get_xydata()[:2]))


def test_a_plot_shows_labels_as_they_were_written():
    kinds = ["_hidden", r"$\broken$"]
    result = gme.analyze(nx.barbell_graph(5, 0), labels={node: kinds[node // 5] for node in range(10)})
    axes = result.plot(Figure().add_subplot(), color="label")
    axes.figure.draw_without_rendering()
    assert {text.get_text() for text in axes.get_legend().get_texts()} == set(kinds)
    with pytest.raises(gme.InputError, match="'label'"):
        result.plot(axes, color="lable")


def test_a_legend_lists_the_largest_of_hundreds_of_classes():
    classes = [f"c{code}" for code in range(300)] + ["c299"] * 5
    result = gme.analyze(np.random.default_rng(0).normal(size=(305, 3)), "pca", labels=classes)
    texts = [text.get_text() for text in result.plot(Figure().add_subplot(), color="label").get_legend().get_texts()]
    assert (texts[-1], "c299" in texts, len(texts)) == ("276 more", True, 25)


@pytest.mark.parametrize(
    ("sample", "sampler", "color", "strokes"),
    [
        ("web_pages", "pagerank", "centrality", 2),  # the edges, and their arrowheads
        ("rival_camps", "signed", "clusters", 2),
        ("southern_women", "side", "kept", 0),  # one side has no edges of its own
    ],
)
def test_a_plot_shows_the_edges_unless_they_are_turned_off(sample, sampler, color, strokes):
    result = gme.analyze(sample, sampler)
    plots = [result.plot(Figure().add_subplot(), color=color, names=False, edges=edges) for edges in (True, False)]
    assert [len({line.get_color() for line in axes.lines}) + bool(axes.patches) for axes in plots] == [strokes, 0]


def test_many_edges_become_bands_between_the_clusters():
    result = gme.analyze("six_clusters")
    axes = result.plot(Figure().add_subplot())
    spots = np.concatenate([marks.get_offsets() for marks in axes.collections])
    ends = np.array([line.get_xydata()[[0, -1]] for line in axes.lines])
    joined = result.clusters.labels[np.linalg.norm(ends[:, :, None] - spots, axis=3).argmin(axis=2)]
    assert 9 <= len(joined) <= 15
    assert (joined[:, 0] != joined[:, 1]).all()


def test_the_spectrums_plot_has_its_bars_and_floor(novel):
    axes = novel.spectrum.plot(Figure().add_subplot())
    np.testing.assert_allclose(axes.containers[0].datavalues, novel.spectrum.eigenvalues)
    assert axes.lines[0].get_ydata()[0] == novel.spectrum.noise_floor


@pytest.mark.parametrize(
    ("name", "settings"), [("les_miserables", {}), ("wine", {"sampler": "pca", "k": 5, "seed": 3})]
)
def test_the_settings_in_the_methods_paragraph_reproduce_the_result(name, settings):
    text = (result := gme.analyze(name, **settings)).describe()
    again = gme.analyze(name, **eval(f"dict({re.search('The settings (.*) reproduce', text)[1]})"))
    np.testing.assert_array_equal(again.clusters.labels, result.clusters.labels)
    np.testing.assert_allclose(again.layout.coordinates, result.layout.coordinates)
    assert re.search(r"GME Explorer \d+\.\d+.*arXiv:1904\.11027", text, re.DOTALL)
    assert ("more clusters than the test supports" in text) == ("k" in settings)


def test_a_graph_gets_attributes_by_node_and_loses_stale_ones():
    graph = nx.relabel_nodes(nx.barbell_graph(6, 0), lambda node: (11 - node, "x"))
    graph.add_node("alone", gme_cluster=7)
    result = gme.analyze(graph, "resistance", k=2)
    assert result.write_to(graph) is graph
    table = result.to_frame().set_index("node")
    for node, values in graph.nodes.items():
        if str(node) in table.index:
            assert (values["gme_cluster"], *values["gme_pos"]) == tuple(table.loc[str(node), ["cluster", "x", "y"]])
    assert graph.nodes["alone"] == {}


def _blobs():
    points = np.random.default_rng(0).normal(size=(40, 3)) + 12 * (np.arange(40) % 3 == 0)[:, None]
    return pd.DataFrame(points, columns=list("abc"))


@pytest.mark.parametrize(
    "shaped",
    [
        lambda frame: frame,
        lambda frame: frame.sample(frac=1, random_state=0),
        lambda frame: frame.set_axis([f"p{row}" for row in range(40)]),
        lambda frame: frame.assign(id=np.arange(40)[::-1]),
        lambda frame: frame.set_axis(pd.Index(np.arange(40)[::-1], name="id")),
    ],
)
def test_a_table_gets_columns_in_the_rows_that_were_read(shaped):
    frame = shaped(_blobs())
    gme.analyze(frame, k=2).write_to(frame, "mine")
    assert list(frame)[-3:] == ["mine_cluster", "mine_x", "mine_y"]
    assert frame["mine_cluster"].tolist() == (frame["a"] > 6).astype(int).tolist()


def test_a_table_of_nodes_is_matched_by_id_and_one_of_edges_is_refused():
    edges = nx.to_pandas_edgelist(nx.barbell_graph(6, 0))
    result = gme.analyze(edges, k=2)
    nodes = result.write_to(pd.DataFrame({"person": [11, 0, 7, 3]}))
    assert nodes["gme_cluster"].tolist() == result.clusters.labels[[11, 0, 7, 3]].tolist()
    with pytest.raises(gme.InputError, match="one row a node"):
        result.write_to(edges)
    assert list(edges) == ["source", "target"]


def test_anndata_gets_scanpys_layout():
    import anndata

    cells = anndata.AnnData(_blobs().set_axis([f"cell{row}" for row in range(40)]))
    result = gme.analyze(cells, k=2)
    backwards = result.write_to(cells[::-1].copy())
    assert backwards.obs["gme"].cat.categories.tolist() == ["0", "1"]
    assert backwards.obs["gme"].tolist() == list(map(str, result.clusters.labels[::-1]))
    np.testing.assert_array_equal(backwards.obsm["X_gme"], result.layout.coordinates[::-1])
    assert backwards.uns["gme"]["params"]["k"] == 2


@pytest.mark.parametrize("form", ["h5ad", "zarr"])
def test_an_anndata_can_be_saved_with_the_result(tmp_path, form):
    import anndata

    cells = anndata.AnnData(_blobs().set_axis([f"cell{row}" for row in range(40)]))
    result = gme.analyze(cells, k=2)
    cells.obs["donor"], cells.obs["barcode"] = ["Zoë", "Li", None, "Li"] * 10, [f"b{row}" for row in range(40)]
    cells.raw = cells.copy()
    getattr(result.write_to(cells), f"write_{form}")(tmp_path / f"cells.{form}")
    saved = getattr(anndata, f"read_{form}")(tmp_path / f"cells.{form}")
    assert saved.obs.astype(object).equals(cells.obs.astype(object))
    assert saved.obs["donor"].isna().sum() == 10
    assert saved.var_names.tolist() == cells.var_names.tolist()
    np.testing.assert_array_equal(saved.obsm["X_gme"], result.layout.coordinates)
    assert (saved.uns["gme"]["params"]["k"], saved.uns["gme"]["verdict"]) == (2, result.verdict)


@pytest.mark.filterwarnings("ignore:Observation names are not unique")
def test_cells_with_repeated_names_are_matched_only_in_the_order_that_was_analysed():
    import anndata

    cells = anndata.AnnData(_blobs().set_axis([f"cell{row % 20}" for row in range(40)]))
    result = gme.analyze(cells, k=2)
    assert result.write_to(cells).obs["gme"].tolist() == [str(int(row % 3 == 0)) for row in range(40)]
    with pytest.raises(gme.InputError, match="each once"):
        result.write_to(cells[::-1].copy())
