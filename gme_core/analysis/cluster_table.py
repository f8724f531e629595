"""What each cluster is: its size, its cohesion, its most central members and its commonest labels."""

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.members import central_names
from gme_core.analysis.oddness import weight_between
from gme_core.analysis.profiles import TELLING, line_in_words
from gme_core.clustering.scores import forms_groups
from gme_core.data.attributes import Attributes, node_attributes

_MAX_LISTED, _MAX_TIES = 3, 1000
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
            "central": central_names(analysis.view, found.labels, analysis._centrality),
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


def in_words(analysis: Analysis, with_stability: bool, traits: int = 3) -> pd.DataFrame:
    """For reading: each cluster's name, and its telling traits or, where no cluster has any, its central members."""
    table = cluster_table(analysis, with_stability).filter(["cluster", "size", "stability", "central"])
    table.insert(1, "name", analysis.names)
    profiles = analysis.profiles[analysis.profiles["effect"].abs() >= TELLING].groupby("cluster").head(traits)
    if profiles.empty:
        return table.assign(central=table["central"].map(", ".join))
    lines = pd.Series(list(map(line_in_words, profiles.itertuples()))).groupby(profiles["cluster"].to_numpy())
    return table.drop(columns="central").assign(profile=lines.agg("; ".join)).fillna({"profile": ""})


def ties_between(analysis: Analysis) -> pd.DataFrame:
    """The heaviest ties between a graph's clusters. `share` is of all the weight at the lighter one's nodes."""
    between = weight_between(analysis.view, analysis.clusters.labels)
    pairs, volumes = sparse.triu(between, 1, format="coo"), abs(between).sum(axis=1) + abs(between.diagonal())
    table = pd.DataFrame({"first": pairs.row, "second": pairs.col, "weight": pairs.data})
    table["share"] = pairs.data / np.maximum(np.minimum(volumes[pairs.row], volumes[pairs.col]), 1e-300)
    return table.sort_values("weight", ascending=False, kind="stable", ignore_index=True)[:_MAX_TIES]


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
