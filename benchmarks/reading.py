"""Reading dblp beside pandas.read_csv of the same file as text, and how reading grows with the rows."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, median_seconds, peak_mebibytes, require_shared_data


def read(path: Path) -> None:
    gme.load(path)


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
        sys.exit(not main(Path(temporary)))
