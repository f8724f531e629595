"""The choice behind each setting of an analysis, and its name in the URL. Widgets show these, and decide nothing."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from gme_core.analysis.settings import PREPARING, Settings
from gme_core.samplers.parameters import spelled
from gme_core.spectral.eigensystem import WINDOW
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice
from gme_core.viewer.sliders import STEERED

MAX_SEED = 2**31
_MAX_K = 2000
_WORDS_FOR_NONE = {"method": "auto", "start": "best", "map": "auto"}
_ALWAYS_IN_THE_URL = ("dim", "k", "seed")


def seed_choice(always: bool = True) -> Choice:
    """One seed serves every page."""
    return links.linked("seed", Choice("seed", 0), links.whole(0, MAX_SEED), always=always)


@dataclass(frozen=True)
class SettingChoices:
    """Explore's, but for the sampler's. A pair of choices makes up `axes`."""

    by_name: dict[str, Choice]
    axes: tuple[Choice, Choice]
    parsers: dict[str, Callable[[str], Any]]
    preparing: dict[str, Any]

    @classmethod
    def of(cls, active: ActiveData, spec: str) -> "SettingChoices":
        """Reads the link that is being opened, if any, and writes every setting to the URL."""
        nodes, data = active.key_of(active.unfiltered), active.prefix
        # Any other choice belongs to these nodes, so that it does not carry over into other data.
        prefixes = {"exact": f"{nodes}/{spec}", "map": data}
        parsers: dict[str, Any] = {
            "dim": links.whole(1, WINDOW, or_auto=True),
            "k": links.whole(1, min(len(active.data), _MAX_K), or_auto=True),
            "exact": (False, True),
        }
        by_name = {"seed": seed_choice()}
        for each in fields(Settings):
            if (name := each.name) not in ("sampler", "axes", "seed", *PREPARING):
                choice = Choice(f"{prefixes.get(name, nodes)}/{name}", _WORDS_FOR_NONE.get(name, each.default))
                allowed = parsers.setdefault(name, _parser(name, choice.default))
                by_name[name] = links.linked(name, choice, allowed, always=name in _ALWAYS_IN_THE_URL)
        across, up = (
            links.linked(name, Choice(f"{data}/{name}", first), links.whole(1, WINDOW))
            for first, name in enumerate(("across", "up"), start=1)
        )
        return cls(by_name, (across, up), parsers, active.preparing)

    def __getitem__(self, name: str) -> Choice:
        return self.by_name[name]

    @property
    def steered(self) -> dict[str, tuple[Choice, Callable[[str], Any]]]:
        return {name: (self[name], self.parsers[name]) for name in STEERED}

    @property
    def axis_numbers(self) -> tuple[int, ...]:
        return tuple(choice.value for choice in self.axes)

    def settings(self, spec: str) -> Settings:
        """But for the axes, which count only once the map is known."""
        named = {name: choice.value for name, choice in self.by_name.items() if choice.value != choice.default}
        if named.get("method", "softmax") != "softmax":
            # Their widgets are hidden now, and keep their values for later.
            named = {name: value for name, value in named.items() if name not in ("start", "theta")}
        return Settings(sampler=spec, **named, **self.preparing)


def _parser(name: str, default: Any) -> Callable[[str], Any]:
    """A link may hold whatever `Settings` accepts."""

    def parse(text: str) -> Any:
        value = type(default)(text)
        if text != spelled(default):
            Settings(**{name: value})
        return value

    return parse
