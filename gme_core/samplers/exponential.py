"""P ∝ exp(θ·d/s) over all pairs, where s is the mean distance. At θ = 0, Q is the cohesion Γ = −J d J."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.metrics import graph_hops, graph_resistances, note_hop_rules, point_distances, point_space
from gme_core.data.points import Points
from gme_core.data.spaces import HopSpace, PointSpace, Space
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import fits_in_memory, require_memory
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Sampler, Values
from gme_core.samplers.inputs import STANDARDIZE, undirected, unsigned
from gme_core.samplers.operators.dense import DenseQ, cohesion, row_blocks
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled
from gme_core.samplers.some_pairs import from_some_pairs, note_self_pairs
from gme_core.samplers.voltages import voltage_points

MAX_FOR_ALL_PAIRS = 12_000
_MIN_TO_APPROXIMATE, _MAX_TO_FALL_BACK = 2000, 30_000
_MIN_TO_LOOK_UP = 1500  # below, Q is decomposed as an array anyway
_BYTES_PER_PAIR = {"hops": 3, "resistance": 17}  # hops take one, or on a long graph two and a copy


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
        size, metric, pairs = len(data), values.get("metric", ""), values.get("pairs", "all")
        needed, can_approximate = (
            _BYTES_PER_PAIR.get(metric, 8) * size**2,
            size > _MIN_TO_APPROXIMATE and "pairs" in values,
        )
        is_too_large = size > MAX_FOR_ALL_PAIRS or not fits_in_memory(needed)
        if can_approximate and (pairs == "some" or (pairs == "auto" and is_too_large)):
            can_fall_back = size <= _MAX_TO_FALL_BACK and fits_in_memory(needed)
            own = Reporter(reporter.on_step)
            built = from_some_pairs(*_spaces(data, values, own), values["theta"], can_fall_back, own)
            if built is not None:
                reporter.note(*own.notes)
                return replace(built, geometric=not isinstance(data, Graph))
            reporter.note("No approximation was close enough at this θ, so all pairs were measured.")
        remedy = "choose walk, which needs far less" + (", or set pairs=some" if can_approximate else "")
        require_memory(needed, f"Comparing all pairs of {size:,} nodes with the exponential sampler", remedy)
        if isinstance(data, Graph) and metric == "hops" and size > _MIN_TO_LOOK_UP:
            # Q is exact either way, and `embed` solves it exactly; maps and clusters may stop short.
            return replace(_from_all_hops(data, values["theta"], reporter), is_approximate=pairs != "all")
        return _from_all_pairs(data, values, reporter)


def _from_all_pairs(data: Dataset, values: Values, reporter: Reporter) -> Sampled:
    distances, geometric = _distances(data, values, reporter), not isinstance(data, Graph)
    mean = distances.sum() / (len(data) * (len(data) - 1))
    if mean < 1e-12 and values.get("metric") == "cosine":
        raise InputError("All the points lie in one direction, so no angle parts them; use another metric.")
    if values["theta"] == 0:
        return Sampled(cohesion(distances), geometric=geometric)
    marginals = _overwrite_with_q(distances, values["theta"] / mean, reporter)
    note_self_pairs(distances.trace() + marginals @ marginals, reporter)
    return Sampled(DenseQ(distances), marginals, geometric=geometric)


def _from_all_hops(graph: Graph, theta: float, reporter: Reporter) -> Sampled:
    from gme_core.samplers.operators.lookup import LookupQ

    undirected(unsigned(graph), reporter)
    hops, mean, most = graph_hops(graph, reporter)
    steps = np.arange(most + 1.0)
    if theta == 0:
        return Sampled(LookupQ(hops, -steps, has_probabilities=False))
    operator = LookupQ(hops, np.expm1(theta / mean * steps), has_probabilities=True)
    note_self_pairs(len(graph) / operator.total, reporter)
    return Sampled(operator, operator.marginals)


def _spaces(data: Dataset, values: Values, reporter: Reporter) -> tuple[Space, Space]:
    """One to build from and one to check by. They differ only where the distances are themselves estimates."""
    if isinstance(data, Points):
        return (point_space(data, values["metric"], values["standardize"], reporter),) * 2
    assert isinstance(data, Graph)
    adjacency = undirected(unsigned(data), reporter)
    components = connected_components(adjacency, directed=False)[0]
    if values["metric"] == "hops":
        note_hop_rules(data, components, reporter)
        return (HopSpace(adjacency),) * 2
    if components > 1:
        raise InputError("Resistances can be approximated on a connected graph only; use metric=hops or pairs=all.")
    reporter.note("The resistances are estimated from random currents.")
    first, second = cached(("voltages", data.digest), lambda: voltage_points(adjacency, reporter))
    return PointSpace(first, "sqeuclidean"), PointSpace(second, "sqeuclidean")


def _distances(data: Dataset, values: Values, reporter: Reporter) -> np.ndarray:
    if isinstance(data, Graph):
        undirected(unsigned(data), reporter)
        is_hops = values["metric"] == "hops"
        return graph_hops(data, reporter)[0].astype(float) if is_hops else graph_resistances(data, reporter)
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
