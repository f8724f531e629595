"""How the maps look. The viewer's toolbar changes that by itself; the server only keeps it, for links and for Undo."""

from dataclasses import asdict, dataclass
from typing import Any

from gme_core.data.dataset import Dataset
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice, change
from gme_core.ui.viewer import tell
from gme_core.viewer.frame import Look
from gme_core.viewer.nodes import places_of


@dataclass(frozen=True, eq=False)
class LookChoices:
    """`colors` are the labels of the colourings on offer, by key, with the default first."""

    prefix: str
    data: Dataset
    colors: dict[str, str]

    def _choices(self) -> dict[str, tuple[Choice, list[Any]]]:
        places = [Look.place, *(place["key"] for place in places_of(self.data))]
        own = {"colour": list(self.colors), "place": places}
        return {name: (Choice(f"{self.prefix}/{name}", options[0]), options) for name, options in own.items()} | {
            name: (Choice(name, True), [False, True]) for name in ("sized", "names", "edges")
        }

    @property
    def look(self) -> Look:
        choices = self._choices().items()
        return Look(
            **{name: each.value if each.value in options else each.default for name, (each, options) in choices}
        )

    def connect(self) -> None:
        choices = self._choices()

        def hear(look: dict[str, Any]) -> None:
            asked = {choice: look[name] for name, (choice, options) in choices.items() if look[name] in options}
            change({choice.key: value for choice, value in asked.items() if value != choice.value})

        for name, (choice, options) in choices.items():
            # Released links say `sized=true` for what is now the default.
            links.linked(name, choice, options, always=name == "sized")
        colors = [{"key": key, "label": label} for key, label in self.colors.items()]
        tell("look", {"look": asdict(self.look), "colors": colors}, hear)
