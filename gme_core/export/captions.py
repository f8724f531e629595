"""The names on a still picture of the map, left out wherever they would overlap other text."""

from dataclasses import dataclass, field

import numpy as np

from gme_core.figures.coloring import NO_COLOR, Classes
from gme_core.figures.style import marker_style, shortened

_LETTER_WIDTH, _LINE_HEIGHT, _MAX_LENGTH = 6.5, 15, 30


@dataclass(frozen=True, eq=False)
class Caption:
    """`shift` is in pixels from `place`. A class's name has a frame of its `color`."""

    text: str
    place: np.ndarray
    shift: tuple[float, float]
    color: str | None


@dataclass
class Captions:
    """`pixels` is the size of one unit of the map."""

    pixels: float
    placed: list[Caption] = field(default_factory=list)
    _boxes: list[np.ndarray] = field(default_factory=list)

    def name_classes(self, coordinates: np.ndarray, classes: Classes, codes: np.ndarray) -> None:
        """A badge in the thick of each class, so that colour is not the only cue."""
        for code in sorted(codes, key=lambda code: -np.count_nonzero(classes.codes == code)):
            members = coordinates[classes.codes == code]
            if classes.palette_indices[code] == NO_COLOR or len(members) == 0:
                continue
            members = members[:: 1 + len(members) // 300]
            apart = np.linalg.norm(members[:, None] - members, axis=2) * self.pixels
            crowd = members[apart[np.exp(-apart / 30).sum(axis=1).argmax()] < 45]
            # A badge in the middle would hide a small group, so there it goes above.
            tight = np.ptp(crowd, axis=0).min() * self.pixels < 60
            spot = np.array([np.median(crowd[:, 0]), crowd[:, 1].max() if tight else np.median(crowd[:, 1])])
            self._add(classes.names[code], spot, (0, 15 * tight), marker_style(classes.palette_indices[code])[0])

    def name_nodes(self, coordinates: np.ndarray, names: np.ndarray, diameters: np.ndarray) -> None:
        self._boxes += list(np.c_[coordinates * self.pixels, diameters / 2.5, diameters / 2.5])
        for node in np.argsort(-diameters, kind="stable"):
            rise, aside = (diameters[node] + _LINE_HEIGHT) / 2, diameters[node] / 2 + 2 + _half_width(names[node])
            for shift in ((0, rise), (0, -rise), (aside, 0), (-aside, 0)):
                if self._add(names[node], coordinates[node], shift):
                    break

    def _add(self, text: str, place: np.ndarray, shift: tuple[float, float], color: str | None = None) -> bool:
        box = np.r_[place * self.pixels + shift, _half_width(text), _LINE_HEIGHT / 2]
        if self._boxes:
            others = np.array(self._boxes)
            if (abs(others[:, :2] - box[:2]) < others[:, 2:] + box[2:]).all(axis=1).any():
                return False
        self._boxes.append(box)
        self.placed.append(Caption(shortened(text, _MAX_LENGTH), place, shift, color))
        return True


def _half_width(text: str) -> float:
    return (min(len(text), _MAX_LENGTH) * _LETTER_WIDTH + 4) / 2
