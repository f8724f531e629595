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
    """A parameter of a sampler.

    Parameters
    ----------
    name : str
        As spec strings write it.
    label, help : str, optional
        What its widget says.
    default : bool, int, float or str
        Its type is the parameter's type.
    options : tuple
        A text parameter's choices, or a slider's values. Any number between the first and the last is allowed.
    kinds : tuple of str, optional
        The kinds of data that it applies to.
    advice : callable, optional
        Picks a value that suits a data set, for the app and wherever no sampler is named.
    rare : bool, optional
        Whether the app folds it away.
    sweep : tuple, optional
        The values of a sweep, if not all the options.

    Examples
    --------
    >>> gme.Parameter(name="bonus", default=1.0, options=(0, 1, 4)).allowed()
    'a number from 0 to 4'
    """

    name: str
    label: str = ""
    help: str = ""
    default: Value
    options: tuple[Value, ...] = (False, True)
    kinds: tuple[str, ...] = ALL_KINDS
    advice: Callable[[Dataset], Value] | None = None
    rare: bool = False
    sweep: tuple[Value, ...] = ()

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
