"""How samplers reach any kind of data, and the parameters that steer that."""

from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.neighbors import neighbor_graph
from gme_core.data.points import Points
from gme_core.runtime.errors import WrongSamplerError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.base import Values
from gme_core.samplers.parameters import Parameter


def _neighbors_for(data: Dataset) -> int:
    return max(1, min(15, len(data) // 4))


NEIGHBORS = Parameter(
    name="neighbors",
    label="Neighbours",
    help="Each point is linked to this many of its nearest points, and the sampler reads that graph.",
    default=15,
    options=(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 20, 30, 50, 100, 200),
    kinds=("points", "distances"),
    advice=_neighbors_for,
    sweep=(3, 4, 5, 7, 10, 15, 20, 30, 50),
    rare=True,
)

LENGTH = Parameter(
    name="length",
    label="Walk length",
    help="A walk takes from 1 to this many steps, each number as likely as the next.",
    default=3,
    options=(1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 30, 50, 100),
    sweep=(1, 2, 3, 4, 6, 8, 12, 16, 20, 30),
)

STANDARDIZE = Parameter(
    name="standardize",
    label="Standardize columns",
    help="Give every column the same spread, so that the one with the largest numbers does not decide alone.",
    default=False,
    kinds=("points",),
    advice=lambda data: isinstance(data, Points) and data.scales_differ(),
    rare=True,
)


def unsigned(graph: Graph) -> Graph:
    """The graph, once it is known to have no negative weight."""
    if graph.is_signed:
        entries = graph.arcs.tocoo()
        worst = entries.data.argmin()
        raise WrongSamplerError(
            f"The edge from {quoted(graph.ids[entries.row[worst]])} to {quoted(graph.ids[entries.col[worst]])} "
            f"has the negative weight {entries.data[worst]:g}, which this sampler cannot draw; "
            "use the signed sampler, or make the weights positive.",
            "signed",
        )
    return graph


def undirected(graph: Graph, reporter: Reporter) -> sparse.csr_array:
    if graph.directed:
        reporter.note("Edge directions are ignored: the weights there and back are added. PageRank follows them.")
    return graph.adjacency


def adjacency_of(data: Dataset, values: Values, reporter: Reporter) -> sparse.csr_array:
    """A graph's own adjacency matrix, or that of the nearest-neighbour graph."""
    if isinstance(data, Graph):
        return undirected(unsigned(data), reporter)
    assert isinstance(data, Points | Distances)
    count = values["neighbors"]
    if count >= len(data):
        count = max(1, len(data) // 3)
        reporter.note(f"neighbors was lowered to {count}, as there are only {len(data)} points.")
    return neighbor_graph(data, count, values.get("standardize", False), reporter)
