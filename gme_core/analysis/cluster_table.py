"""What each cluster is: its size, its cohesion, its most central members and its commonest labels."""

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.inspection import centrality
from gme_core.clustering.scores import forms_groups
from gme_core.data.attributes import Attributes, node_attributes
from gme_core.samplers.view import View

_MAX_LISTED = 3
_MAX_LABEL_COLUMNS = 4
_MIN_EXCESS = 1.5


def cluster_table(analysis: Analysis, with_stability: bool = False) -> pd.DataFrame:
    """One row a cluster. `q` is q(S,S), `central` a list of names, and `labels` is {column: {label: share}}.

    With node attributes, `attributes` lists those that mark the cluster.
    """
    found, known = analysis.clusters, analysis.view.labels
    titles = [title for title in known if title != "name" and forms_groups(known[title])][:_MAX_LABEL_COLUMNS]
    commonest = {title: _commonest(found.labels, known[title]) for title in titles}
    numbers = range(len(found.sizes))
    table = pd.DataFrame(
        {
            "cluster": numbers,
            "size": found.sizes,
            "q": np.bincount(found.labels, found._own_affinities),
            "central": central_names(analysis.view, found.labels, centrality_within(analysis)),
            "labels": [{title: commonest[title][number] for title in titles} for number in numbers],
        }
    )
    if with_stability:
        table.insert(2, "stability", analysis.stability.clusters)
    attributes = node_attributes(analysis.data)
    return table if attributes is None else table.assign(attributes=_marks(attributes, analysis))


def _marks(attributes: Attributes, analysis: Analysis) -> list[list[str]]:
    """Common inside and rare outside: by the share of members that have one, times the log of its excess."""
    labels, sizes = analysis.clusters.labels, analysis.clusters.sizes
    having = attributes.matrix[analysis.view.nodes].minimum(1)
    counts = sparse.coo_array(sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels))))) @ having)
    inside = counts.data / sizes[counts.row]
    excess = inside / having.mean(axis=0)[counts.col]
    order = np.lexsort((-inside * np.log(np.maximum(excess, 1)), counts.row))
    order = order[((counts.data >= 2) & (excess >= _MIN_EXCESS))[order]]
    groups = np.split(counts.col[order], np.searchsorted(counts.row[order], np.arange(1, len(sizes))))
    return [[attributes.in_words(attribute) for attribute in group[:_MAX_LISTED]] for group in groups]


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """`cluster_table` for reading: text in the cells, and a column "mostly …" for each column of labels."""
    worded = table.drop(columns="labels")
    for title in worded.columns.intersection(["central", "attributes"]):
        worded[title] = worded[title].map(", ".join)
    for title in table["labels"].iloc[0]:
        worded[f"mostly {title}"] = [
            ", ".join(f"{label} ({share:.0%})" for label, share in row[title].items()) for row in table["labels"]
        ]
    return worded


def central_names(view: View, labels: np.ndarray, centrality: np.ndarray) -> list[list[str]]:
    sizes = np.bincount(labels)
    ranked, starts = view.names[np.lexsort((-centrality, labels))], np.cumsum(sizes) - sizes
    return [ranked[start : start + min(size, _MAX_LISTED)].tolist() for start, size in zip(starts, sizes, strict=True)]


def centrality_within(analysis: Analysis) -> np.ndarray:
    """q(u,S), which a hub with its edges elsewhere lacks. Without probabilities, that would pick the outermost."""
    found = analysis.clusters
    if analysis.view.has_probabilities and not analysis.view.geometric and len(found.sizes) > 1:
        return found._own_affinities
    if not analysis.view.geometric and (degrees := centrality(analysis.view)) is not None:
        return degrees
    middles = pd.DataFrame(analysis.features).groupby(found.labels).transform("mean").to_numpy()
    return -np.linalg.norm(analysis.features - middles, axis=1)


def _commonest(clusters: np.ndarray, column: pd.Series) -> list[dict[str, float]]:
    """For each cluster, its commonest labels and the share of its members that has each."""
    codes, words = pd.factorize(column, sort=True)
    pairs, counts = np.unique((clusters.astype(np.int64) * len(words) + codes)[codes >= 0], return_counts=True)
    order, sizes, texts = np.argsort(-counts, kind="stable"), np.bincount(clusters), list(map(str, words))
    listed: list[dict[str, float]] = [{} for _ in sizes]
    for pair, count in zip(pairs[order].tolist(), counts[order].tolist(), strict=True):
        cluster, code = divmod(pair, len(texts))
        if len(listed[cluster]) < _MAX_LISTED:
            listed[cluster][texts[code]] = count / int(sizes[cluster])
    return listed
