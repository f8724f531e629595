import numpy as np
import pandas as pd

from gme_core.figures.colouring import NO_SLOT, Scale, by_label, inherited_slots


def column(values):
    return pd.Series(values, dtype="str")


def test_a_cluster_keeps_its_colour_when_renumbered_or_split():
    earlier = np.array([4, 4, 4, 4, 2, 2, 2])
    assert inherited_slots(np.array([1, 1, 1, 2, 0, 0, 0]), earlier).tolist() == [2, 4, 0]


def test_numbered_classes_sort_as_numbers_and_missing_ones_are_grey():
    classes = by_label("t", column(["10", "9", None, "9"]))
    assert (classes.names, classes.codes.tolist(), classes.slots[-1]) == (
        ["9", "10", "(none)"],
        [1, 0, 2, 0],
        NO_SLOT,
    )


def test_measurements_get_a_scale():
    assert isinstance(by_label("t", column([str(value / 7) for value in range(50)])), Scale)


def test_hundreds_of_classes_keep_the_largest():
    classes = by_label("t", column([f"c{code}" for code in range(300)] + ["c299"] * 5))
    assert (len(classes.names), classes.names[-1], classes.names[classes.codes[-1]]) == (
        31,
        "270 others",
        "c299",
    )
