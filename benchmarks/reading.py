"""Reading dblp beside pandas.read_csv of it as text, how reading grows with the rows, and a large 10x run."""

import gzip
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.io import mmread, mmwrite

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, in_fresh_process, median_seconds, peak_mebibytes, require_shared_data


def read(path: Path) -> None:
    gme.load(path)


def write_cells(folder: Path, size: int = 20_000, groups: int = 10) -> None:
    """As many genes as cells, of which each cell shows about 2,000."""
    random = np.random.default_rng(0)
    rates = random.gamma(0.2, 0.8, size) * np.where(random.random((groups, size)) < 0.02, 5, 1)
    depths = random.uniform(0.5, 1.5, (groups, size // groups, 1))
    counts = sparse.vstack([sparse.coo_array(random.poisson(r * d)) for r, d in zip(rates, depths, strict=True)])
    with gzip.open(folder / "matrix.mtx.gz", "wb", compresslevel=1) as file:
        mmwrite(file, counts.T, symmetry="general")
    for name in ("barcodes", "features"):
        (folder / f"{name}.tsv").write_text("".join(f"{name}-{number}\n" for number in range(size)))


def analyze_cells(folder: Path) -> int:
    result = gme.analyze(folder)
    _ = result.to_frame(), result.profiles, result.outliers
    return len(result.names)


def read_matrix(folder: Path) -> int:
    return mmread(folder / "matrix.mtx.gz").tocsr().nnz


def cells_fit(folder: Path) -> bool:
    in_fresh_process(write_cells, folder)
    counts, _, peer = in_fresh_process(read_matrix, folder)
    clusters, seconds, own = in_fresh_process(analyze_cells, folder)
    print(
        f"20,000 cells by 20,000 genes, {counts:,} counts: {clusters} clusters of 10 in {seconds:.0f} s and "
        f"{own:,.0f} MiB (at most 2,048), {own / peer:.1f} times what scipy takes only to read them"
    )
    return own <= 2048


def main(folder: Path) -> bool:
    dblp = SHARED_DATA / "dblp" / "edges.csv.gz"
    own, peer = median_seconds(partial(read, dblp), partial(pd.read_csv, dblp, dtype=str), rounds=5)
    print(f"reading dblp: {own:.2f} s, pandas {peer:.2f} s, ratio {own / peer:.2f} (at most 2)")

    edges = pd.read_csv(dblp, dtype=str)
    tiny, tenth, whole = (folder / f"{name}.csv" for name in ("tiny", "tenth", "whole"))
    for path, rows in ((tiny, 10), (tenth, len(edges) // 10), (whole, len(edges))):
        edges.iloc[:rows].to_csv(path, index=False)
    short, long = median_seconds(partial(read, tenth), partial(read, whole), rounds=5)
    idle, small, large = (peak_mebibytes(read, path) for path in (tiny, tenth, whole))
    growth = (large - idle) / (small - idle)
    print(f"ten times the rows: {long / short:.1f} times the time, {growth:.1f} times the memory (each at most 12)")
    return own <= 2 * peer and long <= 12 * short and growth <= 12


if __name__ == "__main__":
    require_shared_data()
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not all([main(Path(temporary)), cells_fit(Path(temporary))]))
