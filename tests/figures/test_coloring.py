import numpy as np
import pandas as pd
import pytest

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


@pytest.mark.parametrize(
    ("title", "values", "is_scale"),
    [
        ("kcal", range(0, 900, 7), True),
        ("age", range(18, 70), True),
        ("department", range(42), False),
        ("community", range(100, 9000, 71), False),
    ],
)
def test_whole_numbers_that_repeat_are_amounts_unless_they_are_codes(title, values, is_scale):
    assert isinstance(by_label(title, column(list(map(str, values)) * 5)), Scale) == is_scale


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y %H:%M", "%d %b %Y", "%B %d, %Y"])
def test_dates_are_ordered_by_time(form):
    dates = column(pd.date_range("2019-01-01", periods=20, freq="73D").strftime(form))
    np.testing.assert_allclose(by_label("t", dates).values, 2019 + np.arange(20) / 5, atol=0.005)
    assert by_label("t", dates[:8][::-1]).names == dates[:8].tolist()


def test_dates_that_could_be_day_first_or_month_first_stay_text():
    dates = column([f"{one:02}/{other:02}/2020" for one in range(1, 6) for other in range(1, 6)])
    assert by_label("t", dates).names == dates.tolist()
