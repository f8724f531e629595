"""The user's last word on the data: a row for each column, and a graph's weights and filters."""

from collections.abc import Collection
from typing import Any

import numpy as np
import streamlit as st

from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.io.reading import ReadReport
from gme_core.preparation.columns import ordinary_range
from gme_core.preparation.tables import PreparedTable, prepared_table
from gme_core.preparation.weights import advised_weights
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples
from gme_core.runtime.progress import Reporter
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import change
from gme_core.ui.state.data_sources import DataSource
from gme_core.ui.text import literal
from gme_core.viewer.nodes import label_colorings

_TRANSFORMS = {
    "auto": "Shapes the map",
    "raw": "Shapes it, as it is",
    "scale": "Shapes it, rescaled",
    "log": "Shapes it, by its logarithm",
}
_USES = _TRANSFORMS | {"label": "Label", "id": "Id", "omit": "Left out"}
_FOR_ALL = {"auto": "Automatic", "raw": "As they are", "scale": "All rescaled", "log": "All by their logarithm"}
_WEIGHTS = {"raw": "As they are", "log": "Logarithm", "relative": "Relative", "none": "All alike"}
_MAX_ROWS, _BINS = 40, 12
_BARS = np.array(list("▁▂▃▄▅▆▇█"))


def preparation_in_words(active: ActiveData) -> str:
    """What the user should know without opening the panel."""
    data, told = active.data, []
    if data is not active.unfiltered:
        told.append(f"filtered from {active.unfiltered.size_in_words()}")
    if isinstance(data, Points) and (table := _prepared(data, active)) and table.wild:
        told.append(f":orange[wild values in {literal(examples(table.wild))}]")
    return f"See Prepare: {'; '.join(told)}." if told else ""


def filter_controls(active: ActiveData) -> None:
    if isinstance(active.unfiltered, Graph):
        _graph_controls(active.unfiltered, active)
    if left_out := active.preparing["leave_out"]:
        back = active.preparation["leave_out"].choose
        st.button(f"Bring back the {counted(len(left_out), 'node')} left out", on_click=back, args=(None,))


def _graph_controls(graph: Graph, active: ActiveData) -> None:
    choices, sizes = active.preparation, abs(graph.arcs.data)
    with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
        if sizes.min() < sizes.max():
            st.segmented_control(
                "Weights",
                list(_WEIGHTS),
                format_func=_WEIGHTS.__getitem__,
                required=True,
                help="A logarithm keeps a few very heavy edges from hiding the groups. Relative first divides each "
                "weight by the sizes of its two ends.",
                **choices["weights"].bound(choices["weights"].value or advised_weights(graph)),
            )
            help = f"Lighter edges are left out. The weights run from {sizes.min():g} to {sizes.max():g}."
            st.number_input(
                "Least weight", 0.0, step=1.0, format="%g", help=help, width=140, **choices["min_weight"].bound()
            )
        help = "Nodes with fewer neighbours are left out, again and again until none has."
        st.number_input("Least degree", 0, help=help, width=140, **choices["min_degree"].bound())
        help = "Leave out whatever is not connected to the largest part."
        st.toggle("Largest component only", help=help, **choices["largest_component"].bound())


def column_rows(data_source: DataSource, found: ReadReport, active: ActiveData | None) -> None:
    """`active` is None for a file that was refused, whose columns have roles but no values yet."""
    points = active.data if active and isinstance(active.data, Points) else None
    features = points.features if points and not points.source_features else ()
    roles = ({} if found.transposed else found.roles) or dict.fromkeys(features, "feature")
    if not roles:
        return
    table = None
    with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
        if active and points and features:
            table, choices = _prepared(points, active), active.preparation
            widget = _showing(f"{active.prefix}/all columns", choices.transform_of(""), _FOR_ALL)
            st.selectbox(
                "All columns",
                list(_FOR_ALL),
                format_func=_FOR_ALL.__getitem__,
                help="Automatic gives columns in different units a comparable scale, and skewed amounts a logarithm.",
                width=220,
                on_change=lambda: change(choices.with_transform("", st.session_state[widget["key"]])),
                **widget,
            )
        wanted = st.text_input("Find a column", width=220).lower() if len(roles) > _MAX_ROWS else ""
    titles = [title for title in roles if wanted in title.lower()]
    for title in titles[:_MAX_ROWS]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"column-row-{title}"):
            st.markdown(literal(title), width=170)
            st.text(_histogram(title, points), width=110)
            _use_control(title, roles[title], data_source, found, active if title in features else None)
            st.caption(_what_was_done(title, found, points, table))
    if len(titles) > _MAX_ROWS:
        st.caption(f"{counted(len(titles) - _MAX_ROWS, 'more column')}; find one by its name.")


def _prepared(points: Points, active: ActiveData) -> PreparedTable | None:
    try:
        return prepared_table(points, active.preparing["transform"], reporter=Reporter())
    except InputError:
        return None  # the page tells, and these rows must stay to mend it


def _showing(key: str, value: str, options: Collection[str]) -> dict[str, Any]:
    st.session_state[key] = value if value in options else None
    return {"key": key}


def _use_control(title: str, role: str, data_source: DataSource, found: ReadReport, active: ActiveData | None) -> None:
    """A column of numbers is left out or transformed by the settings of `active`; any other change rereads the file."""
    shown = active.preparation.transform_of(title) if active else {"feature": "auto", "ignore": "omit"}.get(role, role)
    options = [*(_TRANSFORMS if active else ["auto"]), *(["label", "id"] if title in found.roles else []), "omit"]
    widget = _showing(f"{data_source.identity}/use/{title}", shown, options)

    def use() -> None:
        chosen = st.session_state[widget["key"]]
        if active and chosen not in ("label", "id"):
            change(active.preparation.with_transform(title, chosen))
            if chosen == "raw" and title in found.missing_codes:
                data_source.correct(columns={title: "feature"})
        else:
            former = {other: "label" for other, own in found.roles.items() if own == chosen == "id"}
            data_source.correct(columns=former | {title: {"auto": "feature", "omit": "ignore"}.get(chosen, chosen)})

    label = f"Use of {literal(title)}"
    st.selectbox(
        label, options, format_func=_USES.__getitem__, label_visibility="collapsed", width=220, on_change=use, **widget
    )


def _histogram(title: str, points: Points | None) -> str:
    """In block letters. Categories show their sizes, largest first."""
    if points is None:
        return ""
    if title in points.features:
        column = points.features.index(title)
        values = points.coordinates[:, column]
        values = values if points.blanks is None else values[~points.blanks[:, column]]
    elif (coloring := label_colorings(points).get(title)) is not None:
        if hasattr(coloring, "codes"):
            return _bars(-np.sort(-np.bincount(coloring.codes))[:_BINS])
        values = coloring.values[np.isfinite(coloring.values)]
    else:
        return ""
    low, high = ordinary_range(values)
    return _bars(np.histogram(np.clip(values, low, high), _BINS)[0])


def _bars(counts: np.ndarray) -> str:
    heights = np.ceil(counts / max(counts.max(), 1) * (len(_BARS) - 1)).astype(int)
    return "".join(_BARS[heights])


def _what_was_done(title: str, found: ReadReport, points: Points | None, table: PreparedTable | None) -> str:
    if title in found.set_aside:
        return f"Not a measurement: {found.set_aside[title]}"
    if points is None or table is None or (treatment := table.treatments.get(title)) is None:
        return ""
    column = points.features.index(title)
    done = ["logarithm"] * (treatment.offset is not None)
    done += ["yes or no, not stretched" if treatment.is_flag else "rescaled"] * treatment.is_scaled
    if codes := found.missing_codes.get(title):
        done.append(f"{', '.join(f'{code:g}' for code in codes)} read as blank")
    if blanks := 0 if points.blanks is None else int(points.blanks[:, column].sum()):
        done.append(f"{counted(blanks, 'blank')} filled")
    if title in table.wild:
        values = points.coordinates[table.wild[title], column]
        done.append(f":orange[{counted(len(values), 'wild value')}, {values[abs(values).argmax()]:,.10g}, pulled in]")
    return "; ".join(done) or "as it is"
