"""The samples: what their hints promise, their credits, and folders like theirs."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.stats import spearmanr

import gme_core as gme
from gme_core.clustering.scores import agreements
from gme_core.io.catalog import folder_entries, samples
from gme_core.runtime.locations import APP_ROOT
from sample_data import generate

FOLDER = APP_ROOT / "sample_data"


def match(result, column):
    return agreements(result.clusters.labels, result.view.labels)[column]


def clusters_by_id(result):
    return pd.Series(result.clusters.labels, result.view.ids)


def purity(clusters, is_member):
    """The share of the nodes on whose side their cluster is, if each takes that of its majority."""
    return pd.crosstab(clusters, np.asarray(is_member)).max(axis=1).sum() / len(clusters)


def country_borders(result):
    assert len(result.clusters.sizes) == 2 < len(result.levels[1].sizes)
    assert purity(result.clusters.labels, result.data.labels["region"] == "Africa") > 0.98


def us_flights(result):
    places, clusters = result.data.labels[["lon", "lat"]].to_numpy(float), result.clusters.labels
    assert np.mean(clusters[KDTree(places).query(places, 2)[1][:, 1]] == clusters) > 0.8
    assert result.settings.sampler == "edge"  # which reads no label


def les_miserables(result):
    students = ["Enjolras", "Combeferre", "Courfeyrac", "Prouvaire", "Feuilly", "Bahorel", "Bossuet", "Joly"]
    clusters = clusters_by_id(result)
    assert set(clusters[[*students, "Grantaire"]]) == {clusters["Enjolras"]} != {clusters["Valjean"]}


def karate(result):
    assert purity(result.clusters.labels, result.data.labels["club"]) > 0.9


def southern_women(result):
    assert result.replace(sampler="side").view.labels["side"].tolist() == ["woman"] * 18


def foods(result):
    group = result.data.labels["food_group"]
    is_meat = group.str.contains("Beef|Pork|Poultry|Lamb|Sausages|Finfish")
    is_plant_or_dairy = group.str.contains("Vegetable|Fruit|Legume|Nut|Cereal|Dairy")
    either = (is_meat | is_plant_or_dairy).to_numpy()
    assert purity(result.clusters.labels[either], is_meat[either]) > 0.97


def words(result):
    # Between vectors of one length, distances are in the order of the cosines.
    np.testing.assert_allclose(np.linalg.norm(result.data.coordinates, axis=1), 1, atol=1e-3)
    assert result.prepared.coordinates is result.data.coordinates
    places, ids = result.layout.coordinates, result.data.ids
    around = ids[KDTree(places).query(places[ids == "violin"][0], 12)[1][1:]]
    assert len({"piano", "cello", "flute", "guitar", "clarinet", "saxophone", "trumpet", "viola"} & set(around)) >= 4


def blood_cells(result):
    kind, clusters = result.data.labels["cell_type"], result.clusters.labels
    assert purity(clusters, kind == "CD19+ B") > 0.98
    of_t_cells = clusters[kind.str.match(r"CD[48]\+")]
    assert np.bincount(of_t_cells).max() > 0.9 * len(of_t_cells)


def digits(result):
    assert match(result, "label") > match(result.replace(sampler="pca"), "label") + 0.1


def wine(result):
    assert match(result, "cultivar") > 0.8
    raw = result.replace(transform="raw").embedding.vectors[:, 0]
    assert abs(spearmanr(raw, result.data.coordinates[:, result.data.features.index("proline")])[0]) > 0.95


def nested_groups(result):
    assert [len(level.sizes) for level in result.levels] == [4, 16]
    assert match(result.replace(sampler="walk:length=20"), "family") > 0.99


def six_clusters(result):
    assert (result.spectrum.signal, match(result, "group")) == (5, 1)


def ring_of_cliques(result):
    values = result.spectrum.eigenvalues
    np.testing.assert_allclose(values[:6:2], values[1:6:2], rtol=1e-4)
    radii = np.linalg.norm(result.replace(sampler="resistance", map="axes").layout.coordinates, axis=1)
    assert radii.min() > 0.9 * radii.max()


def random_graph(result):
    divided = result.replace(method="softmax")
    assert not result.has_groups
    assert divided.clusters.modularity == pytest.approx(divided.chance_modularity, rel=0.1)


def web_pages(result):
    assert match(result.replace(sampler="pagerank"), "topic") > 0.95
    by_edge = result.replace(sampler="edge")
    assert (match(by_edge, "topic") < 0.7, match(by_edge, "language") > 0.3) == (True, True)


def researchers(result):
    assert match(result.replace(sampler="attributed:weight=0"), "field") < 0.2 < 0.8 < match(result, "field")


def rival_camps(result):
    assert match(result, "camp") > 0.95
    assert not result.replace(sampler="signed:negative=attract").has_groups


def two_moons(result):
    assert match(result, "moon") == 1
    assert not result.replace(sampler="pca").has_groups


def swiss_roll(result):
    def follows_the_sheet(sampler):
        across = result.replace(sampler=sampler, map="axes").layout.coordinates[:, 0]
        return abs(spearmanr(across, result.data.labels["stretch"].str[0].astype(int))[0])

    assert follows_the_sheet("pca") < 0.5 < 0.95 < follows_the_sheet("resistance")


@pytest.mark.parametrize("name", samples())
def test_a_hint_is_true(name):
    """Each function above checks the hint of the sample that it is named after."""
    globals()[name](gme.analyze(name))


def test_the_index_is_the_scripts_and_every_real_sample_is_credited(tmp_path, monkeypatch):
    monkeypatch.setattr(generate, "write", lambda name, sample, folder: samples()[name].path.name)
    generate.main(tmp_path)
    written, shipped = (json.loads((each / "samples.json").read_bytes()) for each in (tmp_path, FOLDER))
    assert list(written.items()) == list(shipped.items())
    credits = (FOLDER / "CREDITS.md").read_text(encoding="utf-8")
    for name, entry in samples().items():
        assert entry.group.startswith("Real") == bool(entry.credit) == (f"### `{name}`" in credits)
        assert f"`{name}`" in credits


def test_a_folder_of_points_or_from_10x_is_one_entry(tmp_path):
    files = ["cloud/points.csv", "cloud/labels.csv", "a.h5ad", "b.tar.gz", "c.tgz", "ratings.dat", "d.tar.bz2.part"]
    files += [f"{run}/{name}" for run in ("run", "runs/old") for name in ("matrix.mtx.gz", "barcodes.tsv.gz")]
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("node,label\na,x\nb,y\nc,x\n")
    (tmp_path / "cloud/points.csv").write_text("id,u,v\nc,0.5,1\nb,2.5,3\na,1.5,7\n")
    titles = [entry.title for entry in folder_entries(tmp_path)]
    assert titles == ["a.h5ad", "b.tar.gz", "c.tgz", "cloud", "ratings.dat", "run", "runs/old"]
    assert [entry.title for entry in folder_entries(tmp_path / "run")] == ["run"]
    cloud = gme.load(tmp_path / "cloud")
    assert (cloud.kind, cloud.labels["label"].tolist()) == ("points", ["x", "y", "x"])
