"""The names on a plot of the map, left out wherever they would overlap other text."""

import re
from dataclasses import dataclass, field

import numpy as np

from gme_core.figures.coloring import NO_COLOR, Classes
from gme_core.figures.style import marker_style, shortened

_MAX_PATCHES, _MAX_LENGTH, _PIXELS_A_CLASS = 300, 40, 20
_NODE_LETTER, _CLASS_LETTER = np.array([5.9, 12.5]), np.array([7.6, 19])  # width and height, in pixels
Shift = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Patch:
    """Where a class lies thickest. Half of it is within `radius`."""

    code: int
    middle: np.ndarray
    radius: float


def patches_of(spots: np.ndarray, codes: np.ndarray) -> list[Patch]:
    """Those of the largest classes, largest first. The plain mean of a split class would lie between its parts."""
    sizes, patches = np.bincount(codes), []
    for code in np.argsort(-sizes, kind="stable")[: min(np.count_nonzero(sizes), _MAX_PATCHES)]:
        members = spots[codes == code][:: 1 + sizes[code] // 200]
        apart = np.linalg.norm(members[:, None] - members, axis=2)
        reaches = np.median(apart, axis=1)
        middle = members[apart[reaches.argmin()] <= 1.5 * reaches.min()].mean(axis=0)
        patches.append(Patch(int(code), middle, float(np.median(np.linalg.norm(members - middle, axis=1)))))
    return patches


@dataclass(frozen=True, eq=False)
class Caption:
    """`shift` is in pixels from `place`. A class's name has a frame of its `color`."""

    text: str
    place: np.ndarray
    shift: Shift
    color: str | None


@dataclass
class Captions:
    """`pixels` is the size of one unit of the map, and `bounds` are the plot's lower left and upper right corner."""

    pixels: float
    bounds: np.ndarray
    placed: list[Caption] = field(default_factory=list)
    # Boxes, each as its middle and half its size.
    _texts: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))
    _marks: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))

    def avoid(self, spots: np.ndarray, diameters: np.ndarray) -> None:
        self._marks = np.c_[spots * self.pixels, diameters / 2.5, diameters / 2.5]

    def name_classes(self, patches: list[Patch], classes: Classes) -> None:
        for patch in patches[: round(np.ptp(self.bounds, axis=0).min() * self.pixels / _PIXELS_A_CLASS)]:
            if (index := classes.palette_indices[patch.code]) != NO_COLOR:
                reach = patch.radius * self.pixels
                text = re.sub(r"^Cluster (?=\d+$)", "", classes.names[patch.code])
                half = _half_size(text, _CLASS_LETTER)
                # A name in the middle would hide a small group, so there it goes beside it.
                if reach < 18:
                    shifts = [*_around(half, 1.5 * reach + 2), (0, 0)]
                else:
                    shifts = [(0, 0), *(shift for share in (0.5, 1, 1.5) for shift in _around(half, share * reach))]
                self._add(text, patch.middle, shifts, marker_style(index)[0])

    def name_nodes(self, spots: np.ndarray, names: np.ndarray, diameters: np.ndarray, may_cover: bool = False) -> None:
        for spot, name, diameter in zip(spots, names, diameters, strict=True):
            self._add(name, spot, _around(_half_size(name, _NODE_LETTER), diameter / 2), may_cover=may_cover)

    def _add(
        self, text: str, place: np.ndarray, shifts: list[Shift], color: str | None = None, may_cover: bool = False
    ) -> None:
        """At the first of `shifts` that is free. A class's name moves inwards, and covers marks, if it must."""
        half = _half_size(text, _CLASS_LETTER if color else _NODE_LETTER)

        def hidden(shift: Shift, boxes: np.ndarray) -> float:
            touched = (abs(boxes[:, :2] - place * self.pixels - shift) < boxes[:, 2:] + half).all(axis=1)
            return float(boxes[touched, 2:].prod(axis=1).sum())

        least, most = (self.bounds - place) * self.pixels + [half, -half]
        inside = [tuple(np.clip(shift, least, most)) for shift in shifts]
        free = [shift for shift, own in zip(inside, shifts, strict=True) if color or shift == own]
        free = [shift for shift in free if not hidden(shift, self._texts)]
        shift = min(free, key=lambda each: hidden(each, self._marks), default=None)
        if shift is not None and (color or may_cover or not hidden(shift, self._marks)):
            self._texts = np.vstack([self._texts, np.r_[place * self.pixels + shift, half]])
            self.placed.append(Caption(shortened(text, _MAX_LENGTH), place, shift, color))


def _around(half: np.ndarray, radius: float) -> list[Shift]:
    aside, rise = half + radius + 0.5
    return [(0, rise), (0, -rise), (aside, 0), (-aside, 0)]


def _half_size(text: str, letter: np.ndarray) -> np.ndarray:
    return letter * (min(len(text), _MAX_LENGTH) + 1, 1) / 2
