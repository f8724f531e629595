"""The download menu."""

from pathlib import PurePath

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.export.formats import FORMATS, PICTURE_FORMATS, TABLE_FORMATS
from gme_core.export.results import Results, full_table
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.state.selection import Selection
from gme_core.viewer.appearance import Appearance

_TITLES = {
    ".csv": "Table: CSV",
    ".xlsx": "Table: Excel",
    ".parquet": "Table: Parquet",
    ".gexf": "Graph for Gephi: GEXF",
    ".graphml": "Graph: GraphML",
    ".zip": "Embedding Projector files",
    ".png": "Picture: PNG",
    ".svg": "Picture: SVG",
    ".html": "Interactive web page",
}


@st.fragment
def download_menu(analysis: Analysis, appearance: Appearance, looks: LookChoices, selection: Selection) -> None:
    """Filled as it opens, so that it knows the look and the selection of that moment."""
    menu = st.popover("Download", icon=":material/download:", key="download-menu", on_change="rerun")
    if not menu.open:
        return
    is_flat, look, chosen = analysis.map != "3d", looks.look, selection.within(analysis.view)
    with menu:
        ending = st.radio(
            "Format",
            [ending for ending in _TITLES if is_flat or ending not in (".png", ".svg")],
            format_func=_TITLES.__getitem__,
            key="download-format",
            help="A table has each node's id, cluster, place on the map, margin, stability, memberships, embedding "
            "and labels.",
        )
        can_narrow = len(chosen) > 1 and ending not in PICTURE_FORMATS
        only = can_narrow and st.toggle(f"Only the {len(chosen):,} selected nodes", True, key="download-selected")

        def content() -> bytes:
            table = full_table(analysis) if ending in TABLE_FORMATS else analysis.to_frame()
            return FORMATS[ending](Results(analysis, table, chosen if only else None, appearance=appearance, look=look))

        name = f"{PurePath(analysis.data.name).stem}-{'selection' if only else 'gme'}{ending}"
        st.download_button("Save the file", content, name, key="download", on_click="ignore", type="primary")
