"""The first step in the sidebar: a sample, a data set from the host's folder, or an upload."""

import os
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.io.catalog import Entry, folder_entries, samples
from gme_core.io.load import load
from gme_core.io.source import Source
from gme_core.locations import DATA_DIR_VARIABLE
from gme_core.progress import OnStep
from gme_core.ui.shell import failure_in_words
from gme_core.ui.text import literal

_UPLOAD = "upload"
_KINDS = {"auto": "Whatever it looks like", "graph": "A graph", "points": "Points", "distances": "Distances"}


@dataclass(frozen=True)
class Shown:
    """The data on the page. `scope` prefixes widget keys, so that each data set keeps its own settings."""

    data: Dataset
    entry: Entry
    scope: str


@dataclass
class _Files:
    """Lives in the user's session: the uploader itself forgets its file, and nobody else may see it."""

    upload: Source | None = None
    labels: dict[str, Source] = field(default_factory=dict)
    uploads_so_far: int = 0
    request: object = None
    problem: str | None = None
    shown: Shown | None = None


def pick_data(on_step: OnStep) -> tuple[Shown, str | None]:
    """The chosen data; or, if that cannot be read, the data from before and what went wrong."""
    files: _Files = st.session_state.setdefault("files", _Files())
    entries = _entries(files)
    with st.container(key="step-data"):
        choice = st.selectbox(
            "**1 · Data**",
            list(entries),
            index=list(entries).index(next(iter(samples()))),
            format_func=lambda key: entries[key].title,
            key="data",
            help="A graph, a table of points or a distance matrix.",
            persist_state="session",
        )
        identity = f"{choice}-{files.uploads_so_far}" if choice == _UPLOAD else choice
        with st.expander("Use your own file"):
            st.file_uploader(
                "Data file",
                key="data-file",
                on_change=_take_data,
                args=(files,),
                help="CSV or TSV: one edge a row, one point a row, or a square matrix. Or a JSON array of points.",
            )
            st.file_uploader(
                "Labels for this data (optional)",
                key=f"labels-file/{identity}",
                on_change=_take_labels,
                args=(files, identity),
                help="A table with the node ids in one column, and their labels in the others.",
            )
            kind = st.selectbox(
                "Read it as",
                list(_KINDS),
                format_func=_KINDS.__getitem__,
                key=f"kind/{identity}",
                help="Set this if the data was taken for something that it is not.",
                persist_state="session",
            )

    entry, labels = entries[choice], files.labels.get(identity)
    request = (identity, kind, labels, _modified(entry.path))
    if request != files.request:
        source = files.upload if choice == _UPLOAD else entry.path
        files.problem = None
        try:
            data = load(source, kind=None if kind == "auto" else kind, on_step=on_step)
            files.shown = Shown(data, entry, f"{identity}/{data.kind}")
            if labels is not None:
                files.shown = Shown(load(data, labels, on_step=on_step), entry, files.shown.scope)
        except Exception as error:
            files.shown = files.shown or _first_sample()
            files.problem = f"{failure_in_words(error)}  \nStill showing {literal(files.shown.entry.title)}."
        files.request = request
    return files.shown or _first_sample(), files.problem


def _entries(files: _Files) -> dict[str, Entry]:
    entries = {} if files.upload is None else {_UPLOAD: Entry(files.upload.name, Path())}
    entries |= samples()
    if folder := os.environ.get(DATA_DIR_VARIABLE):
        entries |= {f"folder/{entry.title}": entry for entry in folder_entries(Path(folder))}
    return entries


def _first_sample() -> Shown:
    name, entry = next(iter(samples().items()))
    data = load(entry.path)
    return Shown(data, entry, f"{name}/{data.kind}")


def _modified(path: Path) -> float | None:
    return path.stat().st_mtime if path.is_file() else None


def _take_data(files: _Files) -> None:
    if (file := st.session_state["data-file"]) is not None:
        files.labels.pop(f"{_UPLOAD}-{files.uploads_so_far}", None)
        files.upload, files.uploads_so_far = Source(file.name, file.getvalue()), files.uploads_so_far + 1
        st.session_state["data"] = _UPLOAD


def _take_labels(files: _Files, identity: str) -> None:
    if (file := st.session_state[f"labels-file/{identity}"]) is None:
        files.labels.pop(identity, None)
    else:
        files.labels[identity] = Source(file.name, file.getvalue())
