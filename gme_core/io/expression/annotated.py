"""AnnData objects, and the HDF5 files of AnnData and of Cell Ranger."""

import io
import warnings
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.points import Points
from gme_core.io import limits
from gme_core.io.containers.archives import check_unpacked
from gme_core.io.containers.parts import choose_part
from gme_core.io.expression.counts import expression_points, float_type
from gme_core.io.expression.tenx import cell_points, distinct, genes_among_others
from gme_core.io.reading import Reading
from gme_core.io.source import Source, refusing_damage
from gme_core.io.tables.table import table_from_frame
from gme_core.runtime.errors import InputError
from gme_core.runtime.extras import imported
from gme_core.runtime.phrases import examples, quoted

HDF5_MARK = b"\x89HDF"
_CELLS_AT_ONCE = 2**23


def from_anndata(data: Any, reading: Reading) -> Points:
    if data.X is None:
        raise InputError("This AnnData has no X; put the layer that you want there.")
    values = data.X.to_memory() if hasattr(data.X, "to_memory") else data.X  # it may be backed by a file
    return _points(_as_sparse(values, "the AnnData"), data.obs, data.var, reading)


def read_hdf5(source: Source, reading: Reading) -> Points | None:
    """None for an HDF5 file of any other sort."""
    name, is_named = source.name, source.name.lower().endswith((".h5ad", ".h5"))
    if not is_named and b"anndata" not in source.content[:4096]:
        return None
    h5py, elements = (imported(module, "anndata", f"Reading {quoted(name)}") for module in ("h5py", "anndata.io"))
    with refusing_damage(name, "h5ad file"), warnings.catch_warnings(), h5py.File(io.BytesIO(source.content)) as file:
        warnings.simplefilter("ignore")  # about older layouts, which are read all the same
        if "obs" in file and "var" in file:
            reading.found.format = "AnnData"
            if "X" not in file:
                raise InputError(f"{quoted(name)} has no matrix X; put the layer that you want there.")
            _check_parts(h5py, file, ["obs", "var", "X"], name)
            obs, var = (_frame(elements.read_elem(file[part])) for part in ("obs", "var"))
            matrix = _as_sparse(file["X"] if isinstance(file["X"], h5py.Dataset) else _stored(file["X"]), name)
            if matrix.shape != (len(obs), len(var)):
                raise ValueError("the parts differ in size")
            genes = None
        elif paths := _cell_ranger_matrices(h5py, file):
            reading.found.format = "10x Genomics"
            path = choose_part(name, paths, paths, "matrix", reading)
            _check_parts(h5py, file, [path], name)
            group = file[path]
            barcodes, genes, types = _cell_ranger_names(group)
            parts = (group["data"][:], group["indices"][:], group["indptr"][:])
            matrix = _as_sparse(_checked(sparse.csr_array(parts, shape=(len(barcodes), len(genes)))), name)
        else:
            return None
    if genes is None:
        return _points(matrix, obs, var, reading)
    return cell_points(matrix, barcodes, genes, types, reading)


def _cell_ranger_matrices(h5py: Any, file: Any) -> list[str]:
    """Up to version 2 there is one for each genome, and since then one in all."""
    paths = [path for path in file if isinstance(file.get(path, getlink=True), h5py.HardLink)]
    return [path for path in paths if isinstance(file[path], h5py.Group) and {"barcodes", "indptr"} <= set(file[path])]


def _cell_ranger_names(group: Any) -> tuple[pd.Series, pd.Series, pd.Series | None]:
    """The barcodes, the features, and their types, which came with version 3."""

    def texts(part: str) -> pd.Series:
        return pd.Series(group[part].asstr()[:])

    if "gene_names" in group:
        return texts("barcodes"), texts("gene_names"), None
    return texts("barcodes"), texts("features/name"), texts("features/feature_type")


def _check_parts(h5py: Any, file: Any, paths: list[str], name: str) -> None:
    """HDF5 can point at other files on the disk, and can unpack to any size."""
    size = 0
    for path in paths:  # which grows by the members of each group
        limits.check_count(name, len(paths), limits.MAX_COLUMNS, "parts")
        limits.check_nesting(name, path.count("/"))
        part = file[path] if isinstance(file.get(path, getlink=True), h5py.HardLink) else None
        if isinstance(part, h5py.Group):
            paths += [f"{path}/{member}" for member in part]
        elif part is None or part.external or part.is_virtual:
            raise InputError(f"{quoted(name)} refers to data kept elsewhere; save it again as one file.")
        elif path == "X":  # read in blocks, of which only the values other than 0 are kept
            limits.check_count(name, part.size, limits.MAX_CELLS, "cells")
            limits.check_count(name, max(part.shape), limits.MAX_NODES, "rows or columns")
        else:
            check_unpacked(name, size := size + part.nbytes)


def _stored(group: Any) -> sparse.csr_array | sparse.csc_array:
    about = {key.removeprefix("h5sparse_"): value for key, value in group.attrs.items()}
    layout = str(about.get("encoding-type", about.get("format")))
    parts = (group["data"][:], group["indices"][:], group["indptr"][:])
    return _checked((sparse.csc_array if "csc" in layout else sparse.csr_array)(parts, shape=tuple(about["shape"])))


def _checked(matrix: Any) -> Any:
    """scipy's compiled code trusts the indices."""
    limits.check_count("the matrix", max(matrix.shape), limits.MAX_NODES, "rows or columns")
    matrix.check_format(full_check=True)
    return matrix


def _frame(element: Any) -> pd.DataFrame:
    """Before version 0.7 a table was an array of records, with the names first."""
    if isinstance(element, pd.DataFrame):
        return element
    frame = pd.DataFrame(element).map(lambda value: value.decode() if isinstance(value, bytes) else value)
    return frame.set_index(frame.columns[0])


def _as_sparse(values: Any, name: str) -> sparse.csr_array:
    """A copy, from a sparse matrix or from anything whose rows can be sliced."""
    if sparse.issparse(values):
        return sparse.csr_array(values.tocsr().astype(float_type(values.nnz), copy=values.format == "csr"))
    height, width = values.shape
    step, blocks, entries = 1 + _CELLS_AT_ONCE // max(width, 1), [], 0
    for start in range(0, max(height, 1), step):
        block = np.asarray(values[start : start + step])
        blocks.append(sparse.csr_array(block.astype(float_type(height * width))))
        check_unpacked(name, 8 * (entries := entries + blocks[-1].nnz))
    return sparse.vstack(blocks, format="csr")


def _points(matrix: sparse.csr_array, obs: pd.DataFrame, var: pd.DataFrame, reading: Reading) -> Points:
    if (is_gene := genes_among_others(var.get("feature_types"), reading)) is not None:
        matrix, var = matrix[:, is_gene], var[is_gene]
    reading.found.transposed = bool(reading.read_options.transpose)
    if reading.found.transposed:
        matrix, obs, var = sparse.csr_array(matrix.T), var, obs
    ids = pd.Series(obs.index.astype("str"))
    if ids.duplicated().any():
        reading.note(f"Names that come more than once were numbered: {examples(ids[ids.duplicated()].unique())}.")
    labels = pd.DataFrame()
    if not obs.empty:
        table = table_from_frame(obs.reset_index(drop=True), "obs")
        ignored = {column for column, role in table.positions(reading.read_options.columns).items() if role == "ignore"}
        labels = table.label_frame([column for column in range(table.width) if column not in ignored])
    return expression_points(matrix, distinct(ids), list(map(str, var.index)), labels, reading)
