"""Names that tell clusters apart: by the labels or words that are theirs, their profiles, or their members."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.members import central_names
from gme_core.analysis.profiles import TELLING, profiles_of
from gme_core.analysis.traits import traits_of
from gme_core.data.attributes import node_attributes
from gme_core.data.dataset import Dataset
from gme_core.evidence.divisions import strays_in_words
from gme_core.runtime.cache import cached
from gme_core.samplers.view import View

_MOST, _SOME = 0.6, 0.33  # of a cluster's members, whom its name must fit: without and with an ellipsis
_NEARLY_ALL, _FEW, _LEAST_BY_LUCK = 0.8, 0.15, 4
_MAX_TERMS, _MAX_LENGTH = 3, 30
_COST_OF_A_TERM = 0.08
_MAX_NAMES_TO_SPLIT, _MAX_DESCRIBED = 100_000, 500
_WORD = re.compile(r"[^\W\d_]{3,}")
_SAYS_NOTHING_ALONE = re.compile(r"[-+.,\d]+|.|true|false|yes|no", re.IGNORECASE)
_JOINT = re.compile(r",? (?:and|&) |, ")
_FILLERS = frozenset({"and", "the", "with", "without", "for", "from", "all", "not", "only", "other", "added"})
_FILLERS |= {"does", "did", "got", "just", "like", "able"}


@dataclass(frozen=True, eq=False)
class _Terms:
    """The values of one label column, the words of the names, or the attributes. `having` is nodes × terms."""

    texts: list[str]
    having: sparse.csr_array
    is_label: bool = False

    @property
    def weight(self) -> float:
        return 1 if self.is_label else 0.85


@dataclass(frozen=True, eq=False)
class _Offer:
    """A name for a cluster. If other clusters may have it too, `holders` says which members have it."""

    text: str
    score: float
    is_label: bool
    holders: np.ndarray | None = None


def cluster_names(view: View, labels: np.ndarray, centrality: np.ndarray, strays: int | None = None) -> list[str]:
    """All different. A term names a cluster only if most nodes that have it are inside, so it names one at most."""
    sizes = np.bincount(labels)
    if len(sizes) == 1:
        return ["All together"]
    own: dict[int, _Offer] = {}
    shared: dict[int, _Offer] = {}
    data = view.as_read
    for terms in cached(("terms", data.digest), lambda: list(_terms_of(data))):
        for cluster, offer in _offers(terms, view.nodes, labels):
            best = shared if offer.holders is not None else own
            best[cluster] = max(best.get(cluster, offer), offer, key=lambda each: each.score)
    # The members that a name mentions must have the label that it mentions.
    fits = np.ones(len(labels), bool)
    for cluster, offer in shared.items():
        fits[labels == cluster] = offer.holders
    central = central_names(view, labels, np.where(fits, centrality, -np.inf))
    described = _from_profiles(profiles_of(data, view.nodes, labels))
    noun = "node" if view.data.kind == "graph" else "point"
    names = [
        _name(noun, own.get(cluster), shared.get(cluster), members, described.get(cluster))
        for cluster, members in enumerate(central)
    ]
    if strays is not None:
        names[strays] = strays_in_words(view.data.kind).capitalize()
    repeats = Counter(names)
    return [name if repeats[name] == 1 else f"{name} ({cluster})" for cluster, name in enumerate(names)]


def _from_profiles(profiles: pd.DataFrame) -> dict[int, str]:
    """As in "high Income, no Kidhome" or "card, arrive, delivery". A name grows until it is unlike the earlier ones."""
    is_term = profiles["kind"] == "term"
    is_telling = np.where(is_term, profiles["effect"] >= TELLING / 2, profiles["effect"].abs() >= TELLING)
    names: dict[int, str] = {}
    usable = profiles[is_telling & (profiles["kind"] != "category") & ~(is_term & profiles["column"].isin(_FILLERS))]
    for cluster, group in usable.groupby("cluster").head(3 * _MAX_TERMS).groupby("cluster"):
        lines: list[Any] = []
        for line in group.itertuples():
            if not any(_are_one_word(str(line.column), earlier.column) for earlier in lines):
                lines.append(line)
        words = list(map(_trait_in_words, lines))
        # A word far weaker than the first fits too few of the members.
        strong = sum(abs(line.effect) >= abs(lines[0].effect) / 4 for line in lines)
        count = min(strong, _MAX_TERMS if lines[0].kind == "term" else 2)
        while count < len(words) and any({*name.split(", ")} >= {*words[:count]} for name in names.values()):
            count += 1
        names[int(str(cluster))] = ", ".join(words[:count])
    return names


def _are_one_word(one: str, other: str) -> bool:
    """As "currency" and "currencies" are, or "protein" and "protein_g"."""
    shorter, longer = sorted((one, other), key=len)
    return (
        shorter.isalpha() and shorter.islower() and len(shorter) > 3 and longer.startswith(shorter[:4] + shorter[4:-2])
    )


def _trait_in_words(line: Any) -> str:
    if line.kind == "term":
        return str(line.column)
    is_absent = 0 <= line.inside < 0.05 * line.outside
    return f"{'high' if line.effect > 0 else 'no' if is_absent else 'low'} {line.column}"


def _name(noun: str, own: _Offer | None, shared: _Offer | None, members: list[str], described: str | None) -> str:
    if own is not None:
        # A word such as "fresh" says little until one knows that it is about pork.
        needs_context = shared is not None and not own.is_label and shared.text not in own.text
        if shared is None or not needs_context:
            return own.text
        is_short = len(shared.text + own.text) <= _MAX_LENGTH
        return f"{shared.text if is_short else _first_part(shared.text)}: {own.text}"
    context, telling = shared.text if shared else "", [name for name in members if not _is_code(name)]
    if described and not (telling and _is_anonymous(described)):
        return f"{context}: {described}" if shared and (shared.score > _MOST or _is_anonymous(described)) else described
    telling = telling or [f"{noun} {members[0]}"]
    joint = " & " if any("," in name for name in telling) else ", "
    listed = joint.join(telling[: 1 + (len(context) + len("".join(telling[:2])) <= _MAX_LENGTH - 5)])
    return f"{context}: {listed}" if context else f"near {listed}"


def _listed(texts: list[str]) -> str:
    """In full if that fits, or else as in "Eastern and Southern Africa" or "Fruits…, Sweets"."""
    if len(texts) == 1 or len(", ".join(texts)) <= _MAX_LENGTH:
        return ", ".join(texts)
    firsts, _, rests = zip(*(text.partition(" ") for text in texts), strict=True)
    if len(set(rests)) == 1 and _WORD.fullmatch(rests[0]):
        return f"{', '.join(firsts[:-1])} and {texts[-1]}"
    parts = [_first_part(text) for text in texts]
    return ", ".join(parts if len(set(parts)) == len(parts) else texts)


def _first_part(text: str) -> str:
    first, *others = _JOINT.split(text)
    return f"{first}…" if others and first else text


def _is_anonymous(described: str) -> bool:
    """Whether it names a numbered dimension of an embedding, which says less than the members do."""
    return bool(re.match(r"(high|low|no) (column |[a-z]{1,3}_?)?\d+(,|$)", described, re.IGNORECASE))


def _is_code(name: str) -> bool:
    return bool(re.fullmatch(r"[-+.\d]+|[A-Z\d_-]{12,}|(?=.*\d{3})[A-Za-z\d_-]+", name))


def _offers(terms: _Terms, rows: np.ndarray, labels: np.ndarray) -> Iterator[tuple[int, _Offer]]:
    having, sizes = terms.having[rows], np.bincount(labels)
    members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
    counts, totals = sparse.csr_array(members @ having), having.sum(axis=0)

    def having_of(cluster: int, some: np.ndarray) -> np.ndarray:
        return np.asarray(having[members.indices[slice(*members.indptr[cluster : cluster + 2])]][:, some].toarray() > 0)

    for cluster, size in enumerate(sizes[:_MAX_DESCRIBED].tolist()):
        own = slice(*counts.indptr[cluster : cluster + 2])
        present, count = counts.indices[own], counts.data[own]
        inside, owned = count / size, count / totals[present]
        stands_out = inside >= 1.5 * (totals[present] - count) / (len(labels) - size)
        if (common := stands_out & (inside > 0.5)).any():
            best = int(np.where(common, inside * np.sqrt(owned), 0).argmax())
            score = terms.weight * inside[best] * np.sqrt(owned[best])
            yield (
                cluster,
                _Offer(terms.texts[present[best]], score, terms.is_label, having_of(cluster, present[[best]])[:, 0]),
            )
        candidates = np.flatnonzero(stands_out & (owned > 0.5) & (count >= 2) & (inside >= 0.08))
        if inside[candidates].sum() < (_FEW if terms.is_label and common.any() else _SOME):
            continue
        candidates = candidates[np.argsort(-(inside * owned)[candidates], kind="stable")][:12]
        has = having_of(cluster, present[candidates])
        texts, covered, purity = list[str](), np.zeros(size, bool), 0.0
        for candidate, column in zip(candidates, has.T, strict=True):
            text, gain = terms.texts[present[candidate]], (column & ~covered).mean()
            if gain >= 0.08 and (not texts or len(_listed([*texts, text])) <= _MAX_LENGTH):
                texts.append(text)
                covered, purity = covered | column, purity + gain * owned[candidate]
            if covered.mean() >= _MOST or len(texts) == _MAX_TERMS:
                break
        # A minority that is all its own tells it from the other clusters with its commonest label.
        if terms.is_label and _FEW <= covered.mean() < _SOME and common.any():
            covered |= having_of(cluster, present[[best]])[:, 0]
            texts.insert(0, terms.texts[present[best]])
            if covered.mean() < _NEARLY_ALL:
                continue
        # A few scattered words, such as first names, may gather in a cluster by luck.
        may_be_partial = terms.is_label or (len(texts) == 1 and covered.sum() > _LEAST_BY_LUCK)
        if covered.mean() >= (_SOME if may_be_partial else _MOST):
            score = terms.weight * purity - _COST_OF_A_TERM * (len(texts) - 1)
            listed = _listed(texts)
            is_partial = covered.mean() < _MOST and not listed.endswith("…")
            yield cluster, _Offer(f"{listed}, …" if is_partial else listed, score, terms.is_label)


def _terms_of(data: Dataset) -> Iterator[_Terms]:
    size = len(data)
    for traits in traits_of(data):
        if traits.values is not None:
            title = traits.columns[0]
            texts = [f"{title} {text}" if _SAYS_NOTHING_ALONE.fullmatch(text) else text for text in traits.values]
            yield _Terms(texts, sparse.csr_array(traits.matrix), is_label=True)
    # The names of texts are their beginnings, and their profiles have all their words.
    if size <= _MAX_NAMES_TO_SPLIT and getattr(data, "sources", None) is None:
        words = pd.Series(data.names).map(_WORD.findall).explode().dropna()
        words = words[~words.str.lower().isin(_FILLERS)] if len(words) else words
        if len(words) > size:
            codes = pd.factorize(words.str.lower())[0]
            having = sparse.csr_array((np.ones(len(words)), (words.index, codes)), (size, codes.max() + 1))
            yield _Terms(words.groupby(codes).first().tolist(), having.minimum(1))
    if (attributes := node_attributes(data)) is not None:
        texts = [attributes.in_words(attribute) for attribute in range(attributes.matrix.shape[1])]
        telling = np.flatnonzero([bool(_WORD.search(text)) for text in texts])
        having = sparse.csr_array((attributes.matrix[:, telling] > 0).astype(float))
        yield _Terms([texts[position] for position in telling], having)
