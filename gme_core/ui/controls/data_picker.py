"""The first step in the sidebar: a sample, a data set from the host's folder, an upload or pasted text."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.export.recipes import Origin
from gme_core.io.catalog import Entry, folder_entries, samples
from gme_core.io.load import load
from gme_core.io.source import Source
from gme_core.io.workspace import Link, Workspace, write_workspace
from gme_core.runtime.hosting import Limits
from gme_core.runtime.locations import DATA_DIR_VARIABLE
from gme_core.runtime.progress import OnStep
from gme_core.ui.controls.preview import reading_preview
from gme_core.ui.controls.sharing import restore, share_menu
from gme_core.ui.presenting import present_button
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.choices import Setting, undo_button
from gme_core.ui.state.data_sources import Attempt, Slot, attempt_reading
from gme_core.ui.text import literal

_KEPT_UPLOADS = 5


@dataclass
class _Session:
    slots: dict[str, Slot] = field(default_factory=dict)
    uploads_so_far: int = 0
    attempt: Attempt | None = None
    shown: Shown | None = None


def _session() -> _Session:
    return st.session_state.setdefault("files", _Session())


def open_in_explore(data: str | Dataset, link: Link) -> None:
    """`data` is a sample's name, or a data set that then counts as this visitor's own."""
    if isinstance(data, str):
        links.follow(link | {"data": [data]})
    else:
        _add(_session(), Source(data.name, write_workspace(Workspace(data, views={"explore": link}))))
    switch_to("explore")


def pick_data(on_step: OnStep, with_hint: bool = True) -> Shown:
    """Draws the picker and the page's heading. Data that cannot be read leaves the last in place."""
    session = _session()
    with st.sidebar.container(key="step-data"):
        slot = _pick_slot(session)
    attempt = session.attempt = attempt_reading(slot, session.attempt, on_step)
    if attempt.data is not None:
        session.shown = Shown(attempt.data, slot.entry, f"{slot.identity}/{attempt.data.kind}", slot.origin)
        if attempt.found.workspace is not None and not slot.is_restored:
            slot.is_restored = True
            restore(attempt.found.workspace, session.shown)
    elif session.shown is None:
        name, entry = next(iter(samples().items()))
        data = load(entry.path)
        session.shown = Shown(data, entry, f"{name}/{data.kind}", Origin(name))

    shown = session.shown
    links.record_for(shown.scope)
    with st.container():
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            st.title(literal(shown.entry.title), anchor=False, width="content")
            if shown.data is not shown.whole:
                st.button("Back from this part", on_click=shown.go_back, icon=":material/zoom_out:")
            undo_button()
            share_menu(shown, is_private=slot.upload is not None)
            present_button()
        hint = shown.entry.hint if with_hint else ""
        about = (
            hint if shown.data is shown.whole else f"A selection from {shown.whole.size_in_words()}, embedded alone."
        )
        st.caption(f"**{shown.data.size_in_words().capitalize()}.** {about}")
        if attempt.problem:
            still = "" if attempt.data else f"  \nStill showing {literal(shown.entry.title)} as it was."
            st.error(attempt.problem + still)
        if (slot.identity not in samples() and attempt.found.workspace is None) or slot.labels or slot.attributes:
            reading_preview(slot, attempt)
    return shown


def _pick_slot(session: _Session) -> Slot:
    entries = {key: slot.entry for key, slot in reversed(session.slots.items()) if slot.upload} | samples()
    if folder := os.environ.get(DATA_DIR_VARIABLE):
        for entry in folder_entries(Path(folder)):
            # A link names an entry of this list by a word, and never a path.
            word = "host-" + re.sub(r"\W+", "-", entry.title.lower())
            entries[word if word not in entries else f"{word}-{len(entries)}"] = entry
    setting = Setting("data", next(iter(samples())))
    links.linked("data", setting, [key for key in entries if not key.startswith("upload")], always=True)
    choice = st.selectbox(
        "**1 · Data**",
        format_func=lambda key: entries[key].title,
        help="A graph, a table of points or a distance matrix.",
        **setting.among(entries),
    )
    slot = session.slots.setdefault(choice, Slot(choice, entries[choice]))
    if slot.upload is not None:
        links.tell("data", "upload")
    if Limits.from_environment().upload_mb > 0:
        _uploaders(session, slot)
    return slot


def _uploaders(session: _Session, slot: Slot) -> None:
    choice = slot.identity
    with st.expander("Use your own data"):
        st.file_uploader(
            "Data file",
            key="data-file",
            on_change=lambda: _add(session, _uploaded("data-file")),
            help="A table (CSV, Excel, Parquet, JSON), a graph (GraphML, GEXF, GML, Pajek, DOT and more), "
            "an array (NumPy, MATLAB), any of them zipped, or a saved workspace.",
        )
        labels_key = f"{choice}/labels-file"
        st.file_uploader(
            "Labels for this data (optional)",
            key=labels_key,
            on_change=lambda: setattr(slot, "labels", _uploaded(labels_key)),
            help="A table with the node ids in one column and labels in the others. Without ids, one row a point.",
        )
        attributes_key = f"{choice}/attributes-file"
        st.file_uploader(
            "Attributes of a graph's nodes (optional)",
            key=attributes_key,
            on_change=lambda: setattr(slot, "attributes", _uploaded(attributes_key)),
            help="Numbers or categories that shape the map under the Attributes sampler: one row a node, "
            "or the three columns node, attribute and value.",
        )
        with st.form("paste", border=False):
            st.text_area("Or paste a table", key="pasted", help="Cells copied from a spreadsheet, or any text format.")
            st.form_submit_button(
                "Read the text",
                on_click=lambda: _add(session, Source("Pasted text", st.session_state["pasted"].encode())),
            )


def _uploaded(key: str) -> Source | None:
    file = st.session_state[key]
    return None if file is None else Source(file.name, file.getvalue())


def _add(session: _Session, source: Source | None) -> None:
    if source is None:
        return
    uploads = [key for key, slot in session.slots.items() if slot.upload]
    # Titles must differ, so a second file of the same name gets a number.
    is_repeat = source.name in {session.slots[key].entry.title for key in uploads}
    session.uploads_so_far += 1
    title = f"{source.name} ({session.uploads_so_far})" if is_repeat else source.name
    for key in uploads[: 1 - _KEPT_UPLOADS]:
        del session.slots[key]
    identity = f"upload-{session.uploads_so_far}"
    Setting("data").choose(identity)
    session.slots[identity] = Slot(identity, Entry(title, Path()), source)
