"""The download menu."""

from dataclasses import replace
from pathlib import PurePath

import plotly.graph_objects as go
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.export.formats import FORMATS, PICTURE_FORMATS, TABLE_FORMATS
from gme_core.export.results import Results, full_table
from gme_core.figures.hover import cluster_findings, hover_texts
from gme_core.ui.controls.map_style import MapStyle, styled_map
from gme_core.ui.state.appearance import Appearance
from gme_core.ui.state.selection import Selection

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


def download_menu(analysis: Analysis, look: Appearance, style: MapStyle, selection: Selection) -> None:
    is_flat = look.layout.coordinates.shape[1] == 2
    chosen = selection.within(analysis.view)
    with st.popover("Download", icon=":material/download:", width="stretch"):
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
            quiet = replace(analysis, on_step=None)  # this runs outside the page, where no progress can be drawn

            def shown() -> go.Figure:
                hover = hover_texts(analysis.data, analysis.view.nodes, cluster_findings(analysis.clusters.labels))
                return styled_map(quiet, look, style, hover=hover)

            results = Results(
                quiet,
                full_table(quiet) if ending in TABLE_FORMATS else quiet.to_frame(),
                chosen if only else None,
                shown=shown,
            )
            return FORMATS[ending](results)

        name = f"{PurePath(analysis.data.name).stem}-{'selection' if only else 'gme'}{ending}"
        st.download_button("Save the file", content, name, key="download", on_click="ignore", type="primary")
