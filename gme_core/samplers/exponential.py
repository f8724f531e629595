"""P ∝ exp(θ·d/s) over all pairs, where s is the mean distance. At θ = 0, Q is the cohesion Γ = −J d J."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.metrics import graph_distances, point_distances, point_space
from gme_core.data.points import Points
from gme_core.data.spaces import HopSpace, PointSpace, Space
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import fits_in_memory, require_memory
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import STANDARDIZE, undirected, unsigned
from gme_core.samplers.operators.dense import DenseQ, cohesion, row_blocks
from gme_core.samplers.operators.laplacian import InverseLaplacianQ
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled
from gme_core.samplers.some_pairs import from_some_pairs

MAX_FOR_ALL_PAIRS = 12_000
_MIN_TO_APPROXIMATE = 2000


class Exponential(Sampler):
    name = "exponential"
    title = "Exponential"
    summary = "Pick any two nodes, near pairs more often. θ slides from a global view to a local one."
    formula = r"P(u,w) \propto e^{\theta\, d(u,w)/s} \qquad Q = P - pp^\top"
    symbols = "d is the distance, s its mean, and p the row sums of P. At θ = 0, Q is d centred and negated."
    parameters = (
        Parameter(
            name="theta",
            label="Locality θ",
            help="0 sees the overall shape. The more negative, the more only close pairs count.",
            default=-4.0,
            options=(-1000.0, -300.0, -100.0, -50.0, -30.0, -20.0, -12.0, -8.0, -6.0, -4.0, -3.0, -2.0, -1.0,
                     -0.5, -0.1, 0.0),
            sweep=(0.0, -0.5, -1.0, -2.0, -3.0, -4.0, -6.0, -8.0, -12.0, -20.0, -30.0, -50.0),
        ),
        Parameter(
            name="metric",
            label="Distance",
            help="hops counts the edges on a shortest path; resistance also rewards many paths and heavy edges.",
            default="hops",
            options=("hops", "resistance"),
            kinds=("graph",),
        ),
        Parameter(
            name="metric",
            label="Distance",
            help="How far apart two points are. With sqeuclidean (half the squared distance), θ = 0 is PCA.",
            default="sqeuclidean",
            options=("sqeuclidean", "euclidean", "cosine", "manhattan"),
            kinds=("points",),
        ),
        Parameter(
            name="pairs",
            label="Pairs to measure",
            help="all is exact, and takes memory by the square of the nodes. some approximates. auto goes by size.",
            default="auto",
            options=("auto", "all", "some"),
            kinds=("graph", "points"),
            rare=True,
        ),
        STANDARDIZE,
    )  # fmt: skip
    position = 3

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        size = len(data)
        bytes_per_pair = {"hops": 11, "resistance": 17}.get(values.get("metric", ""), 8)
        needed, pairs = bytes_per_pair * size**2, values.get("pairs", "all")
        geometric = not isinstance(data, Graph)
        is_too_large = size > MAX_FOR_ALL_PAIRS or not fits_in_memory(needed)
        if size > _MIN_TO_APPROXIMATE and (pairs == "some" or (pairs == "auto" and is_too_large)):
            return from_some_pairs(_space(data, values, reporter), size, values["theta"], geometric, reporter)
        remedy = "choose walk, which needs far less" + ", or set pairs=some" * (
            size > _MIN_TO_APPROXIMATE and "pairs" in values
        )
        require_memory(needed, f"Comparing all pairs of {size:,} nodes with the exponential sampler", remedy)
        distances = _distances(data, values, reporter)
        mean = distances.sum() / (size * (size - 1))
        if mean < 1e-12 and values.get("metric") == "cosine":
            raise InputError("All the points lie in one direction, so no angle parts them; use another metric.")
        if values["theta"] == 0:
            return Sampled(cohesion(distances), geometric=geometric)
        marginals = _overwrite_with_q(distances, values["theta"] / mean, reporter)
        if (alone := distances.trace() + marginals @ marginals) > 0.5:
            reporter.note(
                f"At this θ, {alone:.0%} of the pairs drawn are a node and itself, which inflates the modularity "
                "and hides the groups; bring θ closer to 0."
            )
        return Sampled(DenseQ(distances), marginals, geometric=geometric)


def _space(data: Dataset, values: Values, reporter: Reporter) -> Space:
    if isinstance(data, Points):
        return point_space(data, values["metric"], values["standardize"], reporter)
    assert isinstance(data, Graph)
    adjacency = undirected(unsigned(data), reporter)
    if values["metric"] == "hops":
        return HopSpace(adjacency)
    if connected_components(adjacency, directed=False)[0] > 1:
        raise InputError("Resistances can be approximated on a connected graph only; use metric=hops or pairs=all.")
    currents = int(np.clip(2**20 // len(data), 3, 32)) * 16
    reporter.note(
        f"The resistances are estimated from {currents} random currents, to about {(2 / currents) ** 0.5:.0%}."
    )
    points = cached(("voltages", data.digest), lambda: _voltages(adjacency, currents, reporter))
    return PointSpace(points, "sqeuclidean")


def _voltages(adjacency: sparse.csr_array, currents: int, reporter: Reporter) -> np.ndarray:
    """Points whose halved squared distances are the resistances on average (Spielman and Srivastava)."""
    edges = sparse.triu(adjacency, 1, "coo")
    layout = np.arange(edges.nnz)
    wires = sparse.csr_array(
        (np.r_[edges.data**0.5, -(edges.data**0.5)], (np.concatenate(edges.coords), np.r_[layout, layout]))
    )
    random, solver, parts = np.random.default_rng(0), InverseLaplacianQ(adjacency, reporter), []
    for done in range(0, currents, 16):
        reporter.step("Estimating the resistances", done / currents)
        parts.append(solver.times(wires @ random.choice([-1.0, 1.0], (edges.nnz, 16))))
    return np.hstack(parts) * np.sqrt(2 / currents)


def _distances(data: Dataset, values: Values, reporter: Reporter) -> np.ndarray:
    if isinstance(data, Graph):
        undirected(unsigned(data), reporter)
        return graph_distances(data, values["metric"], reporter)
    if isinstance(data, Points):
        return point_distances(point_space(data, values["metric"], values["standardize"], reporter), reporter)
    assert isinstance(data, Distances)
    return data.matrix.copy()


def _overwrite_with_q(matrix: np.ndarray, rate: float, reporter: Reporter) -> np.ndarray:
    """Turn distances into Q in place, and return the marginals.

    Near θ = 0 both P and ppᵀ are almost uniform, and their difference would be rounding noise. So write
    P = (1 + E)/Z with E = expm1(rate·d) and row sums r of E; the ones then cancel on paper:
    Z²·q(u,w) = Z·E(u,w) + Σr − n·(r_u + r_w) − r_u·r_w.
    """
    size = len(matrix)
    for rows in row_blocks(size):
        reporter.step("Weighing all pairs", rows.start / size / 2)
        np.expm1(rate * matrix[rows], out=matrix[rows])
    sums = matrix.sum(axis=1)
    total = size**2 + sums.sum()
    shared = sums.sum() - size * sums
    for rows in row_blocks(size):
        reporter.step("Weighing all pairs", (1 + rows.start / size) / 2)
        matrix[rows] += (shared - np.outer(sums[rows], size + sums)) / total
        matrix[rows] /= total
    return (size + sums) / total
