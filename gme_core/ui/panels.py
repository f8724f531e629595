"""The panels that show results: the spectrum, the map, the clusters and the notes."""

from collections.abc import Iterable
from pathlib import PurePath

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.clustering.cluster import Clustering
from gme_core.clustering.scores import agreements
from gme_core.figures.charts import objective_chart, sizes_chart, spectrum_chart
from gme_core.figures.colouring import NO_SLOT, by_cluster, by_label, inherited_slots
from gme_core.figures.map import drawn_edges, map_figure
from gme_core.export.tables import delimited
from gme_core.maps.layout import Layout
from gme_core.phrases import counted
from gme_core.reuse import remembered
from gme_core.samplers.view import View
from gme_core.spectral.embedding import Spectrum, cut_warnings
from gme_core.ui.chart import chart, sweep_frames
from gme_core.ui.controls import Automatic
from gme_core.ui.text import literal

_MOST_PLAYED_NODES = 50_000


def spectrum_panel(view: View, spectrum: Spectrum, dim: int, setting: Automatic) -> None:
    balanced = " They are balanced, so that hubs do not dominate." if view.has_probabilities else ""
    st.header(
        "Spectrum",
        anchor=False,
        help=f"The largest eigenvalues of Q: one bar for each direction of structure.{balanced} "
        "k well-parted groups raise k − 1 bars above the rest.",
    )
    gap = spectrum.gap
    chart(
        spectrum_chart(spectrum.values[: spectrum.worth_showing], dim, gap),
        "spectrum",
        on_click=lambda x: setting.choose(int(x)),
    )
    verdict = f"**Clear gap after {gap.dim}.**" if gap.clear else "**No clear gap:** no dimension stands out."
    st.caption(f"{verdict} Keeping {counted(dim, 'dimension')}; click a bar to change that.")
    for warning in cut_warnings(spectrum.values, dim):
        st.caption(f":orange[:material/warning:] {warning}")


def steady_slots(scope: str, view: View, clustering: Clustering) -> np.ndarray:
    """Palette slots that let each cluster keep the colour that most of its nodes had a moment ago."""
    earlier_scope, earlier = st.session_state.get("node-slots", (None, ()))
    if earlier_scope != scope or len(earlier) != len(view.data):
        earlier = np.full(len(view.data), NO_SLOT)
    slots = inherited_slots(clustering.labels, earlier[view.nodes])
    earlier[view.nodes] = slots[clustering.labels]
    st.session_state["node-slots"] = (scope, earlier)
    return slots


def map_panel(view: View, layout: Layout, clustering: Clustering, slots: np.ndarray, column: str | None) -> None:
    colouring = by_cluster(clustering.labels, slots) if column is None else by_label(column, view.labels[column])
    edges, edge_count = remembered(("edges", view.key), lambda: drawn_edges(view))
    playable = column is None and len(view) <= _MOST_PLAYED_NODES
    chart(
        map_figure(view, layout, colouring, clustering.labels, edges),
        "map",
        zoomable=True,
        sweeps=sweep_frames(clustering._snapshots, slots) if playable else None,
    )
    thinned = f" A random {len(edges):,} of the {edge_count:,} edges are drawn." if len(edges) < edge_count else ""
    st.caption(f"Scroll to zoom, drag to move, double-click to see everything.{thinned}")


def cluster_panel(view: View, layout: Layout, clustering: Clustering, column: str | None) -> None:
    st.header(
        "Clusters",
        anchor=False,
        help="Found by the softmax iteration, which moves each node towards the cluster that it is drawn with most.",
    )
    with st.container(horizontal=True, gap="medium"):
        st.metric("Found", len(clustering.sizes), width="content")
        scale = "0 is chance and 1 the most" if view.has_probabilities else "This sampler gives it no upper limit"
        st.metric(
            "Modularity",
            f"{clustering.modularity:z.3f}" if view.has_probabilities else f"{clustering.modularity:z.3g}",
            help=f"How much more the pairs within clusters count than chance. {scale}. "
            "Compare it within one sampler only.",
            width="content",
        )
        scores = agreements(clustering.labels, view.labels)
        if (title := column if column in scores else next(iter(scores), None)) is not None:
            st.metric(
                "Agreement",
                f"{scores[title]:z.2f}",
                help=f"With the label “{literal(title)}”, by the adjusted Rand index: "
                "1 is the same groups, 0 is chance.",
                width="content",
            )
    st.caption("The softmax objective, which rises with every sweep over the nodes:")
    chart(objective_chart(clustering._snapshots[0], clustering.objective), "objective", follows_sweeps=True)

    def results() -> bytes:
        return delimited(pd.concat([clustering.to_frame(), layout.to_frame()[["x", "y"]]], axis=1))

    st.download_button(
        "Download the clusters",
        results,
        f"{PurePath(view.data.name).stem}-clusters.csv",
        "text/csv",
        key="download",
        help="A CSV file with each node's id, its cluster, how firmly it belongs there, and its place on the map.",
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
    )


def sizes_panel(clustering: Clustering, slots: np.ndarray) -> None:
    st.header("Cluster sizes", anchor=False)
    chart(sizes_chart(clustering.sizes, slots), "sizes")


def notes_panel(notes: Iterable[str]) -> None:
    if lines := [f"- {literal(note)}" for note in dict.fromkeys(notes)]:
        st.header("Notes", anchor=False, help="What was assumed, merged or left out on the way.")
        st.caption("\n".join(lines))
