"""How much two columns look like the ends of edges, and whether they name one kind of node or two."""

import numpy as np
import pandas as pd

from gme_core.io.tables.candidates import CERTAIN, CLEAR, DOUBTFUL, LIKELY, REMOTE, WEAK
from gme_core.io.tables.categories import categories_of
from gme_core.io.tables.column_names import are_twins, has_plain_ends, means, words_of
from gme_core.io.tables.columns import Column
from gme_core.io.tables.measurements import look_like, named_as
from gme_core.runtime.cache import cached_property

Rating = tuple[int, str]  # a score and its reason
_MOST_CHOICES = 7  # of a usual question in a survey
_BY_NAME, _UNLIKE = "the columns are named so", (0, "")


class EndPair:
    """Two of the `free` columns."""

    def __init__(self, first: Column, second: Column, free: list[Column]) -> None:
        self.first, self.second, self.both = first, second, (first, second)
        self.titles = first.title or "", second.title or ""
        self.others = [each for each in free[:20] if each not in self.both and not each.is_date]
        self.is_named = first.means("source") and second.means("target")
        self.name_things = all(end.means("id", "side", "party") for end in self.both)

    @cached_property
    def shared(self) -> int:
        return self.first.shared_with(self.second)

    @cached_property
    def fewest(self) -> int:
        return min(len(end.distinct) for end in self.both)

    @cached_property
    def repeats(self) -> float:
        return float(pd.concat([end.cells for end in self.both], axis=1).duplicated().mean())

    @cached_property
    def measures(self) -> int:
        return sum(each.is_number and not named_as(each) and not each.means("weight") for each in self.others)

    @cached_property
    def rating(self) -> Rating:
        numbers = [end for end in self.both if end.is_number]
        last_resort = REMOTE + self.is_named, "nothing else fits"
        if any(end.is_date for end in self.both):
            return 0, last_resort[1]
        if has_plain_ends(self.titles):
            are_values = any(end.is_unique and not end.is_whole for end in numbers)
            return DOUBTFUL if are_values else LIKELY if self._groups_measurements() else CERTAIN, _BY_NAME
        if any(not end.is_whole or end.values.min() < 0 for end in numbers) or (not numbers and self._are_answers()):
            return last_resort
        return max(self._as_numbers() if len(numbers) == 2 else self._as_names(), self._as_a_log(), last_resort)

    def _groups_measurements(self) -> bool:
        return self.measures > 1 and self.repeats > 0.8

    def _are_answers(self) -> bool:
        """The answers to several questions are the same few words too."""
        if self.fewest > 2 * _MOST_CHOICES:
            return False
        alike = sum(self.first.shared_with(other) > self.shared / 2 > 0 for other in self.others)
        are_choices = alike > (0 if self.shared <= _MOST_CHOICES else 2) and len(self.first.cells) > _MOST_CHOICES
        return (are_choices and not self.is_named) or all(
            (own := categories_of(end.cells)) and own.are_answers for end in self.both
        )

    def _as_names(self) -> Rating:
        first, second = self.both
        score = LIKELY if self._groups_measurements() else CLEAR
        if self.is_named and len(self.others) <= 2:
            return score, _BY_NAME
        if self.shared >= len(first.distinct) / 5 and self.shared > np.clip(len(first.cells) / 20, 2, 20):
            return score, "two columns hold the same names"
        if len(self.others) > 1 or (not self.shared and (first.is_number or second.is_number)):
            return _UNLIKE
        may_be_points = first.is_unique or second.position > first.position + 1
        if self.others and not self.shared and first.title is not None and may_be_points:
            return _UNLIKE
        return LIKELY if self.shared or self.repeats < 0.5 else DOUBTFUL, "each row is a pair of names"

    def _as_numbers(self) -> Rating:
        first, second = self.both
        if first.is_unnamed and second.is_unnamed and len(self.others) <= 2:
            return LIKELY, "each row begins with two whole numbers"
        score, stem = CLEAR if self.measures < 2 else LIKELY, " ".join(words_of(self.titles[0])[:-1])
        is_series = any(are_twins(title, other.title or "") for title in self.titles for other in self.others)
        are_twinned = are_twins(*self.titles) and not is_series
        # A first column without repeats is the id of a point, unless the second names the same ids, as a boss does.
        has_ids = self.name_things and (not first.is_unique or (second.distinct <= first.distinct and score == CLEAR))
        if has_ids or (are_twinned and (not stem or means(stem, "id"))):
            return DOUBTFUL if self.measures > 2 and self.fewest <= _MOST_CHOICES else score, "two columns hold ids"
        is_likely = self.is_named or are_twinned or (second.position == first.position + 1 and self.measures < 4)
        if not is_likely or is_series or {named_as(first), named_as(second)} & {"years", "times"}:
            return _UNLIKE
        # Two measurements on one scale are often equal by chance, while an edge seldom joins a node to itself.
        loops = (first.cells == second.cells).sum()
        by_chance = (first.cells.value_counts() * second.cells.value_counts()).sum() / len(first.cells)
        are_links = (
            self.shared > self.fewest / 2 and loops <= by_chance / 3 and not (first.is_unique and second.is_unique)
        )
        if self.is_named and (len(self.others) <= 2 or are_links):
            may_be_measured = words_of(self.titles[0])[0] in ("start", "head", "parent") and (
                self.measures or loops > 1
            )
            return DOUBTFUL if may_be_measured and not are_links else score, _BY_NAME
        if self.shared <= max(5 if are_twinned else 15, len(first.distinct) / 2) or self.repeats > 0.5:
            return _UNLIKE
        is_about_rows = any(other.is_unique and other.position < first.position for other in self.others)
        if are_twinned:
            are_links = (are_links and by_chance > is_about_rows) or (len(self.others) < 2 and self.repeats < 0.02)
        elif loops == 0 and by_chance >= 3:  # a lowest and a highest value never tie either, but keep their order
            is_unordered = 0.1 < np.mean(first.numbers.values < second.numbers.values) < 0.9
            is_complete = all(len(end.values) == len(end.cells) for end in self.both)
            are_links = (
                are_links and by_chance > 2 + self.measures and is_unordered and is_complete and not is_about_rows
            )
        else:
            return _UNLIKE
        return LIKELY if are_links else DOUBTFUL, "two columns hold the same whole numbers"

    def _as_a_log(self) -> Rating:
        """Who took what: neither column names the rows, and the two vary freely."""
        rows = len(self.first.cells)
        if self.name_things and not all(end.means("id") for end in self.both):
            score = CLEAR if self.measures < 2 else LIKELY if self.measures < 5 else WEAK
            score += any(end.means("side") for end in self.both)
            recur = all(len(end.distinct) < max(0.7 * rows, min(rows, 20)) for end in self.both)
            return (score, "each row says who took what") if recur else _UNLIKE
        skips = any(other.position < self.second.position and not other.is_unique for other in self.others)
        if skips or self.measures > 1 or not all(not end.is_number or _may_be_ids(end) for end in self.both):
            return _UNLIKE
        recur = all(_MOST_CHOICES < len(end.distinct) < 0.7 * rows and end.cells.ne("").all() for end in self.both)
        vary = recur and (self.repeats < 0.5 or self.fewest > 30) and not all(end.is_number for end in self.both)
        return (LIKELY, "each row pairs two things that recur") if vary else _UNLIKE

    def sides(self) -> tuple[bool, bool]:
        """Whether the columns name different things, so that 1 in one is not 1 in the other; and if that is sure."""
        if self.is_named or are_twins(*self.titles) or (self.shared and not self.first.is_whole):
            return False, True
        if self.first.is_number != self.second.is_number and not self.shared and self.rating[0] >= LIKELY:
            return True, True
        if self.first.is_unnamed:
            return False, not self._may_be_users_and_items()
        return any(end.means("side") for end in self.both), not self.shared

    def _may_be_users_and_items(self) -> bool:
        """No id in both columns; or each numbered on its own, as ratings beside them or unlike ranges suggest."""
        has_ratings = any(each.cells.str.fullmatch(r"[0-5](\.[05])?|[6-9]|10").all() for each in self.others[:1])
        if not self.shared:
            return len(self.first.cells) > 3 and (has_ratings or not any(end.is_unique for end in self.both))
        first, second = (end.numbers.values for end in self.both)
        if not self.second.is_whole or (first < second).all() or (first > second).all():
            return False  # each pair once, in order
        (low, high), has_loops = sorted([np.nanmax(first), np.nanmax(second)]), (first == second).any()
        start_alike = np.nanmin(first) == np.nanmin(second)
        return bool(
            (has_ratings and (has_loops or high > 1.1 * low))
            or (start_alike and high > (low if has_loops else 1.5 * low))
        )


def _may_be_ids(column: Column) -> bool:
    """Numbers that the name calls ids, that lead a table without names, that count up, or are long and not round."""
    if (said := named_as(column)) or column.means("party"):
        return said in ("", "ids", "codes")
    low, high = column.values.min(), column.values.max()
    is_coded = 1000 <= low > high / 10 and (column.values % 5).any() and look_like(column) != "years"
    count_up = low <= 2 and len(column.distinct) > max(20, 0.8 * high)
    return (column.is_unnamed and column.position < 2) or is_coded or count_up
