"""What the viewer's sliders change, and the sliders themselves."""

from dataclasses import asdict, dataclass, replace

from gme_core.samplers.parameters import Parameter, Value, spelled
from gme_core.viewer.frame import Fields, Frame
from gme_core.viewer.packing import key_of

SAMPLER = "sampler."  # starts the name of a sampler's parameter
STEERED = ("dim", "k", "method", "start")
Values = dict[str, str]  # spelled as in a link

DIMENSION: Fields = {
    "name": "dim",
    "label": "Dimension",
    "help": "How many bars of the spectrum, that is eigenvectors, the map and the clusters are made from.",
}
MOST_CLUSTERS: Fields = {
    "name": "k",
    "label": "At most (K)",
    "help": "The largest number of clusters. You get fewer if fewer fit the data better.",
}
LEVEL: Fields = {
    "name": "level",
    "label": "Level",
    "help": "The data has groups at several scales. Move right to split them into smaller ones.",
    "hasTicks": True,
}


@dataclass(frozen=True)
class SliderState:
    """`values` are what the viewer can change, and `context` stands for everything else."""

    context: str
    values: Values

    @property
    def key(self) -> str:
        return key_of(self.context, sorted(self.values.items()))

    def moved(self, change: Values) -> "SliderState":
        return replace(self, values=self.values | change)

    def stamped(self, frame: Frame) -> Frame:
        return replace(frame, key=self.key, slider_state=asdict(self))


def stops_around(parameter: Parameter, value: Value) -> list[Value]:
    return sorted({*parameter.options, value})  # a spec may name a value between two stops


def parameter_slider(parameter: Parameter, values: list[Value]) -> Fields:
    name = SAMPLER + parameter.name
    stops = [{"text": spelled(value), "change": {name: spelled(value)}} for value in values]
    return {"name": name, "label": parameter.label, "help": parameter.help, "stops": stops}
