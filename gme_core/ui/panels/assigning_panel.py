"""New rows, put onto Explore's map and into its groups."""

from dataclasses import replace
from pathlib import PurePath

import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.keeping import to_keep
from gme_core.export.tables import csv
from gme_core.figures.assigned import assigned_chart
from gme_core.io.source import Source
from gme_core.io.text.models import hosts_model
from gme_core.runtime.errors import InputError
from gme_core.runtime.hosting import Limits
from gme_core.runtime.phrases import counted
from gme_core.ui.buttons import save_button
from gme_core.ui.chart import chart, load_plotly
from gme_core.ui.shell import failures_shown
from gme_core.ui.state.data_sources import within_limits
from gme_core.ui.text import in_app_words
from gme_core.viewer.appearance import Appearance

_WANTED = {
    "points": "A table with the same columns, in any order",
    "graph": "The edges of the new nodes",
    "distances": "A row for each new node, with its distances to the others",
}
_MAX_LISTED = 1000


def assigning_panel(analysis: Analysis, appearance: Appearance) -> None:
    if not Limits.from_environment().upload_mb:
        return
    title = f"Put new {'nodes' if analysis.data.kind == 'graph' else 'rows'} into these groups"
    fold = st.expander(title, key="assigning-fold", on_change="rerun", icon=":material/playlist_add:")
    if not fold.open:
        return
    with fold:
        file = st.file_uploader(_WANTED[analysis.data.kind], key=f"new-rows/{analysis.data.ids_digest}")
        if file is not None:
            with failures_shown():
                table = _assigned(analysis, appearance, Source(file.name, file.getvalue()), file.file_id)
                _show(table, analysis, appearance, PurePath(file.name).stem)


def _assigned(analysis: Analysis, appearance: Appearance, source: Source, identity: str) -> pd.DataFrame:
    if (model := getattr(getattr(analysis.data, "encoding", None), "text_model", None)) not in (None, hosts_model()):
        raise InputError(f"These texts need the sentence model {model}, which this server lacks; use gme assign.")

    def assign() -> pd.DataFrame:
        with within_limits(source):
            seen = to_keep(analysis, appearance.coordinates[analysis.view.nodes])
            return replace(analysis, _kept=seen).assign(source)

    return analysis.remembered(("assigned", identity, appearance.rotation), assign)


def _show(table: pd.DataFrame, analysis: Analysis, appearance: Appearance, stem: str) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        load_plotly("assigned")
        rows, colors = analysis.view.nodes, appearance.palette_indices
        chart(assigned_chart(appearance.coordinates[rows], analysis.clusters.labels, colors, table), "assigned")
    with right:
        told = f"{counted(len(table), 'new row')}, the oddest first. On the map they are outlined, or crosses if odd."
        st.caption(in_app_words(" ".join([told, *table.attrs["notes"]])))
        oddest = table.sort_values(["unlike_any", "outlier"], ascending=False)[:_MAX_LISTED]
        headings = {"cluster_name": "group", "outlier": "outlier score", "unlike_any": "unlike any"}
        listed = oddest.filter(["node", "text", *headings]).rename(columns=headings)
        listed["group"] = listed["group"].replace("", "none (−1)")
        st.dataframe(listed, hide_index=True, row_height=26, height=300, placeholder="")
        save_button("Download them", lambda: csv(table, False), f"{stem}-assigned.csv", "assigned-download")
