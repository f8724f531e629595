"""The viewer's numbers for drawing a map, so that a plot cannot drift from it."""

import json
import re
from types import SimpleNamespace

from gme_core.viewer.bundle import FRONTEND

_DECLARED = re.findall(r"^export const (\w+) = ([\d._]+);", (FRONTEND / "drawing_rules.js").read_text("utf-8"), re.M)
RULES = SimpleNamespace(**{name: json.loads(number.replace("_", "")) for name, number in _DECLARED})
