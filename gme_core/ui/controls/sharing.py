"""Keeping and passing on a view: its link, a saved workspace, and the code that gives the same."""

from pathlib import PurePath

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.export.recipes import Recipe
from gme_core.io.workspace import Workspace, write_workspace
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.choices import Setting


def painted_labels(scope: str) -> Setting:
    """For each label column, or "" for none, a label for some ids."""
    return Setting(f"{scope}/painted", {})


def share_menu(shown: Shown, is_private: bool) -> None:
    address, painted, parts = links.address(), painted_labels(shown.scope).value, shown.parts
    selected = shown.data.ids[shown.selection.nodes]

    def content() -> bytes:
        """This runs on a click, outside the page, and by then the page has told its whole link."""
        views = {
            page: {name: texts for name, texts in link.items() if name not in ("data", "present")}
            for (scope, page), link in address.views.items()
            if scope == shown.scope
        }
        focus = [part.ids.tolist() for part in parts]
        return write_workspace(Workspace(shown.whole, address.page, views, painted, selected.tolist(), focus))

    with st.popover("Share", type="tertiary", icon=":material/share:"):
        st.markdown(
            "Your upload is private, so a link cannot show it to others. Send them a workspace."
            if is_private
            else "**Copy the address bar:** it holds this view, and gives anyone the same picture."
        )
        st.caption("A workspace is one file with the data, the settings and painted labels. Open it as a data file.")
        name = f"{PurePath(shown.whole.name).stem}.gme"
        st.download_button("Save the workspace", content, name, on_click="ignore", icon=":material/save:")


def restore(workspace: Workspace, shown: Shown) -> None:
    def positions(ids: list[str]) -> np.ndarray:
        found = pd.Index(shown.data.ids).get_indexer(ids)
        return found[found >= 0]

    painted_labels(shown.scope).adopt(workspace.painted)
    for part in workspace.focus:
        shown.focus(np.unique(positions(part)))
    shown.selection.choose(positions(workspace.selected))
    for page, link in workspace.views.items():
        links.address().views[shown.scope, page] = link
        links.address().waiting.add((shown.scope, page))
    if workspace.page != links.address().page:
        switch_to(workspace.page)


def code_panel(recipe: Recipe) -> None:
    with st.expander("Show the code", icon=":material/code:"):
        st.code(recipe.python, "python", wrap_lines=True)
        st.code(recipe.shell, "shell", wrap_lines=True)
        if recipe.remarks:
            st.caption(" ".join(recipe.remarks))
