"""Keeping and passing on a result: its link, a saved workspace, and the code that gives the same."""

from pathlib import PurePath

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.export.snippets import Snippet
from gme_core.io.workspace import Workspace, write_workspace
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice


def annotations_of(prefix: str) -> Choice:
    """For each label column, or "" for none, a label for some ids."""
    return Choice(f"{prefix}/painted", {})


def share_menu(active: ActiveData, is_private: bool) -> None:
    address, annotated, parts = links.address(), annotations_of(active.prefix).value, active.parts
    data, selection = active.data, active.selection

    def content() -> bytes:
        """This runs on a click, outside the page, and by then the page has told its whole link."""
        page_links = {
            page: {name: texts for name, texts in link.items() if name not in ("data", "present")}
            for (prefix, page), link in address.last_links.items()
            if prefix == active.prefix
        }
        focus, selected = [part.ids.tolist() for part in parts], data.ids[selection.nodes]
        return write_workspace(Workspace(active.whole, address.page, page_links, annotated, selected.tolist(), focus))

    with st.popover("Share", type="tertiary", icon=":material/share:"):
        st.markdown(
            "Your upload is private, so a link cannot show it to others. Send them a workspace."
            if is_private
            else "**Copy the address bar:** it holds this view, and gives anyone the same picture."
        )
        st.caption("A workspace is one file with the data, the settings and annotations. Open it as a data file.")
        name = f"{PurePath(active.whole.name).stem}.gme"
        st.download_button("Save the workspace", content, name, on_click="ignore", icon=":material/save:")


def restore(workspace: Workspace, active: ActiveData) -> None:
    def positions(ids: list[str]) -> np.ndarray:
        found = pd.Index(active.data.ids).get_indexer(ids)
        return found[found >= 0]

    annotations_of(active.prefix).adopt(workspace.annotated)
    active.preparation.adopt(workspace.links.get(workspace.page, {}))
    for part in workspace.focus:
        active.focus(np.unique(positions(part)))
    active.selection.choose(positions(workspace.selected))
    for page, link in workspace.links.items():
        links.address().last_links[active.prefix, page] = link
        links.address().waiting.add((active.prefix, page))
    if workspace.page != links.address().page:
        switch_to(workspace.page)


def code_panel(snippet: Snippet) -> None:
    with st.expander("Show the code", icon=":material/code:"):
        st.code(snippet.python, "python", wrap_lines=True)
        st.code(snippet.shell, "shell", wrap_lines=True)
        if snippet.remarks:
            st.caption(" ".join(snippet.remarks))
