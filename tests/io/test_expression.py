import gzip
import io
import json
import sys
import tarfile
import zipfile

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import sparse
from scipy.io import mmwrite
from scipy.spatial.distance import pdist

import gme_core as gme
from gme_core.cli.analysis import info
from gme_core.data.components import leading_components
from gme_core.io.workspace import Workspace, write_workspace

COUNTS = np.random.default_rng(0).poisson(np.repeat([[9, 9, 9, 1, 1], [1, 1, 1, 30, 30]], 4, axis=0))
CELLS, GENES = [f"cell-{row}" for row in range(8)], ["Actb", "Gapdh", "Malat1", "Xist", "Sox2"]
TYPES = ["T"] * 4 + ["B"] * 4
LOGGED = np.log1p(COUNTS / COUNTS.sum(axis=1, keepdims=True) * np.median(COUNTS.sum(axis=1)))


def tenx(prefix="", version=3, counts=COUNTS):
    mmwrite(matrix := io.BytesIO(), sparse.coo_array(counts.T), comment="metadata_json: {}")
    genes = "".join(f"E{row}\t{gene}" + "\tGene Expression" * (version == 3) + "\n" for row, gene in enumerate(GENES))
    files = {"matrix.mtx": matrix.getvalue(), "barcodes.tsv": "\n".join(CELLS).encode()}
    files["features.tsv" if version == 3 else "genes.tsv"] = genes.encode()
    if version == 2:
        return {prefix + name: content for name, content in files.items()}
    return {f"{prefix}{name}.gz": gzip.compress(content) for name, content in files.items()}


def packed(files, form, tmp_path):
    for name, content in files.items():
        (path := tmp_path / "run" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    if form == "zip":
        with zipfile.ZipFile(tmp_path / "run.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    elif form != "folder":
        with tarfile.open(tmp_path / f"run.{form}", "w:gz" if form == "tar.gz" else "w") as archive:
            archive.add(tmp_path / "run", ".")
    return tmp_path / ("run" if form == "folder" else f"run.{form}")


def assert_cells(data, values=LOGGED):
    assert (data.ids.tolist(), data.summary()["features"]) == (CELLS, 5)
    np.testing.assert_allclose(data.coordinates, values)
    assert any("--no-normalize" in note for note in data.notes) == (values is LOGGED)


@pytest.mark.parametrize("form", ["folder", "zip", "tar.gz", "tar"])
@pytest.mark.parametrize(("prefix", "version"), [("", 3), ("matrices/hg19/", 2), ("GSM123_liver_", 3)])
def test_10x_files_give_one_point_a_cell(tmp_path, form, prefix, version):
    path = packed(tenx(prefix, version), form, tmp_path)
    assert_cells(data := gme.load(path))
    assert list(data.features) == GENES
    assert_cells(gme.load(path, normalize=False), COUNTS)


def test_10x_choices(tmp_path):
    path = packed(tenx("raw/", counts=2 * COUNTS) | tenx("filtered/"), "zip", tmp_path)
    assert_cells(gme.load(path))
    assert_cells(gme.load(path, sheet="raw/matrix.mtx.gz", normalize=False), 2 * COUNTS)
    assert gme.load(path, transpose=False).ids.tolist() == GENES
    assert_cells(gme.load(matrix := tmp_path / "run/filtered/matrix.mtx.gz"))
    assert len(gme.load(matrix, kind="graph")) == 13


def test_empty_droplets_and_antibodies_are_left_out(tmp_path):
    files = tenx(counts=COUNTS * (np.arange(8) != 2)[:, None])
    features = gzip.decompress(files["features.tsv.gz"]).replace(b"Sox2\tGene Expression", b"CD3\tAntibody Capture")
    data = gme.load(packed(files | {"features.tsv.gz": features}, "folder", tmp_path))
    assert data.coordinates.shape == (7, 4)
    assert "'Antibody Capture'" in data.notes[0]
    assert "'cell-2'" in data.notes[1]


@pytest.mark.parametrize(
    ("name", "change", "says"),
    [
        ("barcodes.tsv", lambda content: content + b"\nextra", "9 lines where the matrix calls for 8"),
        ("matrix.mtx", lambda content: content[: content.rindex(b"\n", 0, -1)], "entries it declares"),
        ("matrix.mtx", lambda content: content.replace(b"\n1 1 ", b"\n6 1 "), "outside its own size"),
        ("matrix.mtx", lambda content: content.replace(b"\n1 1 ", b"\nx 1 "), "damaged"),
        ("matrix.mtx", lambda content: content.replace(b"\n5 8 ", b"\n5 80000000000 "), "above the limit"),
    ],
)
def test_damaged_10x_files_are_refused(tmp_path, name, change, says):
    files = tenx(version=2)
    with pytest.raises(gme.InputError, match=says):
        gme.load(packed(files | {name: change(files[name])}, "zip", tmp_path))


def annotated(values):
    """With objects for strings, since this anndata cannot write those of pandas 3."""
    obs = pd.DataFrame({"type": pd.Categorical(TYPES, pd.Index(["B", "T"], dtype=object)), "batch": [1, 2] * 4})
    obs, var = obs.set_axis(pd.Index(CELLS, dtype=object)), pd.DataFrame(index=pd.Index(GENES, dtype=object))
    return anndata.AnnData(values, obs, var)


@pytest.mark.parametrize("layout", [np.array, sparse.csr_matrix, sparse.csc_matrix])
@pytest.mark.parametrize(("stored", "read"), [(COUNTS.astype("f4"), LOGGED), (LOGGED, +LOGGED), (-LOGGED, -LOGGED)])
def test_anndata_from_memory_and_from_a_file(tmp_path, layout, stored, read):
    (cells := annotated(layout(stored))).write_h5ad(path := tmp_path / "cells.h5ad")
    for source in (cells, path, anndata.read_h5ad(path, backed="r")):
        assert_cells(data := gme.load(source), read)
        assert data.labels.to_dict("list") == {"type": TYPES, "batch": ["1", "2"] * 4}
    assert (sparse.csr_array(cells.X).toarray() == stored).all()


def test_cell_rangers_hdf5(tmp_path):
    matrix = sparse.csr_array(COUNTS)
    with h5py.File(path := tmp_path / "filtered.h5", "w") as file:
        names = {"barcodes": CELLS, "features/name": GENES, "features/feature_type": ["Gene Expression"] * 5}
        for part, values in names.items():
            file[f"matrix/{part}"] = np.array(values, dtype="S")
        for part in ("data", "indices", "indptr"):
            file[f"matrix/{part}"] = getattr(matrix, part)
    assert_cells(gme.load(path))


def test_cell_ranger_2_has_one_matrix_a_genome(tmp_path):
    with h5py.File(path := tmp_path / "filtered.h5", "w") as file:
        for genome, matrix in {"hg19": sparse.csr_array(COUNTS), "mm10": sparse.csr_array(2 * COUNTS)}.items():
            for part, values in {"barcodes": CELLS, "gene_names": GENES, "genes": list("12345")}.items():
                file[f"{genome}/{part}"] = np.array(values, dtype="S")
            for part in ("data", "indices", "indptr"):
                file[f"{genome}/{part}"] = getattr(matrix, part)
    assert_cells(data := gme.load(path))
    assert list(data.features) == GENES
    assert "'hg19'" in data.notes[0]
    assert_cells(gme.load(path, sheet="mm10", normalize=False), 2 * COUNTS)


@pytest.mark.parametrize(("gene", "other"), [("Gene Expression", "Antibody Capture"), ("GEX", "ADT")])
def test_an_anndata_loses_its_antibodies_as_10x_files_do(tmp_path, gene, other):
    cells = annotated(COUNTS.astype("f4"))
    cells.var["feature_types"] = pd.Categorical([gene] * 4 + [other], pd.Index([gene, other], dtype=object))
    cells.write_h5ad(path := tmp_path / "cells.h5ad")
    for source in (cells, path):
        data = gme.load(source, normalize=False)
        assert (list(data.features), data.coordinates.tolist()) == (GENES[:4], COUNTS[:, :4].tolist())
        assert f"'{other}'" in data.notes[0]
    cells.var["feature_types"] = other  # a panel of antibodies alone
    assert list(gme.load(cells).features) == GENES


def test_h5ad_files_that_are_refused(tmp_path, monkeypatch):
    (tmp_path / "other").write_bytes(bytes(320))
    with h5py.File(path := tmp_path / "cells.h5ad", "w") as file:
        file["obs"], file["var"] = [0], [0]
        file.create_dataset("X", (8, 5), float, external=str(tmp_path / "other"))
    with pytest.raises(gme.InputError, match="kept elsewhere"):
        gme.load(path)
    monkeypatch.setitem(sys.modules, "anndata.io", None)
    with pytest.raises(gme.InputError, match=r"needs the anndata extra"):
        gme.load(path)


BY_SAMPLE = pd.DataFrame(COUNTS.T, GENES, CELLS)
LABELS = pd.DataFrame({"type": TYPES, "sample": CELLS})


@pytest.mark.parametrize(
    "text",
    [
        BY_SAMPLE.to_csv(),
        BY_SAMPLE.to_csv(sep="\t", index_label=False),
        BY_SAMPLE.set_axis(range(101, 106)).to_csv(index_label="entrez_id"),
        BY_SAMPLE.assign(Chr="X", Length=[900, 80, 7, 6000, 50]).to_csv(sep=";", index_label="Geneid"),
    ],
    ids=["pandas", "R", "numbered genes", "featureCounts"],
)
def test_labels_that_name_the_columns_transpose_the_table(write, text):
    path, labels = write(text), write(LABELS.to_csv(index=False), "samples.csv")
    for data in (gme.load(path, labels), gme.load(path, dict(zip(CELLS, TYPES, strict=True)))):
        assert_cells(data)
        assert data.labels.iloc[:, 0].tolist() == TYPES
    assert_cells(gme.load(path, transpose=True, normalize=False), COUNTS)
    assert_cells(gme.load(gme.load(path), labels))  # as in the app, where the labels come second


def test_transposing_other_tables(write):
    assert_cells(gme.load(write(BY_SAMPLE.to_csv(index=False)), LABELS), COUNTS)
    numbered = pd.DataFrame(COUNTS.T, columns=range(1, 9))  # whose counts are ids too
    assert gme.load(write(numbered.to_csv(index=False)), dict(enumerate(TYPES, 1))).ids.tolist() == list("12345678")
    assert "--transpose" in gme.load(BY_SAMPLE).notes[-1]
    with pytest.raises(gme.InputError, match="no matching ids"):
        gme.load(BY_SAMPLE, LABELS, transpose=False)
    data = gme.load(write("item,ann,bob,cy\ntea,1,5,4\nteam,red,red,blue\njam,2,,3\n"), transpose=True)
    assert (data.features, data.labels["team"].tolist()) == (("tea", "jam"), ["red", "red", "blue"])
    assert data.coordinates.tolist() == [[1, 2], [5, 2.5], [4, 3]]
    for source in (COUNTS.T, sparse.csr_array(COUNTS.T), write(BY_SAMPLE.to_csv(index=False, header=False))):
        assert (gme.load(source, kind="points", transpose=True).coordinates == COUNTS).all()
    assert gme.load(write("source,a,b,c\ntarget,b,c,d\n"), kind="graph", transpose=True).ids.tolist() == list("abcd")
    assert "--transpose was not used" in gme.load(write("graph {a -- b}", "g.dot"), transpose=True).notes[0]


@pytest.mark.parametrize(
    ("text", "labels", "ids"),
    [
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", {"a": "x", "b": "y", "c": "y"}, ["a", "b", "c"]),
        ("1,2\n2,3\n3,1\n", {1: "x", 2: "y", 3: "y"}, ["1", "2", "3"]),
        ("id,cat,dog\np,0.9,0.1\nq,0.2,0.8\n", {"p": "cat", "q": "dog"}, ["p", "q"]),
    ],
)
def test_labels_that_name_the_rows_transpose_nothing(write, text, labels, ids):
    data = gme.load(write(text), labels)
    assert data.ids.tolist() == ids
    assert not any("transposed" in note for note in data.notes)


def test_only_counts_of_genes_are_normalized_unasked():
    assert_cells(gme.load(BY_SAMPLE.T))
    assert_cells(gme.load(plain := BY_SAMPLE.T.set_axis(list("vwxyz"), axis=1)), COUNTS)
    assert_cells(gme.load(plain, normalize=True))
    assert gme.load("digits").coordinates.max() == 16
    with pytest.raises(gme.InputError, match="negative"):
        gme.load(-plain, normalize=True)


def test_thousands_of_genes_become_components_that_keep_the_groups(tmp_path):
    random, groups = np.random.default_rng(0), np.repeat(range(3), 50)
    rates = np.tile(random.gamma(0.3, 0.5, 2500), (3, 1)) + 2.0 * (random.random((3, 2500)) < 0.02)
    cells = anndata.AnnData(sparse.csr_matrix(random.poisson(rates[groups] * random.uniform(0.5, 2, (150, 1)))))
    data = gme.load(cells, groups.tolist())
    assert (data.coordinates.shape, data.scales_differ()) == ((150, 50), False)
    assert pd.crosstab(groups, gme.analyze(data).clusters.labels).max().tolist() == [50, 50, 50]
    (path := tmp_path / "cells.gme").write_bytes(write_workspace(Workspace(data)))
    assert np.array_equal((again := gme.load(path)).coordinates, data.coordinates)
    assert (again.notes, again.scales_differ()) == (data.notes, False)
    assert json.loads(CliRunner().invoke(info, [str(path), "--json"]).stdout)["features"] == 2500


@pytest.mark.parametrize("center", [True, False])
@pytest.mark.parametrize(("shape", "most"), [((30, 50), 40), ((50, 30), 40), ((50, 30), 20)])
def test_components_agree_with_a_dense_decomposition(monkeypatch, shape, most, center):
    monkeypatch.setattr("gme_core.data.components._MAX_SIDE_TO_DECOMPOSE", most)
    matrix = sparse.random_array(shape, density=0.3, format="csr", rng=0)
    left, values, _ = np.linalg.svd(matrix.toarray() - center * matrix.mean(axis=0))
    found = leading_components(matrix, 4, center=center)
    np.testing.assert_allclose(pdist(found), pdist(left[:, :4] * values[:4]), rtol=1e-4)
