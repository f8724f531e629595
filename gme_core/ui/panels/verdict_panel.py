"""The verdict at the top of Explore, with the one control that follows from it."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.ui.state.choices import change
from gme_core.ui.state.setting_choices import SettingChoices

_CHANCE = {
    "graph": "the same graph with its edges rewired at random, each node keeping its degree",
    "points": "one smooth cloud with the same spread",
    "distances": "one smooth cloud with the same spread",
}


def verdict_panel(analysis: Analysis, choices: SettingChoices) -> None:
    levels, count = analysis.evidence.counts, len(analysis.clusters.sizes)
    help = f"Clustering finds clusters in anything, so they are tested against chance: {_CHANCE[analysis.data.kind]}."
    st.subheader(analysis.verdict, anchor=False, help=help, width="content")
    if len(levels) > 1:
        _level_control(analysis, choices)
    if count > max(levels, default=1):
        doubt = "Chance decides some of" if levels else "Divided anyway: chance alone gives"
        st.badge(f"{doubt} these {count:,} clusters", icon=":material/warning:", color="orange")
        st.button("Back to the verdict", on_click=_show, args=(choices, None), type="tertiary", icon=":material/undo:")
    elif count == 1 and not levels:
        st.button("Divide anyway", on_click=_show, args=(choices, None, "softmax"), icon=":material/content_cut:")


def _level_control(analysis: Analysis, choices: SettingChoices) -> None:
    levels, count, key = analysis.evidence.counts, analysis.plan.count, f"{choices['k'].key}/level"
    best = levels[analysis.evidence.best]
    st.session_state[key] = count if count in levels else None
    st.caption("Levels", width="content", help="The numbers of groups that the evidence supports, coarse to fine.")
    st.segmented_control(
        "Level",
        levels,
        key=key,
        format_func="{:,}".format,
        label_visibility="collapsed",
        on_change=lambda: _show(choices, None if st.session_state[key] == best else st.session_state[key]),
    )


def _show(choices: SettingChoices, count: int | None, method: str | None = None) -> None:
    change({choices["k"].key: count, choices["method"].key: method, choices["start"].key: None})
