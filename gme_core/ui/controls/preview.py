"""The panel Prepare: how a file was read and what was done to it, with controls that correct both."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from gme_core.data.graph import Graph
from gme_core.io.reading import KINDS, Ambiguity, ReadReport
from gme_core.io.text.models import hosts_model
from gme_core.ui.controls.preparation import column_rows, filter_controls
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.data_sources import Attempt, DataSource
from gme_core.ui.text import in_app_words, literal

_KIND_NAMES = {"graph": "A graph", "points": "Points", "distances": "Distances"}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Bar", "::": "Two colons"}
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "mac_roman", "cp932", "gb18030", "big5", "cp949", "utf-16")
_NONE = "(none)"


def data_panel(data_source: DataSource, attempt: Attempt, active: ActiveData | None) -> None:
    """It lies over the page, and opens by itself for a question or a refusal. `active` is None after a refusal."""
    found, key = attempt.found, f"{data_source.identity}/panel"
    st.session_state.setdefault(key, bool(found.format and (found.ambiguities or attempt.problem)))
    panel = st.popover("Prepare", type="tertiary", icon=":material/tune:", key=key, on_change="rerun")
    if not panel.open:
        return
    with panel, st.container(key="prepare"):
        if attempt.problem:
            st.error(attempt.problem)
        if is_file := bool(found.format) and found.workspace is None:
            _reading_controls(data_source, attempt)
        if active is not None:
            filter_controls(active)
        if found.kind != "graph":
            column_rows(data_source, found, active)
        if is_file and found.head is not None:
            # The table shows its cells and titles as plain text.
            titles = [f"{title} → {found.roles[title]}" if title in found.roles else title for title in found.head]
            st.dataframe(found.head.set_axis(titles, axis=1), hide_index=True, row_height=26)
        asked = {ambiguity.note for ambiguity in found.ambiguities}
        if notes := [f"- {in_app_words(note)}" for note in attempt.notes if note not in asked]:
            st.caption("\n".join(notes))
        if data_source.is_corrected:
            forget = data_source.forget_corrections
            st.button("Drop all my corrections", on_click=forget, type="tertiary", icon=":material/undo:")


def _reading_controls(data_source: DataSource, attempt: Attempt) -> None:
    found = attempt.found
    counts = "not read" if attempt.data is None else attempt.data.size_in_words()
    reason = f", read as {found.meaning} because {found.reason}" if found.reason else ""
    st.markdown(f"**{found.format}:** {counts}{reason}")
    for number, ambiguity in enumerate(found.ambiguities):
        _ask(data_source, ambiguity, number)
    with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
        _shape_controls(data_source, attempt)
        _value_controls(data_source, found)
        _name_control(data_source, attempt)
    if found.roles and (found.kind == "graph" or found.transposed):
        with st.container(horizontal=True, gap="medium"):
            (_edge_controls if found.kind == "graph" else _column_controls)(data_source, found)


def _ask(data_source: DataSource, ambiguity: Ambiguity, number: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":orange[:material/help:] {literal(ambiguity.question)} For now: **{literal(ambiguity.taken)}**.",
            width="content",
        )
        for position, (answer, read_options) in enumerate(ambiguity.alternatives.items()):
            st.button(
                literal(answer), f"answer/{number}/{position}", on_click=data_source.correct, kwargs=dict(read_options)
            )


def _bound(
    data_source: DataSource, name: str, shown: Any, correct: Callable[[Any], None] | None = None
) -> dict[str, Any]:
    """Arguments for a widget that shows how the file was read, and records a correction."""
    key = f"{data_source.identity}/read/{name}"
    st.session_state[key] = shown
    record = correct or (lambda value: data_source.correct(**{name: value}))
    return {"key": key, "on_change": lambda: record(st.session_state[key])}


def _shape_controls(data_source: DataSource, attempt: Attempt) -> None:
    found, read_options = attempt.found, data_source.read_options
    if len(found.sheets) > 1:
        st.selectbox("Sheet or part", found.sheets, width=180, **_bound(data_source, "sheet", found.sheet))
    st.segmented_control(
        "It holds",
        KINDS,
        format_func=_KIND_NAMES.__getitem__,
        help="A graph is a list of edges or a matrix of weights. Points have one row of numbers each. "
        "Distances are a square matrix.",
        **_bound(data_source, "kind", read_options.kind or found.kind),
    )
    if found.header is not None:
        st.toggle("First row is a header", **_bound(data_source, "header", found.header))
    if isinstance(graph := attempt.data, Graph):
        st.toggle(
            "Directed",
            help="Each edge runs from its source to its target.",
            **_bound(data_source, "directed", graph.directed),
        )
        if "source" in found.roles.values():
            two_mode = _bound(
                data_source,
                "two_mode",
                "side" in graph.labels if read_options.two_mode is None else read_options.two_mode,
            )
            st.toggle(
                "Two kinds of node",
                help="Sources and targets are different things, as people and films are.",
                **two_mode,
            )
    if found.format == "Text table":
        with st.expander("Text options", width=180):
            automatic: dict[str, Any] = {"placeholder": "Automatic", "index": None}
            separator = _bound(data_source, "separator", read_options.separator)
            st.selectbox("Separator", list(_SEPARATORS), format_func=_SEPARATORS.__getitem__, **automatic, **separator)
            decimal = _bound(data_source, "decimal", read_options.decimal)
            st.selectbox("Decimal mark", (".", ","), format_func="1{}5".format, **automatic, **decimal)
            encodings = list(dict.fromkeys([*_ENCODINGS, read_options.encoding or _ENCODINGS[0]]))
            st.selectbox("Encoding", encodings, **automatic, **_bound(data_source, "encoding", read_options.encoding))


def _value_controls(data_source: DataSource, found: ReadReport) -> None:
    if found.transposed or (found.transposed is False and found.kind != "graph"):
        st.toggle(
            "Points are in columns",
            help="Each column is a point and each row a feature, as in a table of genes by samples.",
            disabled=found.is_turned_by_labels,
            **_bound(data_source, "transpose", found.transposed),
        )
    if found.normalized is not None:
        turn = {"transpose": True} if found.is_turned_by_labels else {}
        st.toggle(
            "Scale counts and take logarithms",
            help="Every point gets the same total, and x becomes log(1 + x), so that large counts do not decide.",
            **_bound(data_source, "normalize", found.normalized, lambda on: data_source.correct(normalize=on, **turn)),
        )
    if found.is_text and (model := hosts_model()):
        is_used = data_source.read_options.text_model is not None
        st.toggle(
            f"Compare by meaning, with {literal(Path(model).name)}",
            help="A sentence model also finds texts alike that share no word. It takes longer.",
            **_bound(
                data_source, "text_model", is_used, lambda on: data_source.correct(text_model=model if on else None)
            ),
        )


def _name_control(data_source: DataSource, attempt: Attempt) -> None:
    if attempt.data is None or not attempt.label_titles:
        return
    options, chosen = ["", *attempt.label_titles], data_source.read_options.name_column
    st.selectbox(
        "Name column",
        options,
        format_func=lambda title: title or "(the ids)",
        help="What the map calls each node.",
        width=200,
        **_bound(data_source, "name_column", chosen if chosen in options else attempt.data.name_column or ""),
    )


def _column_controls(data_source: DataSource, found: ReadReport) -> None:
    columns = [title for title, role in found.roles.items() if role != "id"]
    shown = [title for title in columns if found.roles[title] == "ignore"]

    def assign(chosen: list[str]) -> None:
        data_source.correct(columns=dict.fromkeys(shown, "feature") | dict.fromkeys(chosen, "ignore"))

    help = "Columns that are not points."
    st.multiselect("Left out", columns, help=help, placeholder="None", **_bound(data_source, "ignore", shown, assign))


def _edge_controls(data_source: DataSource, found: ReadReport) -> None:
    if "source" in found.roles.values():
        _one_column(data_source, found.roles, "source", "Source column", "Where each edge begins.")
        _one_column(data_source, found.roles, "target", "Target column", "Where each edge ends.")
    _one_column(data_source, found.roles, "weight", "Weight column", "How strong each edge is. With none, all count 1.")


def _one_column(data_source: DataSource, roles: Mapping[str, str], role: str, label: str, help: str) -> None:
    holder = next((title for title in roles if roles[title] == role), _NONE)
    is_end = role in ("source", "target")

    def assign(chosen: str) -> None:
        changed = dict(roles)
        if holder != _NONE:
            # Taking the other end's column swaps the ends.
            changed[holder] = roles[chosen] if is_end and roles[chosen] in ("source", "target") else "ignore"
        data_source.assign_roles(changed if chosen == _NONE else changed | {chosen: role})

    options = [*roles] if is_end else [_NONE, *roles]
    st.selectbox(label, options, help=help, width=200, **_bound(data_source, role, holder, assign))
