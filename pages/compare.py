"""Compare: the same data through several samplers at once, or along one parameter."""

import streamlit as st

from gme_core.analysis.comparison import presets
from gme_core.export.recipes import compare_recipe
from gme_core.runtime.progress import Job, OnStep
from gme_core.ui.controls.analysis_controls import MOST_CLUSTERS
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.map_style import CLUSTERS, pick_colour, pick_display
from gme_core.ui.controls.sampler_picker import follow_specs, pick_parameters, pick_sampler, short_name
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.comparison_panels import Panel, comparison_details, draw_panel
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.panels.sweep_panel import sweep_view
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.appearance import appearance_after, continued_study, remembered_appearance
from gme_core.ui.state.choices import Setting, change, keys_under

LETTERS = "ABCD"
MODES = {"panels": "Side by side", "sweep": "Sweep a parameter"}
PAINTED_BY = "Clusters of "


def opening_specs(shown: Shown) -> list[str]:
    """What each panel starts with. A new preset clears what was changed in the panels."""
    scope, choices = f"{shown.scope}/compare", presets(shown.whole)
    preset, turn = Setting(f"{scope}-preset", next(iter(choices))), Setting(f"{scope}/turn", 0)

    def start_over(new: dict[str, object]) -> None:
        change(dict.fromkeys(keys_under(f"{scope}/")) | new)

    if (linked := follow_specs([f"{scope}/{letter}" for letter in LETTERS], shown.whole)) > 1:
        Setting(f"{scope}/count").adopt(linked)
    picker = preset.among(choices)
    picker["on_change"] = lambda: start_over({preset.key: st.session_state[preset.key]})
    name = st.selectbox("**2 · Comparison to start from**", help="Each panel can then be changed.", **picker)
    specs = choices[name]
    if len(specs) > len(LETTERS):
        help = "There are more samplers than panels; this moves them along by one."
        st.button("Next in turn", help=help, on_click=start_over, args=({turn.key: turn.value + 1},))
    count = st.segmented_control(
        "Panels",
        required=True,
        help="How many views to set side by side.",
        **Setting(f"{scope}/count", min(len(specs), len(LETTERS))).among([2, 3, 4]),
    )
    spare = [spec for listed in choices.values() for spec in listed if spec not in specs]
    return (specs[turn.value % len(specs) :] + specs[: turn.value % len(specs)] + spare)[:count]


def side_by_side(shown: Shown, on_step: OnStep) -> None:
    data, subject = shown.data, shown.selection.subject
    with st.sidebar.container(key="step-sampler"):
        openings = dict(zip(LETTERS, opening_specs(shown), strict=False))
    with st.sidebar.container(key="step-clusters"):
        counts = ["auto", *range(2, min(MOST_CLUSTERS, len(data)) + 1)]
        k = st.selectbox(
            "**3 · Clusters, at most (K)**",
            format_func=lambda k: "Each view decides" if k == "auto" else str(k),
            help="The same K for every panel, or each panel's own choice.",
            **links.linked("k", Setting(f"{subject}/compare-k", "auto"), counts, always=True).among(counts),
        )
        colour = pick_colour(f"{shown.scope}/panels", data, [CLUSTERS, *(PAINTED_BY + letter for letter in openings)])
        style = pick_display(colour, data)
        st.caption("Hover, click or lasso in one panel, and the same nodes light up in all.")
        if picked := len(shown.selection.nodes):
            st.button(
                f"Clear the {picked:,} selected", on_click=shown.selection.choose, args=([],), icon=":material/close:"
            )

    rows = 2 if len(openings) == 4 else 1
    cells = [cell for _ in range(rows) for cell in st.columns(len(openings) // rows, gap="medium")]
    specs, names, slots = {}, {}, {}
    for (letter, opening), cell in zip(openings.items(), cells, strict=True):
        scope = f"{shown.scope}/compare/{letter}"
        with cell.container(horizontal=True, vertical_alignment="center"):
            heading = st.empty()
            with st.popover("Change", key=f"change-{letter}"):
                sampler = pick_sampler(scope, shown.whole, opening, f"Sampler of {letter}")
                specs[letter] = pick_parameters(scope, sampler, shown.whole, opening, fold=False)
            names[letter] = f"{letter} · {short_name(specs[letter], data.kind)}"
            heading.header(names[letter], anchor=False)
        slots[letter] = cell.container()
    links.tell("sampler", *specs.values())

    # The panel that lends its colours is computed first, and each is drawn as soon as it is ready.
    lender = colour.removeprefix(PAINTED_BY) if colour.startswith(PAINTED_BY) else None
    panels: dict[str, Panel] = {}
    for letter in sorted(specs, key=lambda letter: letter != lender):
        with slots[letter], failures_shown(f"{shown.scope}/compare/{letter}"):
            study = continued_study(data, specs[letter], on_step, cluster_settings={"k": k})
            if panels:
                look = appearance_after(next(iter(panels.values())).look, subject, study)
            else:
                look = remembered_appearance("compare-appearance", subject, study)
            panel = panels[letter] = Panel(letter, names[letter], study, look)
            painter = panels.get(lender or letter, panel) if lender or colour == CLUSTERS else None
            draw_panel(panel, style, painter, shown.selection, rows)

    finished = [panels[letter] for letter in sorted(panels)]
    if len(finished) > 1:
        comparison_details(finished, shown.selection, Job(on_step))
        code_panel(compare_recipe(shown.origin, [each.study for each in finished], k))
    own_notes = [
        f"{each.letter}: {note}" for each in finished for note in each.study.job.notes if note not in data.notes
    ]
    notes_panel([*data.notes, *own_notes])


with shell(), progress_bar() as bar:
    picked = pick_data(bar, with_hint=False)
    mode = st.segmented_control(
        "What to compare",
        required=True,
        label_visibility="collapsed",
        format_func=MODES.__getitem__,
        **links.linked("mode", Setting("compare-mode", "panels"), MODES).among(MODES),
    )
    with failures_shown():
        (side_by_side if mode == "panels" else sweep_view)(picked, bar)
