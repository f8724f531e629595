"""The names on a plot of the map, placed as frontend/placement.js and name_layer.js place them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gme_core.export.results import xml_text
from gme_core.figures.coloring import NO_COLOR, Classes
from gme_core.figures.style import marker_style, shortened
from gme_core.viewer.drawing_rules import RULES

_MAX_PATCHES = 300
POINTS_PER_PIXEL = 0.75
FONTS: dict[str, dict[str, Any]] = {
    "node": {"size": 7.5},
    "hub": {"size": 7.8, "weight": "bold"},
    "group": {"size": 8.5, "weight": "bold"},
}
_PADDINGS = {"node": (4, 2.5), "hub": (5, 3), "group": (9, 8)}  # in pixels
_DIRECTIONS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


@dataclass(frozen=True, eq=False)
class Patch:
    """Where a class lies thickest. Half of it is within `radius`."""

    code: int
    size: int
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
        radius = float(np.median(np.linalg.norm(members - middle, axis=1)))
        patches.append(Patch(int(code), int(sizes[code]), middle, radius))
    return patches


@dataclass(frozen=True, eq=False)
class Caption:
    """`shift` is in pixels from `place`, and so is the end of its `leader`. A group has a frame of its `color`."""

    text: str
    kind: str
    place: np.ndarray
    shift: np.ndarray
    leader: np.ndarray | None
    color: str | None


@dataclass
class Captions:
    """`pixels` is the size of one unit of the map, and `bounds` are the plot's lower left and upper right corner.

    `spots` and `radii` are those of the dots to keep clear of: all of them, or in a crowd the largest.
    """

    pixels: float
    bounds: np.ndarray
    spots: np.ndarray
    radii: np.ndarray
    is_crowd: bool
    placed: list[Caption] = field(default_factory=list)
    # The boxes of names, and small ones along leaders; each as its middle and half its size.
    _texts: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))
    _trails: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))

    def name_classes(self, patches: list[Patch], classes: Classes) -> None:
        patches = [patch for patch in patches if classes.palette_indices[patch.code] != NO_COLOR]
        room = round(np.ptp(self.bounds, axis=0).min() * self.pixels / RULES.PIXELS_A_GROUP)
        for patch in patches[:room]:
            if len(patches) > room and patch.size < RULES.MINOR_GROUP * patches[0].size:
                break
            reach, text = patch.radius * self.pixels, _line(classes.names[patch.code], RULES.GROUP_LETTERS)
            half = _half_size(text, "group")
            # A name in the middle would hide a small group, so there it goes beside it.
            inner = (
                [] if reach < RULES.SMALL_GROUP else [np.zeros((1, 2)), _around(half, reach / 2), _around(half, reach)]
            )
            shifts = np.vstack([*inner, _around(half, 1.5 * reach, RULES.LEADER_STEPS if len(patches) <= room else 1)])
            shifts = shifts.clip(*(self.bounds - patch.middle) * self.pixels + [half, -half])
            color = marker_style(classes.palette_indices[patch.code])[0]
            self._add(text, "group", patch.middle, reach, shifts, color)

    def name_nodes(self, spots: np.ndarray, names: np.ndarray, radii: np.ndarray, kind: str) -> None:
        for spot, name, radius in zip(spots, names, radii, strict=True):
            text = _line(name, RULES.NODE_LETTERS)
            shifts = _around(_half_size(text, kind), radius, RULES.LEADER_STEPS if kind == "hub" else 0)
            self._add(text, kind, spot, radius, shifts[4:] if self.is_crowd else shifts)

    def _add(
        self, text: str, kind: str, place: np.ndarray, radius: float, shifts: np.ndarray, color: str | None = None
    ) -> None:
        """At the free one of `shifts` that is nearest and hides least. A plain node's name may hide nothing."""
        half, start = _half_size(text, kind), place * self.pixels
        # The name of a dot that another name hides would seem to be a neighbour's.
        if kind == "node" and _overlap(np.r_[start, 1, 1][None], self._texts):
            return
        is_other = (self.spots != place).any(axis=1)
        dots, radii = (self.spots[is_other] - place) * self.pixels, self.radii[is_other]
        gaps = np.linalg.norm((abs(shifts[:, None] - dots) - half).clip(0), axis=2) - radii
        hidden = (gaps < RULES.CLEARANCE) @ radii**2
        rims = np.clip(0, shifts - half, shifts + half)
        distances = (np.linalg.norm(rims, axis=1) - radius).clip(0)
        least, most = (self.bounds - place) * self.pixels + [half, -half]
        is_allowed = ((least <= shifts) & (shifts <= most)).all(axis=1) & ((hidden == 0) | (kind != "node"))
        if color is None and not self.is_crowd:
            is_allowed &= ~((gaps < 0) & (radii > RULES.PEER * radius)).any(axis=1)
        best, lowest = None, np.inf
        for choice in np.flatnonzero(is_allowed):
            box, cost = np.r_[start + shifts[choice], half][None], hidden[choice] + round(distances[choice], 6)
            spaced = np.add(box, (0, 0, RULES.NAME_SPACE, 0))
            if cost >= lowest or _overlap(spaced, self._texts) or _overlap(box, self._trails):
                continue
            is_plain = distances[choice] < RULES.CLEARANCE and (color or not (hidden[choice] or self.is_crowd))
            count = 0 if is_plain else int(np.ceil(np.linalg.norm(rims[choice]) / 4))
            steps = np.linspace((0, 0), rims[choice], count, endpoint=False)
            trail = np.c_[start + steps, np.full((count, 2), 2)]
            # A leader across the middle of another dot might seem to end there.
            cost += (np.linalg.norm((abs(steps[:, None] - dots) - 2).clip(0), axis=2) < radii / 2).any(
                axis=0
            ) @ radii**2
            is_blocked = _overlap(trail, self._texts)
            cost += RULES.CROSSING * (2 if is_blocked else _overlap(trail, self._trails))
            # A group can do without its leader, since its colour tells too.
            if cost < lowest and (color or not is_blocked):
                leader = None if is_plain or is_blocked else rims[choice]
                caption = Caption(text, kind, place, shifts[choice], leader, color)
                best, lowest = (caption, box, trail[:0] if is_blocked else trail), cost
        if best:
            self.placed.append(best[0])
            self._texts, self._trails = np.vstack([self._texts, best[1]]), np.vstack([self._trails, best[2]])


def _line(text: str, longest: int) -> str:
    return xml_text(shortened(" ".join(text.split()), longest))


def _overlap(some: np.ndarray, others: np.ndarray) -> bool:
    return bool((abs(some[:, None, :2] - others[:, :2]) < some[:, None, 2:] + others[:, 2:]).all(axis=2).any())


def _around(half: np.ndarray, radius: float, rings: int = 0) -> np.ndarray:
    """Above, below, right and left of a dot; then `rings` of eight spots further out."""
    units = _DIRECTIONS / np.linalg.norm(_DIRECTIONS, axis=1, keepdims=True)
    spots = [_DIRECTIONS * half + units * (radius + 0.5 + ring * RULES.LEADER_STEP) for ring in range(rings + 1)]
    return np.vstack([spots[0][:4], *spots[1:]])


def _half_size(text: str, kind: str) -> np.ndarray:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    width = text_to_path.get_text_width_height_descent(text, FontProperties(**FONTS[kind]), ismath=False)[0]
    return (np.array([width, FONTS[kind]["size"]]) / POINTS_PER_PIXEL + _PADDINGS[kind]) / 2
