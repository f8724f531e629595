"""The Compare page's panels side by side, and what lies under them."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.analysis.settings import PREPARING
from gme_core.analysis.workspaces import link_of
from gme_core.export.tables import csv
from gme_core.figures.comparisons import flow_chart, spectra_chart
from gme_core.runtime.progress import Reporter
from gme_core.ui.buttons import save_button
from gme_core.ui.chart import chart
from gme_core.ui.panels.selection_panel import node_table
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.appearance import appearance_link
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal
from gme_core.ui.viewer import map_pane, pane
from gme_core.viewer.appearance import Appearance
from gme_core.viewer.dashboard import map_id_of
from gme_core.viewer.frame import Look
from gme_core.viewer.page import PRIVACY, saved_page

_HEADINGS = {
    "view": "Panel",
    "dim": "Dimension",
    "clear_gap": "Clear gap",
    "clusters": "Clusters",
    "first": "This panel",
    "second": "and this",
    "adjusted_rand": "Same clusters",
    "neighbor_overlap": "Same neighbours",
    "clusters of": "Clusters of",
    "value": "Value",
    "modularity": "Modularity",
    "stability": "Stability",
    "stable": "On a plateau",
}


@dataclass(frozen=True, eq=False)
class ComparedAnalysis:
    letter: str
    name: str
    analysis: Analysis
    appearance: Appearance


def draw_panes(letter: str, has_legend: bool) -> None:
    map_id = map_id_of(letter)
    pane("verdict", map_id, f"verdict-{letter}")
    map_pane(map_id, 31, f"panel-{letter}", legend=has_legend, isPanel=True)
    pane("spectrum", map_id, f"spectrum-{letter}", height=64, isPanel=True)


def explore_button(
    label: str, key: str, active: ActiveData, analysis: Analysis, appearance: Appearance | None = None
) -> None:
    """Explore then shows this analysis, of the data and the preparation that all pages share."""
    if st.button(label, key, type="tertiary", icon=":material/scatter_plot:"):
        # Edited groups would otherwise stay on show. Another K sets them aside, with a way back.
        if (kept := GroupChoices(active).kept) and kept.is_users and kept.settings.get("k", "auto") == "auto":
            analysis = analysis.replace(k=analysis.settings.k)
        link = link_of(analysis.requested, analysis.unfiltered) | (
            appearance_link(appearance, analysis) if appearance else {}
        )
        links.apply_link(link, ["data", "focus", *PREPARING])
        switch_to("explore")


def result_table(frame: pd.DataFrame, number_format: str = "%.2f") -> None:
    titles = [_HEADINGS.get(title, title.replace("agreement: ", "Match with ")) for title in frame.columns]
    frame = frame.set_axis(titles, axis=1)
    if number_format == "%.2f":
        frame = frame.map(lambda cell: round(cell, 2) + 0.0 if isinstance(cell, float) else cell)  # no −0.00
    formats: Any = {
        title: st.column_config.NumberColumn(format=number_format) for title in frame.select_dtypes("float")
    }
    st.dataframe(frame, hide_index=True, row_height=28, column_config=formats)


def _section(title: str, caption: str) -> None:
    st.header(title, anchor=False)
    st.caption(caption)


def _downloads(comparison: Comparison, first: Appearance, look: Look, selection: Selection) -> None:
    def page() -> str:
        return saved_page(
            comparison.analyses, Reporter(), look, first, selection.nodes.tolist(), comparison.recommendation
        )

    icon = ":material/download:"
    with st.container(horizontal=True, key="comparison-downloads"):
        help = f"One file with these panels and their sliders, which opens in any browser. {PRIVACY}"
        save_button("Download as a web page", page, "comparison.html", "save-page", help=help, icon=icon)
        table = partial(csv, comparison.to_frame(), False)
        save_button("Download every panel's clusters", table, "comparison.csv", "save-clusters", icon=icon)


def comparison_details(panels: list[ComparedAnalysis], advice: Any, look: Look, selection: Selection) -> None:
    """The recommendation goes into `advice`, above the panels."""
    names = [panel.name for panel in panels]
    comparison = Comparison([panel.analysis for panel in panels], names)
    help = (
        "From the test and the resampling behind each panel's verdict. Recurrence scores a division as a whole, and "
        "at nearby scales too, so it is stricter than a panel's stability, which follows each cluster by itself."
    )
    advice.markdown(f":material/recommend: **{literal(comparison.recommendation)}**", help=help)
    _downloads(comparison, panels[0].appearance, look, selection)
    left, right = st.columns(2, gap="medium")
    with left:
        _section(
            "Spectra", "Each eigenvalue is the strength of one pattern. A sharp drop after three suggests four groups."
        )
        spectra = [panel.analysis.eigensystem.values[: panel.analysis.eigensystem.worth_showing] for panel in panels]
        chart(spectra_chart(spectra, names), "spectra")
    with right:
        _section("How clusters split and merge", "A band is the nodes that two clusters share.")
        heads = names if len(panels) < 4 else [panel.letter for panel in panels]
        chart(flow_chart(comparison.labels, [panel.appearance.palette_indices for panel in panels], heads), "flow")

    st.space("xsmall")
    left, right = st.columns(2, gap="medium")
    with left:
        summary = comparison.views.drop(columns=["dim", "clear_gap", "clusters", "has_groups", "verdict"])
        if summary.shape[1] > 1:
            _section(
                "Against the labels", "How well each panel's clusters match a column: 1 is exactly, and 0 is chance."
            )
            result_table(summary)
        _section(
            "Agreement", "How alike two panels' clusters are (1 is the same), and how many near neighbours they share."
        )
        result_table(comparison.pairs)
        with st.expander("Each panel's clusters, scored by every sampler"):
            st.caption("Higher is better. Each sampler has its own scale, so compare only within a column.")
            result_table(comparison.scores, "%.3g")
    with right:
        _section(
            "Nodes that move most",
            "Shift measures how much a node's neighbourhood changes between panels. Near 0 its neighbours stay close, "
            "and at 1 they end up as far away as a random node. Click a row to mark it.",
        )
        movers = comparison.movers
        node_table(
            movers,
            movers.index.to_numpy(),
            selection,
            "movers",
            rows=12,
            column_config={"shift": st.column_config.NumberColumn(format="%.2f")},
        )
