"""Explore's groups as the known labels that Classify starts from."""

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.ui.controls.labeling import _NO_COLUMN
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import change
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.work import annotations_of

_MOST_KNOWN = 100  # of a group


def start_from_groups(active: ActiveData) -> None:
    groups = GroupChoices(active)
    if groups.kept is None and not groups.is_on_show:
        return
    help = "Annotates firm members of each group with its name, in place of earlier annotations without a column."
    if not st.button("Start from Explore's groups", help=help, type="tertiary", icon=":material/bubble_chart:"):
        return
    kept = groups.shown(active.unfiltered)
    assert kept is not None
    analysis = Analysis(active.unfiltered, Settings(**kept.settings), _kept=kept)
    found = analysis.clusters
    is_firm = found.margins >= pd.Series(found.margins).groupby(found.labels).transform("median").to_numpy()
    firm = pd.Series(found.labels[is_firm], found.ids[is_firm]).sample(frac=1, random_state=0)
    known = firm.groupby(firm).head(_MOST_KNOWN)
    annotations = annotations_of(active.prefix)
    named = dict(zip(known.index, np.array(analysis.names)[known].tolist(), strict=True))
    change({annotations.key: annotations.value | {"": named}, f"{active.prefix}/classes": _NO_COLUMN})
    st.rerun()
