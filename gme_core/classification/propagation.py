"""Votes for a node's class, spread along links. Each is a nodes × classes array of values up to about 1."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import softmax

from gme_core.classification.labeled import LabeledNodes

_SMOOTHING_STEPS = 4
_SPREADING_STEPS, _SPREADING_SHARE = 8, 0.85
# The weights that cross-validation starts from, in the order of `Links.votes`.
USUAL_WEIGHTS = np.array([2.0, 1.0, 1.0, 0.5, 2.0, 1.0, 1.0, 1.0])


class Links:
    """The graph along which classes spread."""

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.component = connected_components(adjacency, connection="strong")[1]
        adjacency = adjacency.maximum(0)
        degrees = adjacency.sum(axis=1)
        inverse = np.divide(1, degrees, out=np.zeros(len(degrees)), where=degrees > 0)
        self.step = sparse.csr_array(adjacency * inverse[:, None], dtype=np.float32)
        self.roots = np.sqrt(inverse / (inverse.max() or 1)).astype(np.float32)

    def unreached(self, known: LabeledNodes, attributes: sparse.csr_array | None = None) -> np.ndarray:
        """Which nodes no chain of edges, or of shared `attributes`, joins to a known node."""
        component = self.component
        if attributes is not None and component.max() > 0:
            nodes, which = attributes.tocoo().coords
            count = component.max() + 1
            ties = sparse.coo_array(
                (np.ones(len(nodes)), (component[nodes], count + which)), (count + attributes.shape[1],) * 2
            )
            component = connected_components(ties, directed=False)[1][component]
        return ~np.isin(component, component[known.nodes])

    def votes(self, scores: np.ndarray, rows: np.ndarray, known: LabeledNodes) -> Iterator[np.ndarray]:
        """`scores` are the regression's, and `rows` the embedding that they came from."""
        truth = known.indicators()

        def passed_on(beliefs: np.ndarray) -> np.ndarray:
            beliefs[known.nodes] = truth
            return np.asarray(self.step @ beliefs)

        yield scores
        yield (smooth := passed_on(scores.copy()))
        for _ in range(_SMOOTHING_STEPS - 1):
            smooth = passed_on(smooth)
        yield smooth
        yield passed_on(softmax(10 * scores, axis=1))
        yield _likeness_to_centers(scores, rows, known)
        yield (spread := self._spread(known, truth))
        yield np.log(spread + 0.02) / 4
        yield self._component_shares(known, truth)

    def _spread(self, known: LabeledNodes, truth: np.ndarray) -> np.ndarray:
        """Label spreading, with every class and every known node sending out about the same amount."""
        sources = truth * self.roots[known.nodes, None] / np.maximum(known.counts, 1).astype(np.float32)
        spread = np.zeros((len(self.roots), truth.shape[1]), np.float32)
        for _ in range(_SPREADING_STEPS):
            spread[known.nodes] += sources
            spread = self.step @ spread
            spread *= _SPREADING_SHARE
        return spread / np.maximum(spread.sum(axis=1, keepdims=True), 1e-30)

    def _component_shares(self, known: LabeledNodes, truth: np.ndarray) -> np.ndarray:
        counts = np.zeros((self.component.max() + 1, truth.shape[1]), np.float32)
        np.add.at(counts, (self.component[known.nodes], known.codes), 1)
        return (counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))[self.component]


def _likeness_to_centers(scores: np.ndarray, rows: np.ndarray, known: LabeledNodes) -> np.ndarray:
    """The cosine with each class's centre, for which the first predictions stand in for the unknown nodes."""
    predictions = scores.argmax(axis=1)
    predictions[known.nodes] = known.codes
    members = sparse.csr_array(
        (np.ones(len(rows), np.float32), (predictions, np.arange(len(rows)))), scores.shape[::-1]
    )
    centers = members @ rows
    return np.asarray(rows @ (centers / np.maximum(np.linalg.norm(centers, axis=1, keepdims=True), 1e-30)).T)
