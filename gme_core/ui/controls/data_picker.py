"""The first step in the sidebar: a sample, a data set from the host's folder, an upload or pasted text."""

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry, folder_entries, samples
from gme_core.io.load import load
from gme_core.io.source import Source
from gme_core.io.workspace import Link, Workspace, write_workspace
from gme_core.runtime.hosting import Limits
from gme_core.runtime.locations import DATA_DIR_VARIABLE
from gme_core.runtime.progress import OnStep
from gme_core.ui.controls.preparation import preparation_in_words
from gme_core.ui.controls.preview import data_panel
from gme_core.ui.controls.sharing import restore, share_menu
from gme_core.ui.presenting import present_button
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice, undo_button
from gme_core.ui.state.data_sources import PASTED, Attempt, DataSource, attempt_reading
from gme_core.ui.text import literal

_KEPT_UPLOADS = 5
_HEADING = "heading:"
_LIST = '[role="listbox"][aria-label*="· Data"]'
_HEADING_STYLE = "pointer-events: none; font-size: 0.75rem; font-weight: 700; text-transform: uppercase; opacity: 0.65;"
# The first release opened on this sample, and its links could name these settings without naming the data.
_FORMER_OPENING = "nested_groups"
_RELEASED_SETTINGS = (
    *("sampler", "seed", "dim", "k", "method", "start", "theta", "map", "across", "up", "exact"),
    *("colour", "colours", "sized", "names", "edges", "turn", "mode", "parameter", "labels", "share", "auto"),
)


@dataclass
class _Session:
    data_sources: dict[str, DataSource] = field(default_factory=dict)
    uploads_so_far: int = 0
    attempt: Attempt | None = None
    active: ActiveData | None = None


def _session() -> _Session:
    return st.session_state.setdefault("files", _Session())


def open_in_explore(data: str | Dataset, link: Link) -> None:
    """`data` is a sample's name, or a data set that then counts as this visitor's own."""
    if isinstance(data, str):
        links.apply_link(link | {"data": [data]})
    else:
        _add(_session(), Source(data.name, write_workspace(Workspace(data, links={"explore": link}))))
    switch_to("explore")


def pick_data(on_step: OnStep, purpose: str = "") -> ActiveData:
    """Draws the picker and the page's heading, where a `purpose` takes the place of the sample's hint.

    Data that cannot be read leaves the last in place.
    """
    session = _session()
    with st.sidebar.container(key="step-data"):
        data_source = _pick_source(session)
    attempt = session.attempt = attempt_reading(data_source, session.attempt, on_step)
    if attempt.data is not None:
        session.active = ActiveData(
            attempt.data, data_source.entry, f"{data_source.identity}/{attempt.data.kind}", data_source.origin
        )
        if attempt.found.workspace is not None and not data_source.is_restored:
            data_source.is_restored = True
            restore(attempt.found.workspace, session.active)
    elif session.active is None:
        name, entry = next(iter(samples().items()))
        data = load(entry.path)
        session.active = ActiveData(data, entry, f"{name}/{data.kind}", Origin(name, is_file=False))

    active = session.active
    links.record_for(active.prefix)
    active.preparation.follow_address()
    with st.container():
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            st.title(literal(active.entry.title), anchor=False, width="content")
            data_panel(data_source, attempt, active if attempt.data else None)
            if active.parts:
                st.button("Back from this part", on_click=active.go_back, icon=":material/zoom_out:")
            undo_button()
            share_menu(active, is_private=data_source.upload is not None)
            present_button()
        hint = purpose or active.entry.hint
        about = f"A selection from {active.whole.size_in_words()}, embedded alone." if active.parts else hint
        st.caption(f"**{active.data.size_in_words().capitalize()}.** {about} {preparation_in_words(active)}")
        if attempt.problem:
            still = "" if attempt.data else f"  \nStill showing {literal(active.entry.title)} as it was."
            st.error(attempt.problem + still)
        if problem := active.filter_problem:
            st.error(literal(problem))
    return active


def _pick_source(session: _Session) -> DataSource:
    entries = {
        key: data_source.entry for key, data_source in reversed(session.data_sources.items()) if data_source.upload
    } | samples()
    if folder := os.environ.get(DATA_DIR_VARIABLE):
        for entry in folder_entries(Path(folder)):
            # A link names an entry of this list by a word, and never a path.
            word = "host-" + re.sub(r"\W+", "-", entry.title.lower())
            entries[word if word not in entries else f"{word}-{len(entries)}"] = replace(entry, group="On this server")
    links.keep_former_default("data", _FORMER_OPENING, beside=_RELEASED_SETTINGS)
    choice = Choice("data", next(iter(samples())))
    links.linked("data", choice, [key for key in entries if not key.startswith("upload")], always=True)
    picked = _grouped_box(choice, entries)
    if credit := entries[picked].credit:
        st.caption(f"Source: {credit}.")
    data_source = session.data_sources.setdefault(picked, DataSource(picked, entries[picked]))
    if data_source.upload is not None:
        links.write_parameter("data", "upload")
    if Limits.from_environment().upload_mb > 0:
        _uploaders(session, data_source)
    return data_source


def _grouped_box(choice: Choice, entries: dict[str, Entry]) -> str:
    """A select box has no groups, so their headings are options too, and stand for the entry under them."""
    titles: dict[str, str] = {}
    for key, entry in entries.items():
        titles |= {_HEADING + entry.group: entry.group, key: entry.title}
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


def _uploaders(session: _Session, data_source: DataSource) -> None:
    choice = data_source.identity
    with st.expander("Use your own data"):
        st.file_uploader(
            "Data file",
            key="data-file",
            on_change=lambda: _add(session, _uploaded("data-file")),
            help="A table (CSV, Excel, Parquet, JSON), a graph (GraphML, GEXF, GML, Pajek, DOT and more), "
            "an array (NumPy, MATLAB), single-cell data (.h5ad, or a 10x folder as an archive), "
            "any of them zipped, or a saved workspace.",
        )
        labels_key = f"{choice}/labels-file"
        st.file_uploader(
            "Labels for this data (optional)",
            key=labels_key,
            on_change=lambda: setattr(data_source, "labels", _uploaded(labels_key)),
            help="A table with the node ids in one column and labels in the others. Without ids, one row a point.",
        )
        attributes_key = f"{choice}/attributes-file"
        st.file_uploader(
            "Attributes of a graph's nodes (optional)",
            key=attributes_key,
            on_change=lambda: setattr(data_source, "attributes", _uploaded(attributes_key)),
            help="Numbers or categories that shape the map under the Attributes sampler: one row a node, "
            "or the three columns node, attribute and value.",
        )
        with st.form("paste", border=False):
            st.text_area("Or paste a table", key="pasted", help="Cells copied from a spreadsheet, or any text format.")
            st.form_submit_button(
                "Read the text",
                on_click=lambda: _add(session, Source(PASTED, st.session_state["pasted"].encode())),
            )


def _uploaded(key: str) -> Source | None:
    file = st.session_state[key]
    return None if file is None else Source(file.name, file.getvalue())


def _add(session: _Session, source: Source | None) -> None:
    if source is None:
        return
    uploads = [key for key, data_source in session.data_sources.items() if data_source.upload]
    # Titles must differ, so a second file of the same name gets a number.
    is_repeat = source.name in {session.data_sources[key].entry.title for key in uploads}
    session.uploads_so_far += 1
    title = f"{source.name} ({session.uploads_so_far})" if is_repeat else source.name
    for key in uploads[: 1 - _KEPT_UPLOADS]:
        del session.data_sources[key]
    identity = f"upload-{session.uploads_so_far}"
    Choice("data").choose(identity)
    session.data_sources[identity] = DataSource(identity, Entry(title, Path(), group="Your own"), source)
