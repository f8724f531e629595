"""The button that suggests a sampler, and the ranking that it opens."""

import streamlit as st

from gme_core.analysis.suggestion import LEFT_OUT, Suggestion, suggest_samplers
from gme_core.data.dataset import Dataset
from gme_core.runtime.cache import cached
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.ui.controls.sampler_picker import choose_spec, short_name
from gme_core.ui.text import literal

_WIDTHS = [2.4, 1, 1.2, 1.2, 1, 1.1]
_HEADINGS = {
    "Sampler": None,
    "Groups": None,
    "Gap": "How far the eigenvalues drop at a clear gap. A sharp drop means well-parted groups.",
    "Stability": "The adjusted Rand index of the groups before and after: 1 is the same groups, 0 is chance. "
    "One lump and a few strays count as 0.",
    "Score": "Stability × (1 + gap) / 2.",
}


def suggest_button() -> bool:
    help = "Try a handful of samplers on this data and rank them. It needs no labels."
    return st.button("Suggest a sampler", help=help, type="tertiary", icon=":material/lightbulb:")


def show_suggestions(prefix: str, data: Dataset, on_step: OnStep) -> None:
    def ranked() -> tuple[list[Suggestion], list[str]]:
        reporter = Reporter(on_step)
        return suggest_samplers(data, reporter), reporter.notes

    _ranking(prefix, data.kind, *cached(("suggestions", data.digest), ranked))


@st.dialog("Samplers for this data, best first", width="medium")
def _ranking(prefix: str, kind: str, suggestions: list[Suggestion], notes: list[str]) -> None:
    st.markdown(
        f"A sampler ranks high if it finds the same groups again without a random {LEFT_OUT:.0%} of the "
        f"{'edges' if kind == 'graph' else 'points'}, and if its spectrum has a clear gap."
    )
    for cell, (title, help) in zip(st.columns(_WIDTHS), _HEADINGS.items(), strict=False):
        cell.caption(title, help=help)
    for rank, each in enumerate(suggestions):
        *cells, last = st.columns(_WIDTHS, vertical_alignment="center")
        gap = f"{each.gap:.0%}" if each.gap else "none"
        texts = [short_name(each.spec, kind), str(each.groups), gap, f"{each.stability:.2f}", f"{each.score:.2f}"]
        for cell, text in zip(cells, texts, strict=True):
            cell.markdown(text if rank else f"**{text}**")
        if last.button("Use", f"suggestion-{rank}", type="secondary" if rank else "primary", width="stretch"):
            choose_spec(prefix, each.spec, kind)
            st.rerun()
    st.caption(
        "**This is a heuristic.** It favours a few sharp groups, which need not be the ones you care about. "
        "With some labels, Classify chooses a sampler by testing it on them."
    )
    for note in notes:
        st.caption(literal(note))
