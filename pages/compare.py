"""Compare: the same data through several samplers at once, or along one parameter."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import presets
from gme_core.export.snippets import compare_snippet
from gme_core.runtime.progress import OnStep
from gme_core.ui import live_maps
from gme_core.ui.chart import load_plotly
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.live_sliders import ParameterSliders
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import follow_specs, pick_parameters, pick_sampler, short_name
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.comparison_panels import ComparedAnalysis, comparison_details, draw_panes, explore_button
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.panels.sweep_panel import sweep_view
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.appearance import follow_appearances, write_appearance
from gme_core.ui.state.choices import Choice, change, keys_under
from gme_core.ui.state.setting_choices import seed_choice
from gme_core.ui.viewer import connect, pane
from gme_core.viewer.colorings import CLUSTERS, colors_on_offer
from gme_core.viewer.dashboard import map_id_of
from gme_core.viewer.panel import Panel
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

    advice = st.container(key="advice")
    pane("toolbar", map_id_of("A"))
    lent = {map_id_of(letter): f"Clusters of {letter}" for letter in openings}
    looks = LookChoices(f"{active.prefix}/panels", data, colors_on_offer(data, CLUSTERS | lent))
    looks.connect()
    seed, prepared = seed_choice(always=False).value, Analysis(active.whole).prepared
    row, hidden = st.container(key="panels", horizontal=True), st.container(key="hidden-compare")
    panels: dict[Panel, ParameterSliders] = {}
    places = []
    for letter, opening in openings.items():
        prefix, cell = f"{active.prefix}/compare/{letter}", row.container(key=f"cell-{letter}")
        head = cell.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        sliders, heading = ParameterSliders(map_id_of(letter), cell.container(key=f"sliders-{letter}")), head.empty()
        with head.popover("Change", key=f"change-{letter}", type="tertiary"):
            sampler = pick_sampler(prefix, active.whole, opening, f"Sampler of {letter}")
            spec = pick_parameters(prefix, sampler, prepared, opening, fold=False, slider=sliders)
        heading.header(f"{letter} · {sampler.title}", anchor=False)
        if not sliders.drawn:
            sliders.place.caption(sampler.summary)
        with cell:
            draw_panes(letter, has_legend=not panels)
        analysis = active.analysis(on_step, sampler=spec, k=k, seed=seed)
        panel = Panel(sliders.map_id, analysis, parameters=list(sliders.drawn), steered=(), is_alone=False)
        follow_appearances(panel, next(iter(panels), None))
        panels[panel] = sliders
        places.append((letter, prefix, cell.container()))
    links.write_parameter("sampler", *(panel.analysis.requested.sampler for panel in panels))
    with hidden:
        live_maps.offer({panel: sliders.steered for panel, sliders in panels.items()})
        connect(data, active.selection)

    # Each panel is drawn as soon as it is ready, turned and coloured like the first.
    finished: list[ComparedAnalysis] = []
    for panel, (letter, prefix, place) in zip(panels, places, strict=True):
        with place, failures_shown(prefix):
            analysis, appearance = live_maps.show(panel, on_step)
            name = f"{letter} · {short_name(analysis.view.spec, data.kind)}"
            finished.append(ComparedAnalysis(letter, name, analysis, appearance))
            if letter == LETTERS[0]:
                write_appearance(appearance, analysis)
            explore_button("Open in Explore", f"open-{letter}", active, analysis, appearance)
            live_maps.attach(panel, analysis, looks.look.colour)

    if len(finished) > 1:
        comparison_details(finished, advice, looks.look, active.selection)
        code_panel(compare_snippet(active.origin, [each.analysis for each in finished]))
    shared = finished[0].analysis.prepared.notes if finished else data.notes
    own_notes = [f"{each.letter}: {note}" for each in finished for note in each.analysis.notes if note not in shared]
    notes_panel([*shared, *own_notes])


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
