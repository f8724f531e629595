"""Explore's panels about the clusters: their scores, their sizes and the table of what each one is."""

from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.cluster_table import cluster_table, in_words
from gme_core.clustering.resampling import LEFT_OUT
from gme_core.clustering.scores import agreements, normalized_bound
from gme_core.figures.charts import objective_chart, sizes_chart
from gme_core.runtime.phrases import counted
from gme_core.ui.chart import chart
from gme_core.ui.controls.analysis_controls import MAX_CLUSTERS
from gme_core.ui.controls.map_style import CLUSTERS, MapStyle
from gme_core.ui.state.appearance import Appearance
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal

_ROW_HEIGHT, _ROWS_IN_VIEW = 28, 8
_FOUND_BY = {
    "softmax": "Found by the softmax iteration, which moves each node towards the cluster that it is drawn with most.",
    "unfold": "Found by fast unfolding, which moves nodes and then whole groups for as long as the modularity rises.",
    "normalized": "Found by moving nodes between exactly K clusters for as long as the normalized modularity rises.",
}


def cluster_panel(analysis: Analysis, style: MapStyle) -> None:
    clustering = analysis.clusters
    st.header(counted(len(clustering.sizes), "cluster"), anchor=False, help=_FOUND_BY[clustering.method])
    _scores(analysis, style)
    if analysis.plan.count == 1:
        return
    if clustering.method == "softmax":
        st.caption("The softmax objective rises with every iteration:")
        chart(objective_chart(clustering._snapshots[0], clustering.objective), "objective", follows_player=True)
    elif clustering.method == "normalized":
        _beside_its_bound(analysis)
    else:
        st.caption("Found by unfolding, which merges and splits groups while the modularity rises.")


def _scores(analysis: Analysis, style: MapStyle) -> None:
    view, clustering = analysis.view, analysis.clusters
    scores = agreements(clustering.labels, view.labels)
    title = style.label if style.label in scores else max(scores, key=scores.__getitem__, default=None)
    with st.container(horizontal=True):
        digits = "z.3f" if view.has_probabilities else "z.3g"
        scale = "1 is the most" if view.has_probabilities else "Here it is in the data's own units"
        st.metric(
            "Modularity",
            format(clustering.modularity, digits),
            help=f"How much more the pairs within clusters count than chance. {scale}. "
            "Compare it within one sampler only.",
            width="content",
        )
        st.metric(
            "By chance",
            format(analysis.chance_modularity, digits),
            help="The modularity that the same search reaches on like data without groups. On a point cloud it is "
            "high, as any cloud can be cut into patches, so there the verdict goes by the gaps between the groups.",
            width="content",
        )
        if title is not None:
            st.metric(
                f"Match with {literal(title if len(title) < 12 else title[:10] + '…')}",
                f"{scores[title]:z.2f}",
                help=f"The adjusted Rand index with the label “{literal(title)}”: 1 is the same groups, 0 is chance.",
                width="content",
            )


def _beside_its_bound(analysis: Analysis) -> None:
    count, reached = len(analysis.clusters.sizes), analysis.clusters._normalized
    bound = normalized_bound(analysis.view, count, analysis.reporter())
    with st.container(horizontal=True, gap="medium"):
        help = "Each cluster's part of the modularity, q(S,S), divided by its size, and these added up."
        help += " It favours small, tight clusters, and may leave the other nodes in one large one."
        st.metric("Normalized modularity", f"{reached:z.3g}", help=help, width="content")
        help = "The sum of the K largest eigenvalues of Q itself, not balanced."
        st.metric("Its bound", f"{bound:z.3g}", help=help, width="content")
    if count > 1 and reached > 0 and bound > 0:
        st.caption(
            f"**{reached / bound:.0%} of the bound.** No way of making {count:,} clusters can pass the bound, and "
            "often none reaches it, so the rest is the most that any method could still gain."
        )


def sizes_panel(analysis: Analysis, look: Appearance, style: MapStyle) -> None:
    sizes = analysis.clusters.sizes
    st.header("Cluster sizes", anchor=False)
    # The same colour must not stand for a label on the map and for a cluster here.
    palette_indices = look.palette_indices if style.color == CLUSTERS else np.full(len(look.palette_indices), -1)
    chart(sizes_chart(sizes[:MAX_CLUSTERS], palette_indices[:MAX_CLUSTERS]), "sizes")
    if len(sizes) > MAX_CLUSTERS:
        st.caption(f"The {MAX_CLUSTERS} largest of {len(sizes):,}.")


def table_panel(analysis: Analysis, selection: Selection) -> None:
    view, labels = analysis.view, analysis.clusters.labels
    table = in_words(cluster_table(analysis, with_stability=True))
    key = f"{selection.key}/clusters/{hash(labels.tobytes())}"

    def picked() -> None:
        if cells := st.session_state[key].selection.cells:
            selection.choose(view.nodes[labels == cells[0][0]])

    column = st.column_config
    headings: dict[str, Any] = {
        "cluster": column.NumberColumn("Cluster"),
        "size": column.NumberColumn("Nodes", format="localized"),
        "stability": column.ProgressColumn("Stability", format="%.2f", min_value=0, max_value=1, width=110),
        "q": column.NumberColumn("q(S,S)", format="%.3g"),
        "central": column.TextColumn("Most central"),
        "attributes": column.TextColumn("Marked by", help="Attributes that are far commoner here than elsewhere."),
    }
    headings |= {title: column.TextColumn("M" + title[1:]) for title in table.columns if title not in headings}
    st.header("What each cluster is", anchor=False)
    left_out = "edges" if view.data.kind == "graph" else "points"
    st.caption(
        f"Stability is how much of a cluster comes back without a random {LEFT_OUT:.0%} of the {left_out}, and q(S,S) "
        "is its part of the modularity. Click a row to select its nodes."
    )
    st.dataframe(
        table,
        key=key,
        on_select=picked,
        selection_mode="single-cell",
        column_config=headings,
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(table), _ROWS_IN_VIEW) + 38,
    )
