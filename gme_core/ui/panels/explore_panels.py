"""The details under Explore's map. Each is computed only while its fold is open."""

from collections.abc import Iterable, Sized
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.cluster_table import in_words, ties_between
from gme_core.analysis.inspection import pooled_q
from gme_core.evidence.rule import LEFT_OUT
from gme_core.figures.charts import objective_chart, q_heat_map
from gme_core.runtime.cache import cached
from gme_core.ui.chart import chart, load_plotly
from gme_core.ui.shell import page_part
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import in_app_words

_ROW_HEIGHT, _ROWS_IN_VIEW = 28, 8
_FOUND_BY = {
    "softmax": "Found by the softmax iteration, which moves each node towards the cluster that it is drawn with most.",
    "unfold": "Found by fast unfolding, which moves nodes and then whole groups for as long as the modularity rises.",
    "normalized": "Found by moving nodes between exactly K clusters for as long as the normalized modularity rises.",
    "kept": "These are the clusters as you have kept or edited them.",
}


@page_part
def clusters_panel(analysis: Analysis, selection: Selection) -> None:
    fold = st.expander("What each cluster is", key="clusters-fold", on_change="rerun", icon=":material/table_rows:")
    if not fold.open:
        return
    with fold:
        clusters = analysis.clusters
        _cluster_table(analysis, selection)
        if analysis.data.kind == "graph" and len(ties := ties_between(analysis)):
            st.caption("The weight of the edges between clusters, heaviest first, and its share of the smaller one's.")
            shown = ties.assign(**{end: np.array(analysis.names)[ties[end]] for end in ("first", "second")})
            titles: Any = {
                "first": "This cluster",
                "second": "and this",
                "weight": "Weight",
                "share": st.column_config.NumberColumn("Share", format="percent"),
            }
            st.dataframe(shown, hide_index=True, row_height=_ROW_HEIGHT, height=_height(shown), column_config=titles)
        has_chart = clusters.method == "softmax" and analysis.plan.count > 1
        st.caption(_FOUND_BY[clusters.method] + (" Its objective rises with every iteration:" if has_chart else ""))
        if has_chart:
            load_plotly("objective")
            chart(objective_chart(clusters._snapshots[0], clusters.objective), "objective", follows_player=True)


def _cluster_table(analysis: Analysis, selection: Selection) -> None:
    view, labels = analysis.view, analysis.clusters.labels
    table = in_words(analysis, with_stability=True)
    key = f"{selection.key}/clusters/{hash(labels.tobytes())}"

    def picked() -> None:
        if cells := st.session_state[key].selection.cells:
            selection.choose(view.nodes[labels == cells[0][0]])
            st.rerun()  # the selection's own panel is outside this fragment

    column = st.column_config
    headings: dict[str, Any] = {
        "cluster": column.NumberColumn("Cluster"),
        "name": column.TextColumn("Name"),
        "size": column.NumberColumn("Nodes", format="localized"),
        "stability": column.ProgressColumn("Stability", format="%.2f", min_value=0, max_value=1, width=110),
        "central": column.TextColumn("Most central"),
        "profile": column.TextColumn("What sets it apart from the rest"),
    }
    left_out = "edges" if view.data.kind == "graph" else "points"
    st.caption(
        f"Stability is how much of a cluster comes back without a random {LEFT_OUT[view.data.kind]:.0%} of the "
        f"{left_out}. Click a row to select its nodes."
    )
    st.dataframe(
        table,
        key=key,
        on_select=picked,
        selection_mode="single-cell",
        column_config=headings,
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=_height(table),
    )


def _height(rows: Sized) -> int:
    return _ROW_HEIGHT * min(len(rows), _ROWS_IN_VIEW) + 38


@page_part
def matrix_panel(analysis: Analysis) -> None:
    fold = st.expander(
        "The matrix Q, ordered by cluster", key="matrix-fold", on_change="rerun", icon=":material/grid_on:"
    )
    if not fold.open:
        return
    with fold:
        analysis.reporter().step("Drawing the matrix Q")
        key = ("pooled", analysis.eigensystem.key, analysis.dim, analysis.clusters.labels.tobytes())
        pooled = cached(key, lambda: pooled_q(analysis))
        load_plotly("matrix")
        chart(q_heat_map(pooled, analysis.clusters.sizes), "matrix")
        per_cell = round(len(analysis.view) / len(pooled.ends))
        pooling = f" A cell is the mean over blocks of about {per_cell:,} nodes." if per_cell > 1 else ""
        st.caption(
            "Each node has a row and a column. Blue pairs are drawn together more often than by chance, so good "
            f"clusters are blue squares on the diagonal.{pooling}"
        )


def notes_panel(notes: Iterable[str]) -> None:
    if lines := [f"- {in_app_words(note)}" for note in dict.fromkeys(notes)]:
        st.header("Notes", anchor=False, help="What was assumed, merged or left out on the way.")
        st.caption("\n".join(lines))
