"""Kernel ridge regression on embeddings: it ranks them by leaving one node out, and scores every node's classes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from gme_core.classification.candidates import Candidate
from gme_core.classification.labeled import LabeledNodes
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread

_SHARPNESS, _PENALTY = 1.0, 0.4
_MAX_RANKING_NODES = 1000
_MAX_BLENDED, _CHOOSINESS = 12, 0.5
# The cost is cubic in the known nodes, so many of them are fitted in parts and the parts averaged.
_PART, _MAX_PARTS = 1500, 4
_BLOCK_ENTRIES, _MAX_SCORES_AT_ONCE = 2**18, 2**25


@dataclass(frozen=True, eq=False)
class Ranked:
    """`accuracy` is NaN where no known node has a classmate. `weight` is its share in the blend."""

    candidate: Candidate
    accuracy: float
    error: float
    weight: float


def likeness(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A Gaussian kernel."""
    kernel = first @ (_SHARPNESS * second.T)
    kernel -= _SHARPNESS / 2 * np.einsum("ij,ij->i", first, first)[:, None]
    kernel -= _SHARPNESS / 2 * np.einsum("ij,ij->i", second, second)
    return np.exp(kernel, out=kernel)


def left_out_scores(kernel: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Each node's scores from a fit to all the others, in closed form."""
    factor = linalg.cholesky(kernel + _PENALTY * np.eye(len(kernel), dtype=kernel.dtype), True, check_finite=False)
    inverse = linalg.get_lapack_funcs("trtri", (factor,))(factor, lower=True, overwrite_c=True)[0]
    return targets - inverse.T @ (inverse @ targets) / np.einsum("ij,ij->j", inverse, inverse)[:, None]


@one_blas_thread()
def ranked(
    candidates: Sequence[Candidate], known: LabeledNodes, random: np.random.Generator, reporter: Reporter
) -> list[Ranked]:
    """Best first, by squared error, which separates candidates better than counting mistakes does."""
    known = known.only(np.sort(random.permutation(len(known))[:_MAX_RANKING_NODES]))
    targets, testable = known.indicators(), known.testable
    errors, accuracies = np.ones(len(candidates)), np.full(len(candidates), np.nan)
    for place, candidate in enumerate(candidates if testable.any() else ()):
        reporter.step("Cross-validating the samplers", place / len(candidates))
        rows = candidate.rows(known.nodes)
        scores = left_out_scores(likeness(rows, rows), targets)[testable]
        errors[place] = ((scores - targets[testable]) ** 2).sum(axis=1).mean()
        accuracies[place] = np.mean(scores.argmax(axis=1) == known.codes[testable])
    order = np.argsort(errors, kind="stable")
    # The more nodes were tested, the more a difference in error means.
    weights = np.exp(-_CHOOSINESS * (errors[order] / errors.min() - 1) * np.sqrt(testable.sum()))
    weights[_MAX_BLENDED:] = weights[weights < 0.02] = 0
    return [
        Ranked(candidates[place], float(accuracies[place]), float(errors[place]), float(weight))
        for place, weight in zip(order, weights / weights.sum(), strict=True)
    ]


class Blend:
    """The weighted sum of the best candidates' kernels."""

    def __init__(self, ranking: Sequence[Ranked], known: LabeledNodes, random: np.random.Generator) -> None:
        self.parts = [(np.float32(each.weight), each.candidate.rows()) for each in ranking if each.weight > 0]
        self.known = known
        # Rare classes come first, so that none is among the nodes left over.
        shuffled = random.permutation(len(known))
        turns = np.empty(len(known), int)
        by_class = shuffled[np.argsort(known.codes[shuffled], kind="stable")]
        turns[by_class] = np.arange(len(known)) - np.repeat(np.cumsum(known.counts) - known.counts, known.counts)
        self.used = by_class[np.sort(np.argsort(turns[by_class], kind="stable")[: _PART * _MAX_PARTS])]

    def _kernel(self, nodes: np.ndarray | slice, others: np.ndarray) -> np.ndarray:
        return np.asarray(sum(weight * likeness(rows[nodes], rows[others]) for weight, rows in self.parts))

    def scores(self, trainings: Sequence[np.ndarray], reporter: Reporter) -> Iterator[np.ndarray]:
        """For each mask of known nodes, every node's class scores from a fit to those alone."""
        nodes, size, count = self.known.nodes[self.used], len(self.parts[0][1]), len(self.known.names)
        targets, parts = self.known.only(self.used).indicators(), -(-len(nodes) // _PART)
        kernels = [self._kernel(nodes[part::parts], nodes[part::parts]) for part in range(parts)]

        def fitted(training: np.ndarray) -> np.ndarray:
            coefficients = np.zeros_like(targets)
            for part, kernel in enumerate(kernels):
                inside = training[self.used][part::parts]
                system = kernel[np.ix_(inside, inside)] + _PENALTY * np.eye(inside.sum(), dtype=np.float32)
                factor = linalg.cho_factor(system, overwrite_a=True, check_finite=False)
                coefficients[part::parts][inside] = linalg.cho_solve(factor, targets[part::parts][inside]) / parts
            return coefficients

        at_once, height = max(1, _MAX_SCORES_AT_ONCE // (size * count)), max(256, _BLOCK_ENTRIES // len(nodes))
        for first in range(0, len(trainings), at_once):
            coefficients = np.hstack([fitted(training) for training in trainings[first : first + at_once]])
            scores = np.empty((size, coefficients.shape[1]), np.float32)
            for start in range(0, size, height):
                reporter.step("Scoring the classes", start / size)
                scores[start : start + height] = self._kernel(slice(start, start + height), nodes) @ coefficients
            yield from map(np.ascontiguousarray, np.hsplit(scores, scores.shape[1] // count))
