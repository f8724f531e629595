"""Texts as vectors by the words that they share: TF-IDF, condensed by latent semantic analysis."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from gme_core.data.components import leading_components, loadings_of
from gme_core.io.reading import Reading
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted

# Thai, Japanese and Chinese put no spaces between words, so pairs of letters stand in for them.
_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_VOWEL_SIGNS = "\u0900-\u0963\u0966-\u0dff"  # of India's scripts, which \w leaves out
_WORD = re.compile(rf"(?=([{_UNSPACED}]{{2}}))|((?:[^\W_{_UNSPACED}]|[{_VOWEL_SIGNS}]){{2,}})")
_UNSPACED_LETTER = re.compile(f"[{_UNSPACED}]")
_CONTRACTION = re.compile(r"\b\w+n['’]t\b|['’](?:ll|re|ve)\b")
_MAX_WORDS, _MAX_COMPONENTS = 50_000, 100


def word_count(text: str) -> int:
    return len(text.split()) + len(_UNSPACED_LETTER.findall(text)) // 2


def word_weights(texts: Sequence[str], reading: Reading) -> tuple[sparse.csr_array, list[str], np.ndarray]:
    """TF-IDF, its words and their IDF. It has no columns if the texts have none but the commonest."""
    reading.step("Weighing the words")
    vectorizer = _vectorizer(max_features=_MAX_WORDS)
    try:
        weights = sparse.csr_array(vectorizer.fit_transform(texts))
    except ValueError:
        return sparse.csr_array((len(texts), 0)), [], np.empty(0)
    return weights, vectorizer.get_feature_names_out().tolist(), vectorizer.idf_


def word_frequencies(texts: Sequence[str], words: Sequence[str]) -> sparse.csr_array:
    """The same without the IDF, for known words."""
    return sparse.csr_array(_vectorizer(vocabulary=words, use_idf=False).fit_transform(texts))


def _vectorizer(**options: Any) -> Any:
    from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS, TfidfVectorizer

    def words(text: str) -> list[str]:
        plain = _CONTRACTION.sub(" ", unicodedata.normalize("NFKC", text).casefold())
        found = (pair or word for pair, word in _WORD.findall(plain))
        return [word for word in found if word not in ENGLISH_STOP_WORDS]

    return TfidfVectorizer(analyzer=words, sublinear_tf=True, **options)


def word_vectors(weights: sparse.csr_array, reading: Reading) -> tuple[np.ndarray, np.ndarray]:
    """The texts' vectors, and the words' loadings."""
    if weights.nnz == 0:
        raise InputError("The texts have no words but the commonest; bring longer ones, or use --text-model.")
    shared = weights[:, (is_shared := np.bincount(weights.indices) > 1)]
    if shared.nnz == 0:
        raise InputError("No two texts have a telling word in common; bring more of them, or use --text-model.")
    vectors = leading_components(shared, min(_MAX_COMPONENTS, max(weights.shape[0] // 5, 10)), center=False)
    loadings = np.zeros((weights.shape[1], vectors.shape[1]), np.float32)
    loadings[is_shared] = loadings_of(shared, vectors)
    reading.note(
        f"Texts are near when they share rare words: TF-IDF of {counted(weights.shape[1], 'word')}, condensed to "
        f"{counted(vectors.shape[1], 'component')} and compared by cosine. --text-model compares their meaning."
    )
    if (is_alone := np.linalg.norm(vectors, axis=1) < 1e-6).any():
        # At the origin they would be everyone's neighbour, and one another's twin.
        vectors[is_alone] = np.random.default_rng(0).standard_normal((is_alone.sum(), vectors.shape[1]))
        reading.note(f"Placed at random, for sharing too few words with others: {counted(is_alone.sum(), 'text')}.")
    return vectors, loadings
