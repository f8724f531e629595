"""`classify`: a class and a confidence for every node, from the classes of a few."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from gme_core.classification.candidates import Candidate, candidates
from gme_core.classification.clamped_softmax import clamped_softmax, drawn_start
from gme_core.classification.ensemble import class_probabilities
from gme_core.classification.label_leakage import leaking_columns
from gme_core.classification.labeled import LabeledNodes, check_classes, labels_by_node
from gme_core.classification.propagation import Links
from gme_core.classification.ridge import Ranked, ranked
from gme_core.data.attributes import raw_attributes, without_columns
from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.graph import Graph
from gme_core.runtime.cache import cached, cached_property, ensure_cache
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples, quoted
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.inputs import adjacency_of
from gme_core.samplers.spec import parse_spec

METHODS = ("best", "softmax")
_MIN_TO_CALIBRATE = 20


@dataclass(frozen=True, eq=False, repr=False)
class Classification:
    """The result of `classify`.

    Attributes
    ----------
    ids : ndarray of str
        The nodes, in the order of all rows.
    labels : ndarray
        Each node's class. Labelled nodes keep theirs.
    confidence : ndarray
        From 0 to 1, and 1 for the labelled nodes.
    ranking : DataFrame
        The samplers and dimensions that were tried, best first.
    sampler : str
        The spec in its first row.
    dim : int
        The dimension in its first row.
    notes : tuple of str
        What was assumed, merged or left out up to this step.
    unreached : ndarray of bool
        The nodes to which no path leads from a labelled one. Their class is a guess, with confidence 0. If there are
        any, `to_frame` ends with this column.

    Examples
    --------
    >>> list(gme.classify(gme.load("karate"), {"0": "a", "33": "b"}).to_frame())
    ['node', 'label', 'confidence']
    """

    ids: np.ndarray
    labels: np.ndarray
    confidence: np.ndarray
    sampler: str
    dim: int
    ranking: pd.DataFrame
    notes: tuple[str, ...]
    unreached: np.ndarray = field(default_factory=lambda: np.empty(0, bool))

    def __repr__(self) -> str:
        classes = f"{len(self.ids):,} nodes into {len(set(self.labels)):,} classes"
        return f"<Classification of {classes} by {self.sampler}; mean confidence {self.confidence.mean():.2f}>"

    def to_frame(self) -> pd.DataFrame:
        labels = pd.Series(self.labels).infer_objects()
        guessed = {"unreached": self.unreached} if self.unreached.any() else {}
        return node_frame(self.ids, {"label": labels, "confidence": self.confidence.round(4)} | guessed)


@ensure_cache()
def classify(
    data: Dataset,
    known: Any,
    sampler: str = "auto",
    *,
    method: str = "best",
    dim: int | Literal["auto"] = "auto",
    seed: int = 0,
    on_step: OnStep = None,
) -> Classification:
    """Predict a class for every node from the classes of a few.

    Parameters
    ----------
    data : Dataset
        The result of `load`.
    known : dict, Series or str
        From node ids to labels, or the name of a label column with blanks for the unlabelled nodes.
    sampler : str
        A spec string. "auto" chooses by cross-validation on the labelled nodes.
    method : {"best", "softmax"}
        "best" is an ensemble, whose confidence is a probability. "softmax" is the paper's method, whose confidence is
        the lead over the runner-up.
    dim : int or "auto"
        How many eigenvectors to use. "auto" chooses by cross-validation.
    seed : int
        Fixes every random choice.
    on_step : callable, optional
        Receives an object with `stage` and `fraction` as the work goes on. Raising from it stops the work.

    Returns
    -------
    Classification

    Examples
    --------
    >>> gme.classify(gme.load("karate"), {"0": "instructor", "33": "president"}).labels[[1, 32]].tolist()
    ['instructor', 'president']
    """
    if not isinstance(data, Dataset):
        raise InputError(f"classify() cannot take a {type(data).__name__}; pass the result of gme.load().")
    reporter = Reporter(on_step, list(data.notes))
    classifier = Classifier(data, sampler, method, dim, seed, reporter, known if isinstance(known, str) else None)
    given = LabeledNodes.of(labels_by_node(data, known, reporter))
    check_classes(given, reporter)
    return classifier.predict(given)


@dataclass
class Classifier:
    """Keeps the embeddings, so that one set of known nodes after another costs little.

    `predicted` is the title of the label column that the classes come from, if any.
    """

    data: Dataset
    sampler: str
    method: str
    dim: Any
    seed: int
    reporter: Reporter
    predicted: str | None = None
    _tried: dict[tuple[str, ...], list[Candidate]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        one_of(self.method, METHODS, "classification method")
        self.seed = checked_seed(self.seed)
        if not (isinstance(self.dim, str) and self.dim == "auto"):
            whole_number(self.dim, "The dimension", 1, ', or "auto"')

    def usable_data(self, known: LabeledNodes) -> Dataset:
        """The data without the attributes that would give the classes away."""
        if not (leaks := leaking_columns(self.data, self.predicted, known)):
            return self.data
        assert isinstance(self.data, Graph)
        self.reporter.note(f"Not used as an attribute, since it is what is being predicted: {examples(leaks)}.")
        return without_columns(self.data, set(leaks))

    def _candidates(self, known: LabeledNodes) -> list[Candidate]:
        if (leaks := tuple(leaking_columns(self.data, self.predicted, known))) not in self._tried:
            is_open = self.sampler is None or str(self.sampler).strip().lower() == "auto"
            spec, dim = None if is_open else self.sampler, None if self.dim == "auto" else self.dim
            found = candidates(self.usable_data(known), spec, dim, self.reporter, plain=self.method == "softmax")
            if dim and found[0].dim < dim:
                self.reporter.note(
                    f"The dimension was lowered from {dim:,} to {found[0].dim:,}, all that the nodes have."
                )
            self._tried[leaks] = found
        return self._tried[leaks]

    @cached_property
    def _links(self) -> Links:
        if isinstance(self.data, Graph):
            return Links(self.data.adjacency)
        values = parse_spec(advised_spec("walk", self.data), self.data.kind, Reporter())[1]
        return Links(adjacency_of(self.data, values, self.reporter))

    @property
    def key(self) -> tuple[object, ...]:
        return self.data.digest, self.sampler, self.method, self.dim, self.seed, self.predicted

    def cached_prediction(self, known: LabeledNodes) -> Classification:
        key = ("classes", self.key, known.nodes.tobytes(), known.codes.tobytes(), *known.names)
        return cached(key, lambda: self.predict(known))

    def predict(self, known: LabeledNodes) -> Classification:
        size, count = len(self.data), len(known.names)
        reporter, random = Reporter(self.reporter.on_step), np.random.default_rng(self.seed)
        require_memory(40 * size * count, f"Scoring {count:,} classes for {size:,} nodes", "merge rare classes")
        ranking = ranked(self._candidates(known), known, random, reporter)
        if self.method == "softmax":
            ranking = [Ranked(each.candidate, each.accuracy, each.error, float(each is ranking[0])) for each in ranking]
        wider = [each.candidate.view.data for each in ranking if each.weight > 0 and each.candidate.view.beyond_edges]
        attributes = raw_attributes(wider[0]) if wider else None
        lost = self._links.unreached(known, None if attributes is None else attributes[0])
        if self.method == "softmax":
            codes, confidence = self._by_softmax(ranking[0].candidate, known, lost, reporter)
        else:
            shares = class_probabilities(ranking, self._links, known, random, reporter)
            codes, confidence = shares.argmax(axis=1), shares.max(axis=1).astype(float)
            if known.testable.sum() < _MIN_TO_CALIBRATE:
                reporter.note("With so few known nodes, the ranking and the confidences are only rough.")
        self._mark_unreached(codes, confidence, known, lost, reporter)
        codes[known.nodes], confidence[known.nodes] = known.codes, 1
        if len(known) == size:
            reporter.note("Every node already has a label, so there was nothing to predict; evaluate tests the method.")
        top = ranking[0].candidate
        notes = dict.fromkeys([*self.reporter.notes, *top.view.notes, *reporter.notes])
        return Classification(
            self.data.ids, known.names[codes], confidence, top.view.spec, top.dim, _table(ranking), tuple(notes), lost
        )

    def _by_softmax(
        self, chosen: Candidate, known: LabeledNodes, lost: np.ndarray, reporter: Reporter
    ) -> tuple[np.ndarray, np.ndarray]:
        vectors = np.zeros((len(self.data), chosen.dim), np.float32)
        vectors[chosen.view.nodes] = chosen.eigensystem.vectors[:, : chosen.dim]
        moving = np.flatnonzero(~lost) if isinstance(self.data, Graph) else np.arange(len(lost))
        return clamped_softmax(vectors, drawn_start(chosen.view, known), np.setdiff1d(moving, known.nodes), reporter)

    def _mark_unreached(
        self, codes: np.ndarray, sure: np.ndarray, known: LabeledNodes, lost: np.ndarray, reporter: Reporter
    ) -> None:
        if not lost.any():
            return
        sure[lost] = 0
        who = f"{counted(int(lost.sum()), 'node')} ({examples(self.data.ids[lost])})"
        if isinstance(self.data, Graph):
            codes[lost] = commonest = known.counts.argmax()
            reporter.note(
                f"No path leads from a known node to {who}. They are marked as unreached, and get the commonest class, "
                f"{quoted(known.names[commonest])}, as a guess with confidence 0; label one node in each of their "
                "components."
            )
        else:
            reporter.note(
                f"No chain of near neighbours leads from a known point to {who}. They are marked as unreached, and "
                "their class is a guess with confidence 0."
            )


def _table(ranking: list[Ranked]) -> pd.DataFrame:
    rows = [
        (each.candidate.view.spec, each.candidate.balanced, each.candidate.dim, each.accuracy, each.error, each.weight)
        for each in ranking
    ]
    return pd.DataFrame(rows, columns=["sampler", "balanced", "dim", "accuracy", "error", "weight"])
