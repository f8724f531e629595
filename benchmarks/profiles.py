"""What the profiles, the names and the outlier scores add to an analysis of the files in ../shared/data/work."""

import sys
from functools import partial
from pathlib import Path

import numpy as np

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, require_shared_data, seconds_of

MAX_SHARE = 0.2


def share_of_profiles(source: Path | str) -> float:
    result = gme.analyze(source)
    analysis, profiles = (
        sum(seconds_of(partial(getattr, result, name)) for name in names)
        for names in (("clusters", "layout", "stability"), ("profiles", "names", "outliers"))
    )
    return profiles / analysis


if __name__ == "__main__":
    require_shared_data()
    shares = []
    sources: list[Path | str] = [*sorted((SHARED_DATA / "work").iterdir()), "blood_cells"]
    for source in sources:
        shares.append(np.median([share_of_profiles(source) for _ in range(3)]))
        print(f"{Path(source).name:20} {shares[-1]:.0%}", flush=True)
    sys.exit(bool(max(shares) > MAX_SHARE))
