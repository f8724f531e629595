"""The first step in the sidebar: a sample, a data set from the host's folder, an upload or pasted text."""

import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gme_core.data.dataset import Dataset
from gme_core.io.catalog import Entry, folder_entries, samples
from gme_core.io.source import Source
from gme_core.io.workspace import Link, Workspace, write_workspace
from gme_core.runtime.hosting import Limits
from gme_core.runtime.locations import DATA_DIR_VARIABLE
from gme_core.runtime.progress import OnStep
from gme_core.ui import keeper
from gme_core.ui.controls.preparation import preparation_in_words
from gme_core.ui.controls.preview import data_panel
from gme_core.ui.controls.sharing import share_menu, why_not_kept
from gme_core.ui.presenting import present_button
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice, changes_made, undo_button
from gme_core.ui.state.data_sources import PASTED, DataSource
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.own_files import OwnFiles, own_files
from gme_core.ui.text import literal

_TABLES = {
    "labels": (
        "Labels for this data (optional)",
        "A table with the node ids in one column and labels in the others. Without ids, one row a point.",
    ),
    "attributes": (
        "Attributes of a graph's nodes (optional)",
        "Numbers or categories that shape the map under the Attributes sampler: one row a node, "
        "or the three columns node, attribute and value.",
    ),
}
_HEADING = "heading:"
_LIST = '[role="listbox"][aria-label*="· Data"]'
_HEADING_STYLE = "pointer-events: none; font-size: 0.75rem; font-weight: 700; text-transform: uppercase; opacity: 0.65;"
# The first release opened on this sample, and its links could name these settings without naming the data.
_FORMER_OPENING = "nested_groups"
_RELEASED_SETTINGS = (
    *("sampler", "seed", "dim", "k", "method", "start", "theta", "map", "across", "up", "exact"),
    *("colour", "colours", "sized", "names", "edges", "turn", "mode", "parameter", "labels", "share", "auto"),
)


def open_in_explore(data: str | Dataset, link: Link) -> None:
    """`data` is a sample's name, or a data set that then counts as this visitor's own."""
    if isinstance(data, str):
        links.apply_link(link | {"data": [data]})
    else:
        own_files().add(Source(data.name, write_workspace(Workspace(data, links={"explore": link}))))
    switch_to("explore")


def pick_data(on_step: OnStep, purpose: str = "") -> ActiveData:
    """Draws the picker and the page's heading, where a `purpose` takes the place of the sample's hint.

    Data that cannot be read leaves the last in place.
    """
    own = own_files()
    keeper.await_records(is_needed=links.asked_upload() is not None and not own.uploads)
    with st.sidebar.container(key="step-data"):
        data_source = _pick_source(own)
        places = _uploaders(own) if Limits.from_environment().upload_mb > 0 else {}
    attempt = own.read(data_source, on_step)
    active, shown = own.active, own.shown
    assert active is not None and shown is not None
    links.write_parameter("data", "upload" if shown.is_upload else shown.identity)
    links.record_for(active.prefix)
    active.follow_address()
    own.keep()
    for role in places.keys() & shown.files.keys():
        label, help = f"Remove {literal(shown.files[role].name)}", f"Go on without these {role}."
        places[role].button(
            label, f"remove-{role}", help, own.offer, (role, None), type="tertiary", icon=":material/close:"
        )
    with st.container():
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            st.title(literal(active.entry.title), anchor=False, width="content")
            data_panel(data_source, attempt, active if attempt.data else None)
            if active.parts:
                st.button("Back from this part", on_click=active.go_back, icon=":material/zoom_out:")
            undo_button(GroupChoices(active).is_edit_coming)
            share_menu(active)
            present_button()
        hint = purpose or active.entry.hint
        about = f"A selection from {active.whole.size_in_words()}, embedded alone." if active.parts else hint
        st.caption(f"**{active.data.size_in_words().capitalize()}.** {about} {preparation_in_words(active)}")
        if attempt.problem:
            still = "" if attempt.data else f"  \nStill showing {literal(active.entry.title)} as it was."
            st.error(attempt.problem + still)
        if problem := active.filter_problem:
            st.error(literal(problem))
        own.notices = [each for each in own.notices if each[0] == changes_made()]
        for _, level, markdown in own.notices:
            getattr(st, level)(markdown)
        if reason := why_not_kept():
            st.caption(f":orange[:material/warning:] {reason}")
    return active


def _pick_source(own: OwnFiles) -> DataSource:
    own.list_kept_uploads()
    entries = {key: data_source.entry for key, data_source in reversed(own.uploads.items())} | samples()
    if folder := os.environ.get(DATA_DIR_VARIABLE):
        for entry in folder_entries(Path(folder)):
            # A link names an entry of this list by a word, and never a path.
            word = "host-" + re.sub(r"\W+", "-", entry.title.lower())
            entries[word if word not in entries else f"{word}-{len(entries)}"] = replace(entry, group="On this server")
    choice = Choice("data", next(iter(samples())))
    latest, keeper.keeper().latest = str(keeper.keeper().latest), None
    if own.active is None and choice.chosen is None and latest in entries:
        choice.adopt(latest)
    if own.shown is not None and choice.value not in entries:  # Undo has led to a refused file, which is gone
        choice.adopt(own.shown.identity)
    if own.uploads and (prefix := links.asked_upload()) is not None:
        links.read_parameter("data", str)
        likely = (prefix.partition("/")[0], choice.chosen, next(reversed(own.uploads)))
        choice.adopt(next(key for key in likely if key in own.uploads))
    links.keep_former_default("data", _FORMER_OPENING, beside=_RELEASED_SETTINGS)
    links.linked("data", choice, [key for key in entries if key not in own.uploads], always=True)
    picked = _grouped_box(choice, entries)
    if credit := entries[picked].credit:
        st.caption(f"Source: {credit}.")
    return own.data_sources.setdefault(picked, DataSource(picked, entries[picked]))


def _grouped_box(choice: Choice, entries: dict[str, Entry]) -> str:
    """A select box has no groups, so their headings are options too, and stand for the entry under them."""
    titles: dict[str, str] = {}
    counts = Counter(entry.title for entry in entries.values())
    for key, entry in entries.items():
        # The browser answers with the text, so an upload must not share that with one of the host's files.
        title = f"{entry.title} (yours)" if counts[entry.title] > 1 and key.startswith("upload") else entry.title
        titles |= {_HEADING + entry.group: entry.group, key: title}
    options = list(titles)
    headings = {key: place for place, key in enumerate(options) if key.startswith(_HEADING)}

    def choose() -> None:
        key = st.session_state[choice.key]
        choice.choose(options[headings[key] + 1] if key in headings else key)

    picker = choice.among(options)
    picker["on_change"] = choose
    rows = ", ".join(f'[data-key="{place}"]' for place in headings.values())
    st.html(f"<style>{_LIST} {{ max-height: 70vh; }} {_LIST} :is({rows}) {{ {_HEADING_STYLE} }}</style>")
    return st.selectbox(
        "**1 · Data**",
        format_func=titles.__getitem__,
        help="A graph, a table of points or a distance matrix.",
        **picker,
    )


def _uploaders(own: OwnFiles) -> dict[str, Any]:
    """Returns a place under each table's uploader. That is emptied after each file, as the file may be refused."""

    def take(role: str, key: str) -> None:
        if isinstance(file := st.session_state[key], UploadedFile):
            source = Source(file.name, file.getvalue())
            own.add(source) if role == "data" else own.offer(role, source)

    places = {}
    with st.expander("Use your own data"):
        st.file_uploader(
            "Data file",
            key="data-file",
            on_change=take,
            args=("data", "data-file"),
            help="A table (CSV, Excel, Parquet, JSON), a graph (GraphML, GEXF, GML, Pajek, DOT and more), "
            "an array (NumPy, MATLAB), single-cell data (.h5ad, or a 10x folder as an archive), "
            "any of them zipped, or a saved workspace.",
        )
        for role, (label, help) in _TABLES.items():
            key = f"{role}-file/{own.offers_so_far}"
            st.file_uploader(label, key=key, on_change=take, args=(role, key), help=help)
            places[role] = st.empty()
        with st.form("paste", border=False):
            st.text_area("Or paste a table", key="pasted", help="Cells copied from a spreadsheet, or any text format.")
            st.form_submit_button(
                "Read the text",
                on_click=lambda: own.add(Source(PASTED, st.session_state["pasted"].encode())),
            )
        if keeper.keeper().paste_refused_at == changes_made():
            st.error("A paste is limited to about 25 MB; save the table as a file, and upload that.")
        st.caption("Your files stay in this browser until you forget them, under Share. The server saves none.")
    return places
