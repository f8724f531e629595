"""The default method: regression on the best embeddings, combined with what the neighbours say."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import softmax

from gme_core.classification.labeled import LabeledNodes
from gme_core.classification.propagation import USUAL_WEIGHTS, Links
from gme_core.classification.ridge import Blend, Ranked
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread

_FOLDS = 5
_ENOUGH_HELD_OUT = 1500
_PULL_TO_USUAL = 0.2


@one_blas_thread()
def class_probabilities(
    ranking: Sequence[Ranked], links: Links, known: LabeledNodes, random: np.random.Generator, reporter: Reporter
) -> np.ndarray:
    """Cross-validation decides how far to trust each kind of vote, which also calibrates the result."""
    blend = Blend(ranking, known, random)
    widest = {id(each.candidate.eigensystem): each for each in reversed(ranking) if each.weight > 0}.values()
    total = sum(each.weight for each in widest)
    rows = np.hstack([np.float32((each.weight / total) ** 0.5) * each.candidate.rows() for each in widest])
    folds = _folds(known, random)
    scores = blend.scores([*(~fold for fold in folds), np.ones(len(known), bool)], reporter)

    held_out = []
    for fold in folds:
        reporter.step("Weighing the evidence")
        votes = links.votes(next(scores), rows, known.only(~fold))
        held_out.append(np.array([kind[known.nodes[fold]] for kind in votes]))
    weights = USUAL_WEIGHTS
    if folds:
        weights = _fitted_weights(np.hstack(held_out), np.concatenate([known.codes[fold] for fold in folds]))
    votes = links.votes(next(scores), rows, known)
    return np.asarray(softmax(sum(np.float32(weight) * kind for weight, kind in zip(weights, votes, strict=True)), 1))


def _folds(known: LabeledNodes, random: np.random.Generator) -> list[np.ndarray]:
    """Masks of known nodes. Classmates are dealt to different folds, and a class's only node to none."""
    shuffled = random.permutation(np.flatnonzero(known.testable))
    dealt = shuffled[np.argsort(known.codes[shuffled], kind="stable")]
    ways = max(_FOLDS, len(dealt) // _ENOUGH_HELD_OUT)
    wanted = min(_FOLDS, len(dealt), -(-_ENOUGH_HELD_OUT * ways // max(len(dealt), 1)))
    return [np.isin(np.arange(len(known)), dealt[fold::ways]) for fold in range(wanted)]


def _fitted_weights(votes: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """The weights, none negative, with the least log loss. `votes` is kinds × nodes × classes."""
    nodes, flat = np.arange(len(codes)), votes.reshape(len(votes), -1).astype(float)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        shares = softmax((weights @ flat).reshape(len(codes), -1), axis=1)
        surprise = -np.log(np.maximum(shares[nodes, codes], 1e-300)).sum()
        shares[nodes, codes] -= 1
        strayed = weights - USUAL_WEIGHTS
        return surprise + _PULL_TO_USUAL * strayed @ strayed, flat @ shares.ravel() + 2 * _PULL_TO_USUAL * strayed

    bounds = [(0, None)] * len(votes)
    return np.asarray(minimize(loss, USUAL_WEIGHTS, jac=True, bounds=bounds, options={"ftol": 1e-6}).x)
