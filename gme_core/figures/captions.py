"""Text on the map, left out wherever it would overlap other text."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gme_core.figures.coloring import NO_COLOR, Classes
from gme_core.figures.style import marker_style, plain

_LETTER_WIDTH, _LINE_HEIGHT = 6.5, 15


@dataclass
class Captions:
    """Plotly annotations. `pixels` is the size of one unit of the map when all of it is in view."""

    pixels: float
    annotations: list[dict[str, Any]] = field(default_factory=list)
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
            color = marker_style(classes.palette_indices[code])[0]
            style: dict[str, Any] = {"bgcolor": "rgba(255,255,255,0.88)", "bordercolor": color, "borderpad": 1}
            # A badge in the middle would hide a small group, so there it goes above.
            tight = np.ptp(crowd, axis=0).min() * self.pixels < 60
            spot = np.array([np.median(crowd[:, 0]), crowd[:, 1].max() if tight else np.median(crowd[:, 1])])
            self._add(spot, classes.names[code], 15 * tight, font={"size": 12, "color": "#1F2630"}, **style)

    def name_nodes(self, coordinates: np.ndarray, ids: np.ndarray, importance: np.ndarray, marker: float) -> None:
        self._boxes += [np.r_[place * self.pixels, marker / 2.5, marker / 2.5] for place in coordinates]
        rise = marker / 2 + _LINE_HEIGHT / 2
        for node in np.argsort(-importance, kind="stable"):
            aside = marker / 2 + 2 + _half_width(ids[node])
            for shift in ((0, rise), (0, -rise), (aside, 0), (-aside, 0)):
                if self._add(coordinates[node], ids[node], shift[1], shift[0], font={"size": 11}):
                    break

    def _add(self, place: np.ndarray, text: str, up: float, right: float = 0, **style: Any) -> bool:
        box = np.r_[place * self.pixels + (right, up), _half_width(text), _LINE_HEIGHT / 2]
        if self._boxes:
            others = np.array(self._boxes)
            if (abs(others[:, :2] - box[:2]) < others[:, 2:] + box[2:]).all(axis=1).any():
                return False
        self._boxes.append(box)
        spot = {"x": float(place[0]), "y": float(place[1]), "xshift": right, "yshift": up}
        self.annotations.append({"text": plain(text, 20), "showarrow": False} | spot | style)
        return True


def _half_width(text: str) -> float:
    return (min(len(text), 20) * _LETTER_WIDTH + 4) / 2
