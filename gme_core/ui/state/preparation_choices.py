"""The choices behind the settings that prepare the data, and their names in the URL. Every page shares them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from gme_core.analysis.settings import PREPARING, Settings
from gme_core.analysis.workspaces import among, packed_nodes, unpacked_nodes
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.io.workspace import Link
from gme_core.samplers.parameters import spelled
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

_FOR_GRAPHS = ("weights", "min_weight", "min_degree", "largest_component")


@dataclass(frozen=True)
class PreparationChoices:
    prefix: str
    whole: Dataset

    def __getitem__(self, name: str) -> Choice:
        return Choice(f"{self.prefix}/preparation/{name}", getattr(Settings, name))

    def values(self, data: Dataset) -> dict[str, Any]:
        """For `Settings`, as far as they fit `data`, which may be a part or have lost a column since."""
        chosen = {name: self[name].value for name in PREPARING}
        columns = {"", *data.features} if isinstance(data, Points) else set()
        chosen["transform"] = tuple(each for each in chosen["transform"] if each.rpartition("=")[0] in columns)
        if chosen["leave_out"]:
            chosen["leave_out"] = tuple(data.ids[among(data, chosen["leave_out"])])
        return chosen

    def leave_out(self, ids: Iterable[str]) -> None:
        self["leave_out"].choose((*self["leave_out"].value, *ids))

    def transform_of(self, column: str) -> str:
        return dict(each.rpartition("=")[::2] for each in self["transform"].value).get(column, "auto")

    def with_transform(self, column: str, how: str) -> dict[str, Any]:
        """The change, for `choices.change`. The column "" stands for all that have none of their own."""
        changed = Settings(transform=(*self["transform"].value, f"{column}={how}")).transform
        return {self["transform"].key: changed or None}

    def follow_address(self) -> None:
        """Reads the link that is being opened, if any, and writes the settings to the URL."""
        for name, parse in self._parsers().items():
            if links.is_pending(name):
                self._adopt(name, links.read_parameter(name, parse))
            value = self[name].value
            if value == self[name].default:
                links.forget(name)
            elif name == "leave_out":
                links.write_parameter(name, packed_nodes(among(self.whole, value)))
            else:
                links.write_parameter(name, *(value if name == "transform" else [spelled(value)]))

    def adopt(self, link: Link) -> None:
        """A workspace's selection is among the nodes that its filters keep, so those cannot wait for its link."""
        for name, parse in self._parsers().items():
            try:
                self._adopt(name, list(map(parse, link.get(name, []))))
            except (ValueError, KeyError):
                self._adopt(name, [])
                links.address().ignored += [f"{name}={text}" for text in link[name]]

    def _adopt(self, name: str, values: list[Any]) -> None:
        self[name].adopt(None if not values else sum(values, ()) if name == "transform" else values[-1])

    def _parsers(self) -> dict[str, Callable[[str], Any]]:
        parsers: dict[str, Callable[[str], Any]] = {
            "transform": lambda text: Settings(transform=text).transform,
            "leave_out": lambda text: tuple(self.whole.ids[unpacked_nodes(text, len(self.whole))]),
            "weights": lambda text: Settings(weights=text).weights,
            "min_weight": lambda text: Settings(min_weight=float(text)).min_weight,
            "min_degree": lambda text: Settings(min_degree=int(text)).min_degree,
            "largest_component": {"true": True, "false": False}.__getitem__,
        }
        return {name: parse for name, parse in parsers.items() if self.whole.kind == "graph" or name not in _FOR_GRAPHS}
