"""The approximate `exponential` beside `pairs=all` at every stop of θ, and a change of θ beside one of walk length.

Name cases to run only those: python -m benchmarks.exponential skewed change
"""

import re
import statistics
import sys
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from sklearn.datasets import make_blobs

import gme_core as gme
from benchmarks.measuring import require_shared_data, seconds_of
from benchmarks.planted import curved_cloud
from benchmarks.scoring import bare_graph
from gme_core.data.dataset import Dataset
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter
from gme_core.samplers.exponential import Exponential
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import solved

SIZE, TOP = 5000, 10
MAX_ERROR, MAX_COST_OF_A_CHANGE = 0.05, 5
STOPS = Exponential.parameters[0].options
CASES: dict[str, Callable[[], Dataset]] = {
    "skewed": lambda: gme.load(np.random.default_rng(0).lognormal(0, 1.5, (SIZE, 4))),
    "blobs": lambda: gme.load(make_blobs(SIZE, 3, centers=8, random_state=0)[0]),
    "curved": lambda: gme.load(curved_cloud(SIZE)[0]),
    "random_graph": lambda: gme.load(nx.gnm_random_graph(SIZE, 4 * SIZE, seed=0)),
    "power_grid": lambda: bare_graph("power_grid"),
    "lastfm": lambda: bare_graph("lastfm"),
}


def top_values(view: View) -> np.ndarray:
    return solved(view, TOP, True, 0, Reporter(), 0.005).values


@ensure_cache()
def is_accurate(name: str) -> bool:
    data, errors, misstated = CASES[name](), [], []
    for theta in STOPS:
        view = gme.sample(data, f"exponential:theta={theta},pairs=some")
        exact = top_values(gme.sample(data, f"exponential:theta={theta},pairs=all"))
        errors.append((abs(top_values(view) - exact) / np.maximum(exact, 1e-4 * exact[0])).max())
        if stated := re.search(r"within about ([\d.]+)%", " ".join(view.notes)):
            misstated.append(abs(float(stated[1]) / 100 - errors[-1]))
    print(
        f"{name:12} worst error {max(errors):.1%} at θ = {STOPS[int(np.argmax(errors))]}; approximated at "
        f"{len(misstated)} of {len(STOPS)} stops, with the note off by {100 * max(misstated, default=0):.1f} points",
        flush=True,
    )
    return bool(max(errors) <= MAX_ERROR)


def is_quick_to_change() -> bool:
    """A change is what the app then shows: the spectrum with its floor, the clusters and the map."""
    first = gme.analyze(bare_graph("lastfm"), "walk:length=2")

    def costs(spec: str) -> tuple[float, float]:
        analysis = first.replace(sampler=spec)
        parts = [seconds_of(partial(getattr, analysis, part)) for part in ("spectrum", "clusters", "layout")]
        return parts[0], sum(parts)

    costs("walk:length=2"), costs("exponential:theta=-3")
    turns = [
        (*costs(f"walk:length={length}"), *costs(f"exponential:theta={theta}"))
        for length, theta in zip((3, 4, 5, 6, 8), (-1, -4, -6, -12, -30), strict=True)
    ]
    walk_spectrum, walk, own_spectrum, own = map(statistics.median, zip(*turns, strict=True))
    print(f"A change of θ on lastfm: {own:.2f} s, {own / walk:.1f} times one of walk length")
    print(f"Its spectrum alone: {own_spectrum:.2f} s, {own_spectrum / walk_spectrum:.1f} times", flush=True)
    return own <= MAX_COST_OF_A_CHANGE * walk and own_spectrum <= MAX_COST_OF_A_CHANGE * walk_spectrum


if __name__ == "__main__":
    require_shared_data()
    names = sys.argv[1:] or [*CASES, "change"]
    passed = [is_quick_to_change() if name == "change" else is_accurate(name) for name in names]
    sys.exit(not all(passed))
