"""Compare: the same data through several samplers at once, or along one parameter."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import presets
from gme_core.export.snippets import compare_snippet
from gme_core.runtime.progress import OnStep
from gme_core.ui.chart import load_plotly
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import follow_specs, pick_parameters, pick_sampler, short_name
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.comparison_panels import ComparedAnalysis, comparison_details, draw_panel, map_id_of, panel_key
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.panels.sweep_panel import sweep_view
from gme_core.ui.polling import answer_polls
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.appearance import Appearances
from gme_core.ui.state.choices import Choice, change, keys_under
from gme_core.ui.state.setting_choices import seed_choice
from gme_core.ui.viewer import pane, selection_channel, send_nodes
from gme_core.viewer.appearance import appearance_after
from gme_core.viewer.colorings import CLUSTERS, colors_on_offer
from gme_core.viewer.summary import MAX_CLUSTERS

LETTERS = "ABCD"
MODES = {"panels": "Side by side", "sweep": "Sweep a parameter"}
PURPOSE = "A sampler is a way to draw pairs of nodes, and each sees other groups. Compare what they make of this data."
PRESETS_EXPLAINED = {
    "Short against long walks": "A short walk stays among neighbours. A long one gets further, so small groups tend "
    "to merge into large ones.",
    "PCA against local": "PCA keeps the directions in which the data varies most. The other two follow the links "
    "between neighbours.",
    "All samplers in turn": "Every sampler that suits this data, up to four at a time.",
}


def opening_specs(active: ActiveData) -> list[str]:
    """What each panel starts with. A new preset clears what was changed in the panels."""
    prefix, choices = f"{active.prefix}/compare", presets(Analysis(active.whole).prepared)
    preset, turn = Choice(f"{prefix}-preset", next(iter(choices))), Choice(f"{prefix}/turn", 0)

    def start_over(new: dict[str, object]) -> None:
        change(dict.fromkeys(keys_under(f"{prefix}/")) | new)

    if (linked := follow_specs([f"{prefix}/{letter}" for letter in LETTERS], active.whole)) > 1:
        Choice(f"{prefix}/count").adopt(linked)
    picker = preset.among(choices)
    picker["on_change"] = lambda: start_over({preset.key: st.session_state[preset.key]})
    help = "Fills the panels with samplers worth comparing. Change, above a panel, picks another for it."
    name = st.selectbox("**2 · Comparison to start from**", help=help, **picker)
    st.caption(PRESETS_EXPLAINED.get(name, "The second panel has that sampler, and the first one does without it."))
    specs = choices[name]
    if len(specs) > len(LETTERS):
        help = "There are more samplers than panels. This drops the first and brings in the next."
        st.button("Next in turn", help=help, on_click=start_over, args=({turn.key: turn.value + 1},))
    count = st.segmented_control(
        "Panels",
        required=True,
        help="How many maps to show side by side.",
        **Choice(f"{prefix}/count", min(len(specs), len(LETTERS))).among([2, 3, 4]),
    )
    spare = [spec for listed in choices.values() for spec in listed if spec not in specs]
    return (specs[turn.value % len(specs) :] + specs[: turn.value % len(specs)] + spare)[:count]


def side_by_side(active: ActiveData, on_step: OnStep) -> None:
    data, selection_key = active.data, active.selection.key
    with st.sidebar.container(key="step-sampler"):
        openings = dict(zip(LETTERS, opening_specs(active), strict=False))
    with st.sidebar.container(key="step-clusters"):
        counts = ["auto", *range(2, min(MAX_CLUSTERS, len(data)) + 1)]
        k = st.selectbox(
            "**3 · Clusters, at most (K)**",
            format_func=lambda k: "Each panel decides" if k == "auto" else str(k),
            help="Give every panel the same limit on its clusters, or let each find how many there are.",
            **links.linked("k", Choice(f"{selection_key}/compare-k", "auto"), counts, always=True).among(counts),
        )
        st.caption("Hover, click or lasso in one panel, and the same nodes light up in all.")
        if picked := len(active.selection.nodes):
            st.button(
                f"Clear the {picked:,} selected", on_click=active.selection.choose, args=([],), icon=":material/close:"
            )

    pane("toolbar", map_id_of("A"))
    with st.container(key="hidden-compare"):
        lent = {map_id_of(letter): f"Clusters of {letter}" for letter in openings}
        LookChoices(f"{active.prefix}/panels", data, colors_on_offer(data, CLUSTERS | lent)).connect()
        send_nodes(data)
        selection_channel(data, active.selection)

    seed = seed_choice(always=False).value
    rows = 2 if len(openings) == 4 else 1
    cells = [cell for _ in range(rows) for cell in st.columns(len(openings) // rows, gap="medium")]
    specs, names, containers = {}, {}, {}
    for (letter, opening), cell in zip(openings.items(), cells, strict=True):
        prefix = f"{active.prefix}/compare/{letter}"
        with cell.container(horizontal=True, vertical_alignment="center"):
            heading = st.empty()
            with st.popover("Change", key=f"change-{letter}"):
                sampler = pick_sampler(prefix, active.whole, opening, f"Sampler of {letter}")
                specs[letter] = pick_parameters(prefix, sampler, Analysis(active.whole).prepared, opening, fold=False)
            names[letter] = f"{letter} · {short_name(specs[letter], data.kind)}"
            heading.header(names[letter], anchor=False)
        containers[letter] = cell.container()
    links.write_parameter("sampler", *specs.values())

    # Each panel is drawn as soon as it is ready, turned and coloured like the first.
    finished: list[ComparedAnalysis] = []
    for letter, spec in specs.items():
        with containers[letter], failures_shown(f"{active.prefix}/compare/{letter}"):
            analysis = active.analysis(on_step, sampler=spec, k=k, seed=seed)
            if finished:
                appearance = appearance_after(finished[0].appearance, analysis)
            else:
                appearance = Appearances.of_page("compare", key := panel_key(analysis)).show(key, analysis)
            draw_panel(
                panel := ComparedAnalysis(letter, names[letter], analysis, appearance), rows, has_legend=not finished
            )
            finished.append(panel)

    if len(finished) > 1:
        comparison_details(finished, active.selection)
        code_panel(compare_snippet(active.origin, [each.analysis for each in finished]))
    shared = finished[0].analysis.prepared.notes if finished else data.notes
    own_notes = [f"{each.letter}: {note}" for each in finished for note in each.analysis.notes if note not in shared]
    notes_panel([*shared, *own_notes])
    answer_polls({panel_key(each.analysis): each.analysis for each in finished}, [])


with shell(), progress_bar() as bar:
    load_plotly()
    picked = pick_data(bar, PURPOSE)
    mode = st.segmented_control(
        "What to compare",
        required=True,
        label_visibility="collapsed",
        format_func=MODES.__getitem__,
        **links.linked("mode", Choice("compare-mode", "panels"), MODES).among(MODES),
    )
    with failures_shown():
        (side_by_side if mode == "panels" else sweep_view)(picked, bar)
