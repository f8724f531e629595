"""What is done to each column of a table, so that its unit, its skew and its wild cells do not decide the groups."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

TRANSFORMS = ("raw", "scale", "log", "omit")
_FENCE = 3  # a wild value lies this many times the width of the bulk beyond it
_SKEWED = 3  # how many times as far the upper tail reaches as the lower
_MAX_STRETCH = 3  # of a column with humps, against its standard deviation
_ALIKE = 10  # the most that the widest of columns in one unit exceeds a typical one
_MAX_COORDINATES, _MIN_SIGNALS = 3, 16
_AXIS = re.compile(r"[xyz]|lat(itude)?|lo?ng?|longitude|easting|northing", re.IGNORECASE)


@dataclass(frozen=True)
class Treatment:
    """In this order: the logarithm of the value plus `offset`, if there is one; taming beyond the `bulk`; `unit`."""

    name: str
    bulk: tuple[float, float]
    offset: float | None = None
    unit: float = 1.0
    is_scaled: bool = False
    is_flag: bool = False

    def logged(self, values: np.ndarray) -> np.ndarray:
        return values if self.offset is None else np.log(np.maximum(values + self.offset, 1e-300))

    def excess(self, values: np.ndarray) -> np.ndarray:
        """How far each logged value lies beyond the fence, with its sign."""
        low, high = self.bulk
        if low == high:
            return np.zeros(len(values))
        return np.asarray(values - np.clip(values, low - _FENCE * (high - low), high + _FENCE * (high - low)))

    def tamed(self, values: np.ndarray) -> np.ndarray:
        """Wild values keep their order, so that a far group stays one."""
        excess, width = self.excess(values := self.logged(values)), self.bulk[1] - self.bulk[0] or 1
        return np.asarray(values - excess + np.sign(excess) * width * np.log1p(abs(excess) / width) / _FENCE)


def treatments(columns: Mapping[str, np.ndarray], asked: Mapping[str, str | None]) -> list[Treatment]:
    """`columns` are sorted, and without blanks. `asked` has one of TRANSFORMS for each, or None."""
    is_skewed = {name: _is_skewed(values) for name, values in columns.items()}
    if is_one_unit := _are_in_one_unit(columns):
        is_skewed = dict.fromkeys(columns, all(is_skewed.values()))
    found = []
    for name, values in columns.items():
        treatment = Treatment(name, (0.0, 0.0), is_flag=_is_flag(values))
        if asked[name] == "log" or (asked[name] is None and is_skewed[name]):
            treatment = replace(treatment, offset=_offset(values))
        if asked[name] != "raw":
            treatment = replace(treatment, bulk=_bulk(treatment.logged(values)))
        if asked[name] in ("scale", "log") or (asked[name] is None and (is_skewed[name] or not is_one_unit)):
            treatment = replace(treatment, unit=_spread(treatment.tamed(values)) or 1.0, is_scaled=True)
        found.append(treatment)
    if is_one_unit and not any(is_skewed.values()) and any(each.is_scaled for each in found):
        # Beside columns that keep their unit, a scaled one gets a typical column's spread.
        typical = np.median([_spread(values) for values in columns.values()]) or 1
        found = [replace(each, unit=each.unit / typical) if each.is_scaled else each for each in found]
    return found


def ordinary_range(values: np.ndarray) -> tuple[float, float]:
    """The lowest and the highest value that is not wild."""
    if not len(ordered := values if (values[1:] >= values[:-1]).all() else np.sort(values)):
        return 0.0, 1.0
    ordinary = ordered[Treatment("", _bulk(ordered)).excess(ordered) == 0]
    return float(ordinary[0]), float(ordinary[-1])


def _is_flag(ordered: np.ndarray) -> bool:
    return bool(ordered[0] < ordered[-1] and ordered[ordered.searchsorted(ordered[-1]) - 1] == ordered[0])


def _bulk(ordered: np.ndarray) -> tuple[float, float]:
    """All but a hundredth at each end, and at least one value."""
    ends = max(len(ordered) // 100, 1) if len(ordered) > 10 else 0
    return float(ordered[ends]), float(ordered[-1 - ends])


def _deviation(ordered: np.ndarray) -> float:
    return float(np.clip(ordered, *_bulk(ordered)).std() or ordered.std())


def _spread(ordered: np.ndarray) -> float:
    """The standard deviation within a hump, from how wide a typical fifth of the values is.

    It is at least one step of a coarse column, such as yes or no, whose steps would otherwise become the groups.
    """
    deviation, fifth, gaps = _deviation(ordered), max(len(ordered) // 5, 1), np.diff(ordered)
    if len(ordered) < 20 or np.count_nonzero(gaps) < len(ordered) / 20 + 10:
        return max(deviation, float(np.median(gaps[gaps > 0]))) if gaps.any() else 0.0
    widths = np.median(ordered[fifth:] - ordered[:-fifth]) / (ndtri(0.8) - ndtri(0.6))
    return float(np.clip(widths, deviation / _MAX_STRETCH, deviation))


def _is_skewed(ordered: np.ndarray) -> bool:
    """Whether these are amounts with a long upper tail, which a logarithm would make more even."""
    if ordered[0] < 0 or np.count_nonzero(np.diff(ordered)) < 10:
        return False
    low, middle, high = np.quantile(ordered[ordered > 0], [0.05, 0.5, 0.95])
    return bool(high - middle > _SKEWED * (middle - low) and high > 10 * low)


def _offset(ordered: np.ndarray) -> float:
    """Where there are zeros or less, the lowest value is put a small step above 0."""
    above = ordered[ordered > ordered[0]] - ordered[0]
    return 0.0 if ordered[0] > 0 or not len(above) else float(np.quantile(above, 0.1) - ordered[0])


def _are_in_one_unit(columns: Mapping[str, np.ndarray]) -> bool:
    """A few coordinates, or many signals around the same values, as pixels and embeddings are. None may dominate."""
    varying = {name: values for name, values in columns.items() if values[0] < values[-1]}
    spreads = np.sort([_deviation(values) for values in varying.values()])
    if len(varying) < 2 or spreads[-1] > _ALIKE * spreads[(len(spreads) - 1) // 2]:
        return len(varying) < 2
    if len(varying) <= _MAX_COORDINATES:
        return len({re.sub(r"\d+$", "", name) for name in varying}) == 1 or all(map(_AXIS.fullmatch, varying))
    middles = [values[len(values) // 2] for values in varying.values()]
    widest = max(high - low for low, high in map(_bulk, varying.values()))
    return len(varying) >= _MIN_SIGNALS and np.ptp(middles) <= 2 * widest
