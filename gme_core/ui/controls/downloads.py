"""The download menu."""

from dataclasses import replace
from pathlib import PurePath

import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.export.formats import FORMATS, PICTURE_FORMATS, TABLE_FORMATS
from gme_core.export.results import Results, full_table
from gme_core.ui.buttons import save_button
from gme_core.ui.controls.live_sliders import MAP_ID
from gme_core.ui.state.selection import Selection
from gme_core.ui.viewer import pane
from gme_core.viewer.appearance import Appearance
from gme_core.viewer.frame import Look
from gme_core.viewer.page import PRIVACY

_TITLES = {
    ".html": "Interactive web page",
    ".png": "Picture: PNG",
    ".svg": "Picture: SVG",
    ".csv": "Table: CSV",
    ".xlsx": "Table: Excel",
    ".parquet": "Table: Parquet",
    ".gexf": "Graph for Gephi: GEXF",
    ".graphml": "Graph: GraphML",
    ".zip": "Embedding Projector files",
}
_PICTURE, _TABLE, _GRAPH = (
    "The map as you see it now, with its zoom, colours and names.",
    "One row a node: its cluster and the cluster's name, your own columns, its place on the map, and its scores.",
    "The graph, with each node's cluster and place on the map.",
)
_ABOUT = {
    ".html": f"One file that opens in any browser, with no server. Its sliders take a moment to prepare. {PRIVACY}",
    **dict.fromkeys((".png", ".svg"), _PICTURE),
    **dict.fromkeys(TABLE_FORMATS, _TABLE),
    **dict.fromkeys((".gexf", ".graphml"), _GRAPH),
    ".zip": "The vectors and the labels, as the two files that TensorFlow's Embedding Projector loads.",
}


@st.fragment
def download_menu(analysis: Analysis, appearance: Appearance, look: Look, selection: Selection) -> None:
    menu = st.popover("Download", icon=":material/download:", key="download-menu", on_change="rerun")
    if not menu.open:
        return
    chosen = selection.within(analysis.view)
    with menu.container(width=300):
        ending = st.radio("Format", list(_TITLES), format_func=_TITLES.__getitem__, key="download-format")
        st.caption(_ABOUT[ending])
        can_narrow = len(chosen) > 1 and ending not in PICTURE_FORMATS
        only = can_narrow and st.toggle(f"Only the {len(chosen):,} selected nodes", True, key="download-selected")

        def content() -> bytes:
            results = Results(analysis, pd.DataFrame(), appearance=appearance, look=look, selected=selection.nodes)
            if ending not in PICTURE_FORMATS:
                table = full_table(analysis, appearance, look) if ending in TABLE_FORMATS else analysis.to_frame()
                results = replace(results, table=table, chosen=chosen if only else None)
            return FORMATS[ending](results)

        name = f"{PurePath(analysis.data.name).stem}-{'selection' if only else 'gme'}{ending}"
        if ending in (".png", ".svg"):
            pane("saver", MAP_ID, label="Save the file", file=name)
        else:
            save_button("Save the file", content, name, "save-file", type="primary")
