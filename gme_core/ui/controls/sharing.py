"""Keeping and passing on a result: its link, a saved workspace, and the code that gives the same."""

from pathlib import PurePath

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.export.snippets import Snippet
from gme_core.io.workspace import Workspace, write_workspace
from gme_core.ui.buttons import copy_button, save_button
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.text import literal


def annotations_of(prefix: str) -> Choice:
    """For each label column, or "" for none, a label for some ids."""
    return Choice(f"{prefix}/painted", {})


def workspace_of(active: ActiveData) -> Workspace:
    """All the work on this data set. Call it once the page has told its whole link."""
    address, groups = links.address(), GroupChoices(active)
    page_links = {
        page: {name: texts for name, texts in link.items() if name not in ("data", "present")}
        for (prefix, page), link in address.last_links.items()
        if prefix == active.prefix
    }
    parts = [active.whole, *active.parts]
    groupings = {depth: shown for depth, part in enumerate(parts) if (shown := groups.shown(part)) is not None}
    if groups.is_on_show:
        page_links.get("explore", {}).pop("turn", None)  # the saved map is turned already
    focus, selected = [part.ids.tolist() for part in active.parts], active.data.ids[active.selection.nodes].tolist()
    annotated = annotations_of(active.prefix).value
    return Workspace(active.whole, address.page, page_links, annotated, selected, focus, groupings)


def share_menu(active: ActiveData, is_private: bool) -> None:
    kept = GroupChoices(active).kept
    with st.popover("Share", type="tertiary", icon=":material/share:"):
        st.markdown(
            "Your upload is private, so a link cannot show it to others. Send them a workspace."
            if is_private
            else "A link does not hold your edited groups. Send a workspace to show them."
            if kept is not None and kept.is_users
            else "**Copy the address bar:** it holds this view, and gives anyone the same picture."
        )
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


def restore(workspace: Workspace, active: ActiveData) -> None:
    def positions(ids: list[str]) -> np.ndarray:
        found = pd.Index(active.data.ids).get_indexer(ids)
        return found[found >= 0]

    annotations_of(active.prefix).adopt(workspace.annotated)
    active.preparation.adopt(workspace.links.get(workspace.page, {}))
    for part in workspace.focus:
        active.focus(np.unique(positions(part)))
    for depth, data in enumerate([active.whole, *active.parts]):
        if (grouping := workspace.groupings.get(depth)) is not None:
            GroupChoices(active).of_part(data).adopt(grouping)
    active.selection.choose(positions(workspace.selected))
    for page, link in workspace.links.items():
        links.address().last_links[active.prefix, page] = link
        links.address().waiting.add((active.prefix, page))
    if workspace.page != links.address().page:
        switch_to(workspace.page)


def code_panel(snippet: Snippet) -> None:
    with st.expander("Show the code", icon=":material/code:"):
        for text, language, label in ((snippet.python, "python", "Python"), (snippet.shell, "shell", "command")):
            st.code(text, language, wrap_lines=True)
            copy_button(f"Copy the {label}", text, f"copy-{language}")
        if snippet.remarks:
            st.caption(literal(" ".join(snippet.remarks)))
