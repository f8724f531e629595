import numpy as np
import pandas as pd

from gme_core.figures.coloring import NO_COLOR, Scale, by_label, inherited_colors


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
