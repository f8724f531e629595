"""What each route to the eigenvectors saves: the time without it over the time with it, on a case that takes it.

A route that saves less than a fifth should go. Name routes to run only those: python -m benchmarks.solvers filter
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from unittest.mock import patch

import networkx as nx
import numpy as np
from sklearn.datasets import make_blobs

import gme_core as gme
from benchmarks.embedding import shuffled
from benchmarks.measuring import median_seconds, require_shared_data
from benchmarks.scoring import bare_graph
from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.spectral.davidson import davidson_eigenpairs
from gme_core.spectral.eigensystem import working_eigensystem
from gme_core.spectral.problem import Problem

MIN_RATIO = 1.25


@dataclass(frozen=True)
class Route:
    """Setting `switch`, a name within gme_core.spectral, to `off` sends the case down the next route."""

    data: Callable[[], Dataset]
    spec: str
    switch: str
    off: object
    is_approximate: bool = False


def _blobs(size: int, features: int) -> Callable[[], Dataset]:
    return lambda: gme.load(make_blobs(size, features, centers=8, random_state=0)[0], kind="points")


def _graph(name: str) -> Callable[[], Dataset]:
    return lambda: bare_graph(name)


def _declined(*_: object) -> None:
    return None


def _by_davidson(
    problem: Problem, count: int, random: np.random.Generator, reporter: Reporter, tolerance: float
) -> object:
    return davidson_eigenpairs(problem.times, problem.null, count, random, reporter, tolerance=tolerance)


ROUTES = {
    "factor": Route(_blobs(20_000, 50), "pca", "solve._WIDEST_FACTOR", 0),
    "low rank": Route(_blobs(20_000, 10), "exponential:theta=-0.5", "solve.LowRankQ", type(None), True),
    "components": Route(lambda: gme.load(nx.caveman_graph(2000, 5)), "edge", "solve.component_eigenpairs", _declined),
    "array": Route(_blobs(2500, 10), "exponential:pairs=all", "solve.DenseQ", type(None)),
    "filter": Route(_graph("dblp"), "edge", "solve._filtered", _declined, True),
    "early filter": Route(_graph("power_grid"), "edge", "solve.MIN_TO_CUT_SHORT", np.inf, True),
    "reordering": Route(lambda: gme.load(shuffled("dblp")), "edge", "solve._WORTH_REORDERING", np.inf, True),
    "polynomial": Route(_graph("power_grid"), "edge", "solve.accelerated_eigenpairs", _declined),
    "wide block": Route(_graph("power_grid"), "exponential:pairs=all", "solve.lanczos_eigenpairs", _by_davidson, True),
    "pair kernel": Route(_graph("flickr"), "edge", "lanczos._Krylov._is_small_pair", _declined),
}


def ratio_of(name: str) -> float:
    route = ROUTES[name]
    view = replace(gme.sample(route.data(), route.spec), approximate=route.is_approximate)

    def solve() -> None:
        working_eigensystem(view, Reporter())

    def solve_without() -> None:
        with patch(f"gme_core.spectral.{route.switch}", route.off):
            solve()

    own, other = median_seconds(solve, solve_without, rounds=1 if len(view) > 15_000 else 3)
    print(f"{name:12} {route.spec:24} {own:7.3f} s, without it {other:7.3f} s, ratio {other / own:5.2f}", flush=True)
    return other / own


if __name__ == "__main__":
    require_shared_data()
    sys.exit(min([ratio_of(name) for name in sys.argv[1:] or ROUTES]) < MIN_RATIO)
