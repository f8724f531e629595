"""Keeping and passing on a result: its link, a saved workspace, and the code that gives the same."""

from pathlib import PurePath

import streamlit as st

from gme_core.export.snippets import Snippet
from gme_core.io.workspace import write_workspace
from gme_core.ui import keeper
from gme_core.ui.buttons import copy_button, save_button
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.own_files import own_files
from gme_core.ui.state.work import workspace_of
from gme_core.ui.text import literal


def share_menu(active: ActiveData) -> None:
    with st.popover("Share", type="tertiary", icon=":material/share:"), st.container(width=420):
        st.markdown(_what_a_link_does(active))
        st.caption(
            "A workspace is one file with the data, the settings, the groups and the map. Open it as a data file."
        )
        name = f"{PurePath(active.whole.name).stem}.gme"
        save_button(
            "Save the workspace",
            lambda: write_workspace(workspace_of(active)),
            name,
            "save-workspace",
            icon=":material/save:",
        )
        st.caption(why_not_kept() or "This browser keeps your files and your work, so a reload loses nothing.")
        with st.expander("Forget my work"):
            st.caption("This removes every upload, annotation and edit from this browser, and cannot be undone.")
            if st.button("Forget it all", icon=":material/delete:"):
                keeper.forget()


def _what_a_link_does(active: ActiveData) -> str:
    shown, kept = own_files().shown, GroupChoices(active).kept
    if shown is not None and shown.is_upload:
        return "Your upload is private, so a link cannot show it to others. Send them a workspace."
    if links.too_long(links.address().shown):
        return "This view lists too many nodes for a link, which a server would refuse. Send a workspace to show it."
    if kept is not None and kept.is_users:
        return "A link does not hold your edited groups. Send a workspace to show them."
    if shown is not None and (shown.files or shown.is_corrected):
        return "A link does not hold your own files or corrections. Send a workspace to show them."
    return "**Copy the address bar:** it holds this view, and gives anyone the same picture."


def why_not_kept() -> str:
    if not keeper.keeper().can_keep:
        return "This browser has no room for your work, or allows no storage; save a workspace before you leave."
    if own_files().is_too_large:
        return "This work is too large for the browser to keep; save a workspace before you leave."
    return ""


def code_panel(snippet: Snippet) -> None:
    with st.expander("Show the code", icon=":material/code:"):
        for text, language, label in ((snippet.python, "python", "Python"), (snippet.shell, "shell", "command")):
            st.code(text, language, wrap_lines=True)
            copy_button(f"Copy the {label}", text, f"copy-{language}")
        if snippet.remarks:
            st.caption(literal(" ".join(snippet.remarks)))
