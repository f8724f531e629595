"""10x Genomics' three files: a matrix with one column a cell, the cells' barcodes, and the genes."""

import io
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.points import Points
from gme_core.io import limits
from gme_core.io.containers import archives
from gme_core.io.containers.parts import choose_part
from gme_core.io.expression.counts import expression_points, float_type
from gme_core.io.reading import Reading
from gme_core.io.source import Source, refusing_damage
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples, quoted

Files = Mapping[str, Callable[[], Source]]  # from a path inside a folder or an archive to a way to read it

_MATRIX = re.compile(r"(?P<prefix>.*?)(matrix|counts)?\.mtx(\.gz)?", re.IGNORECASE)
_HEAD = re.compile(rb"%%MatrixMarket matrix coordinate (integer|real) general\s*+(?:%.*+\s*+)*+(\d+) +(\d+) +(\d+)\s")
_LINES_AT_ONCE = 2**20
_GENE_TYPES = ("Gene Expression", "GEX")


@dataclass(frozen=True)
class Trio:
    matrix: str
    barcodes: str
    genes: str | None


def trios(files: Files) -> list[Trio]:
    """Files belong together by their folder and prefix. Cell Ranger's filtered cells come before its raw droplets."""
    found = []
    by_stem = {re.sub(r"\.(tsv|txt|csv)(\.gz)?$", "", path.lower()): path for path in files}
    for path in sorted(files, key=lambda path: ("filtered" not in path, path)):
        if (match := _MATRIX.fullmatch(path)) and not re.search(r"(^|/)(\._|__MACOSX)", path):
            prefixes = [match["prefix"].lower() + mark for mark in ("", "_", ".")]
            barcodes, genes = (
                next((by_stem[start + word] for start in prefixes for word in words if start + word in by_stem), None)
                for words in (("barcodes",), ("features", "genes"))
            )
            if barcodes:
                found.append(Trio(path, barcodes, genes))
    return found


def read_tenx(files: Files, found: list[Trio], name: str, reading: Reading) -> Points:
    reading.found.format = "10x Genomics"
    paths = [trio.matrix for trio in found]
    trio = found[paths.index(choose_part(name, paths, paths, "matrix", reading))]
    barcodes = _rows(files[trio.barcodes]())[0]
    genes = None if trio.genes is None else _rows(files[trio.genes]())
    matrix = _matrix(files[trio.matrix], reading)
    if matrix.shape[0] != len(barcodes) == matrix.shape[1]:  # some tools write one row a cell
        matrix = sparse.csr_array(matrix.T)
    for path, table, count in ((trio.barcodes, barcodes, matrix.shape[0]), (trio.genes, genes, matrix.shape[1])):
        if table is not None and len(table) != count:
            raise InputError(
                f"{quoted(path, 80)} has {counted(len(table), 'line')} where the matrix calls for {count:,}; "
                "bring the three files of one run."
            )
    if genes is None:
        genes = pd.DataFrame([f"gene {number + 1}" for number in range(matrix.shape[1])])
    return cell_points(matrix, barcodes, genes[min(1, genes.shape[1] - 1)], genes.get(2), reading)


def cell_points(
    matrix: sparse.csr_array, barcodes: pd.Series, genes: pd.Series, types: pd.Series | None, reading: Reading
) -> Points:
    """`matrix` has one row a cell."""
    if (is_gene := genes_among_others(types, reading)) is not None:
        matrix, genes = matrix[:, is_gene], genes[is_gene]
    reading.found.transposed = reading.read_options.transpose is not False
    if reading.found.transposed:
        return expression_points(matrix, barcodes.tolist(), genes.tolist(), pd.DataFrame(), reading)
    return expression_points(sparse.csr_array(matrix.T), distinct(genes), barcodes.tolist(), pd.DataFrame(), reading)


def genes_among_others(types: pd.Series | None, reading: Reading) -> np.ndarray | None:
    """Which features to keep, or None for all. Antibodies and guides are counted on other scales than genes."""
    if types is None or not 0 < (is_gene := types.isin(_GENE_TYPES).to_numpy()).sum() < len(types):
        return None
    others = types[~is_gene]
    reading.note(f"{counted(len(others), 'feature')} other than genes left out: {examples(others.unique())}.")
    return is_gene


def distinct(names: pd.Series) -> list[str]:
    """A name that comes again is numbered."""
    turns = names.groupby(names.to_numpy()).cumcount()
    return [f"{name} ({turn + 1})" if turn else name for name, turn in zip(names, turns, strict=True)]


def _unpacked(source: Source) -> Source:
    return archives.gunzipped(source) if archives.is_gzip(source) else source


def _rows(packed: Source) -> pd.DataFrame:
    source = _unpacked(packed)
    limits.check_count(source.name, source.content.count(b"\n"), limits.MAX_NODES, "lines")
    with refusing_damage(source.name, "list of barcodes or genes"):
        separator = "," if source.name.lower().endswith(".csv") else "\t"
        return pd.read_csv(io.BytesIO(source.content), sep=separator, header=None, dtype="str", na_filter=False)


def _matrix(read: Callable[[], Source], reading: Reading) -> sparse.csr_array:
    """One row for each of the file's columns."""
    source = _unpacked(read())
    name = source.name
    if (head := _HEAD.match(source.content)) is None:
        raise InputError(f"{quoted(name)} does not begin as a 10x matrix does; download it again.")
    genes, cells, entries = (float(number) for number in head.groups()[1:])
    limits.check_count(name, max(genes, cells), limits.MAX_NODES, "rows or columns")
    limits.check_count(name, entries, limits.MAX_EDGES, "entries")
    cut_short = InputError(f"{quoted(name)} does not have the {entries:,.0f} entries it declares; download it again.")
    if not 0 < entries <= len(source.content) / 5:
        raise cut_short
    require_memory(24 * entries, f"A matrix of {entries:,.0f} counts", "bring fewer cells")
    places, values, filled = np.empty((2, int(entries)), np.int32), np.empty(int(entries), float_type(int(entries))), 0
    for part in _entries(source, head.end()):
        reading.step("Reading the counts", filled / entries)
        if part.shape[1] != 3 or filled + len(part) > entries or part[2].isna().any():
            raise cut_short
        if not (part[0].between(1, genes).all() and part[1].between(1, cells).all()):
            raise InputError(f"{quoted(name)} has an entry outside its own size; download it again.")
        rows = slice(filled, filled := filled + len(part))
        places[0, rows], places[1, rows], values[rows] = part[1] - 1, part[0] - 1, part[2]
    if filled < entries:
        raise cut_short
    del source, head  # the text is as large as the matrix
    return sparse.csr_array((values, tuple(places)), shape=(int(cells), int(genes)))


def _entries(source: Source, start: int) -> Iterator[pd.DataFrame]:
    file, types = io.BytesIO(source.content), {0: np.int64, 1: np.int64, 2: float}
    file.seek(start)
    with refusing_damage(source.name, "10x matrix"):
        yield from pd.read_csv(file, sep=r"\s+", header=None, dtype=types, chunksize=_LINES_AT_ONCE)
