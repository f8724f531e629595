"""A sampler's parameter, declared once for the widgets, the help text, the spec strings and the tests."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from gme_core.data.dataset import Dataset
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

Value = bool | int | float | str
ALL_KINDS = ("graph", "points", "distances")
_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """The type of `default` is the parameter's type.

    `options` are a text parameter's choices, or the stops of a number's slider; any number between
    the first and the last stop is allowed. `advice` picks a value that suits the data, for the app and
    for commands that are given no sampler.
    """

    name: str
    label: str = ""
    help: str = ""
    default: Value
    options: tuple[Value, ...] = (False, True)
    kinds: tuple[str, ...] = ALL_KINDS
    advice: Callable[[Dataset], Value] | None = None
    rare: bool = False
    sweep: tuple[Value, ...] = ()  # the stops of a sweep, if not all the options

    def __post_init__(self) -> None:
        if not isinstance(self.default, bool) and (
            self.default not in self.options or isinstance(self.options[0], bool)
        ):
            raise InputError(
                f"The parameter {self.name} has no options, or not its default; list them all in options=."
            )
        object.__setattr__(self, "options", tuple(map(type(self.default), self.options)))
        object.__setattr__(self, "label", self.label or self.name.capitalize())

    def advised(self, data: Dataset) -> Value:
        return self.default if self.advice is None else self.advice(data)

    def allowed(self) -> str:
        if isinstance(self.default, bool):
            return "true or false"
        if isinstance(self.default, str):
            return "one of " + ", ".join(map(str, self.options))
        noun = "a whole number" if isinstance(self.default, int) else "a number"
        return f"{noun} from {spelled(min(self.options))} to {spelled(max(self.options))}"

    def parse(self, text: str) -> Value:
        word = text.strip().lower().replace("−", "-")
        if isinstance(self.default, bool):
            if word in _SWITCH_WORDS:
                return _SWITCH_WORDS[word]
        elif isinstance(self.default, str):
            if word in self.options:
                return word
        else:
            try:
                number = float(word) + 0.0  # turns -0.0 into 0.0
            except ValueError:
                number = math.nan
            stops = [float(stop) for stop in self.options]
            if min(stops) <= number <= max(stops) and number == type(self.default)(number):
                return type(self.default)(number)
        raise InputError(f"The parameter {self.name} cannot be {quoted(text)}; use {self.allowed()}.")


def spelled(value: Value) -> str:
    """A value as a spec string writes it."""
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value).lower()
