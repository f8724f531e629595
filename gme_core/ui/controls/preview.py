"""How a file was read, with controls that correct it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from gme_core.data.graph import Graph
from gme_core.io.reading import KINDS, Doubt, Findings
from gme_core.ui.state.data_sources import Attempt, Slot
from gme_core.ui.text import literal

_KIND_NAMES = {"graph": "A graph", "points": "Points", "distances": "Distances"}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Bar"}
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "mac_roman", "cp932", "gb18030", "big5", "cp949", "utf-16")
_NONE = "(none)"


def reading_preview(slot: Slot, attempt: Attempt) -> None:
    found = attempt.found
    if not found.format:
        return
    questions = f" · {len(found.doubts)} to check" if found.doubts else ""
    # Open for an upload and for a file that was refused. A fold whose title or state changed would snap shut.
    title, opened = st.session_state.setdefault(
        f"{slot.identity}/fold",
        (
            "How the file was read" + " (it raised a question)" * bool(found.doubts),
            bool(slot.upload or attempt.problem),
        ),
    )
    with st.expander(title, expanded=opened, key=f"{slot.identity}/preview", icon=":material/table:"):
        counts = "not read" if attempt.data is None else attempt.data.size_in_words()
        st.markdown(f"**{found.format}:** {counts}{questions}")
        for number, doubt in enumerate(found.doubts):
            _ask(slot, doubt, number)
        with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
            _shape_controls(slot, attempt)
        if found.roles:
            with st.container(horizontal=True, gap="medium"):
                (_edge_controls if found.kind == "graph" else _point_controls)(slot, found)
        if found.head is not None:
            # The table shows its cells and titles as plain text.
            titles = [f"{title} → {found.roles[title]}" if title in found.roles else title for title in found.head]
            st.dataframe(found.head.set_axis(titles, axis=1), hide_index=True, row_height=26)
        asked = {doubt.note for doubt in found.doubts}
        if notes := [f"- {literal(note)}" for note in attempt.notes if note not in asked]:
            st.caption("\n".join(notes))
        if slot.is_corrected:
            st.button(
                "Drop all my corrections", on_click=slot.forget_corrections, type="tertiary", icon=":material/undo:"
            )


def _ask(slot: Slot, doubt: Doubt, number: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":orange[:material/help:] {literal(doubt.question)} For now: **{literal(doubt.taken)}**.", width="content"
        )
        for position, (answer, wishes) in enumerate(doubt.alternatives.items()):
            st.button(literal(answer), f"answer/{number}/{position}", on_click=slot.correct, kwargs=dict(wishes))


def _bound(slot: Slot, name: str, shown: Any, correct: Callable[[Any], None] | None = None) -> dict[str, Any]:
    """Arguments for a widget that shows how the file was read, and records a correction."""
    key = f"{slot.identity}/read/{name}"
    st.session_state[key] = shown
    record = correct or (lambda value: slot.correct(**{name: value}))
    return {"key": key, "on_change": lambda: record(st.session_state[key])}


def _shape_controls(slot: Slot, attempt: Attempt) -> None:
    found, wishes = attempt.found, slot.wishes
    if len(found.sheets) > 1:
        st.selectbox("Sheet or part", found.sheets, width=180, **_bound(slot, "sheet", found.sheet))
    st.segmented_control(
        "It holds",
        KINDS,
        format_func=_KIND_NAMES.__getitem__,
        help="A graph is a list of edges or a matrix of weights. Points have one row of numbers each. "
        "Distances are a square matrix.",
        **_bound(slot, "kind", wishes.kind or found.kind),
    )
    if found.header is not None:
        st.toggle("First row is a header", **_bound(slot, "header", found.header))
    if isinstance(graph := attempt.data, Graph):
        st.toggle(
            "Directed", help="Each edge runs from its source to its target.", **_bound(slot, "directed", graph.directed)
        )
        if "source" in found.roles.values():
            two_mode = _bound(slot, "two_mode", "side" in graph.labels if wishes.two_mode is None else wishes.two_mode)
            st.toggle(
                "Two kinds of node",
                help="Sources and targets are different things, as people and films are.",
                **two_mode,
            )
    if found.format == "Text table":
        with st.popover("Text options"):
            automatic: dict[str, Any] = {"placeholder": "Automatic", "index": None}
            separator = _bound(slot, "separator", wishes.separator)
            st.selectbox("Separator", list(_SEPARATORS), format_func=_SEPARATORS.__getitem__, **automatic, **separator)
            decimal = _bound(slot, "decimal", wishes.decimal)
            st.selectbox("Decimal mark", (".", ","), format_func="1{}5".format, **automatic, **decimal)
            encodings = list(dict.fromkeys([*_ENCODINGS, wishes.encoding or _ENCODINGS[0]]))
            st.selectbox("Encoding", encodings, **automatic, **_bound(slot, "encoding", wishes.encoding))


def _edge_controls(slot: Slot, found: Findings) -> None:
    if "source" in found.roles.values():
        _one_column(slot, found.roles, "source", "Source column", "Where each edge begins.")
        _one_column(slot, found.roles, "target", "Target column", "Where each edge ends.")
    _one_column(slot, found.roles, "weight", "Weight column", "How strong each edge is. With none, all count 1.")


def _point_controls(slot: Slot, found: Findings) -> None:
    roles = found.roles
    _one_column(slot, roles, "id", "Id column", "Names each point. With none, the row number does.")
    for role, label, help in (
        ("label", "Labels", "Columns to colour by. They do not shape the map."),
        ("ignore", "Left out", "Columns that are not used. All the others are features, which shape the map."),
    ):

        def assign(chosen: list[str], role: str = role) -> None:
            freed = {title: "feature" for title in roles if roles[title] == role}
            slot.assign_roles(roles | freed | dict.fromkeys(chosen, role))

        shown = [title for title in roles if roles[title] == role]
        st.multiselect(label, list(roles), help=help, placeholder="None", **_bound(slot, role, shown, assign))


def _one_column(slot: Slot, roles: Mapping[str, str], role: str, label: str, help: str) -> None:
    holder = next((title for title in roles if roles[title] == role), _NONE)
    is_end = role in ("source", "target")

    def assign(chosen: str) -> None:
        changed = dict(roles)
        if holder != _NONE:
            # Taking the other end's column swaps the ends.
            changed[holder] = roles[chosen] if is_end and roles[chosen] in ("source", "target") else "ignore"
        slot.assign_roles(changed if chosen == _NONE else changed | {chosen: role})

    options = [*roles] if is_end else [_NONE, *roles]
    st.selectbox(label, options, help=help, width=200, **_bound(slot, role, holder, assign))
