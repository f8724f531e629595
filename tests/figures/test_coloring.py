import numpy as np
import pandas as pd
from gme_core.figures.map import map_figure

import gme_core as gme
from gme_core.figures.coloring import NO_COLOR, Scale, by_label, inherited_colors
from gme_core.figures.style import PALETTE
from tests import zoo


def column(values):
    return pd.Series(values, dtype="str")


def test_a_cluster_keeps_its_color_when_renumbered_or_split():
    earlier = np.array([4, 4, 4, 4, 2, 2, 2])
    assert inherited_colors(np.array([1, 1, 1, 2, 0, 0, 0]), earlier).tolist() == [2, 4, 0]


def test_numbered_classes_sort_as_numbers_and_missing_ones_are_gray():
    classes = by_label("t", column(["10", "9", None, "9"]))
    assert (classes.names, classes.codes.tolist(), classes.palette_indices[-1]) == (
        ["9", "10", "(none)"],
        [1, 0, 2, 0],
        NO_COLOR,
    )


def test_measurements_get_a_scale():
    assert isinstance(by_label("t", column([str(value / 7) for value in range(50)])), Scale)


def test_hundreds_of_classes_are_all_coloured_and_the_largest_listed():
    analysis = gme.analyze(gme.load(zoo.cloud(305)), "pca")
    classes = by_label("t", column([f"c{code}" for code in range(300)] + ["c299"] * 5))
    traces = map_figure(analysis.view, analysis.layout, classes).data
    legend = [trace.name for trace in traces if trace.showlegend is not False]
    assert (len(legend), legend[0], "c299" in legend) == (25, "276 more", True)
    assert sorted(node for trace in traces for node in trace.customdata) == list(range(305))
    assert len({trace.marker.color for trace in traces}) == len(PALETTE)
