"""The one exception that users are meant to see, and checks shared by the public functions."""

from numbers import Integral


class InputError(ValueError):
    """Bad input. The message is one sentence with the cause and the remedy.

    Examples
    --------
    >>> try:
    ...     gme.analyze("karate", k=0)
    ... except gme.InputError as error:
    ...     print(error)
    K cannot be 0; use a whole number from 1 up, or "auto".
    """


class WrongSamplerError(InputError):
    """The data needs another sampler, which the app can offer in one click."""

    def __init__(self, message: str, sampler: str = "") -> None:
        super().__init__(message)
        self.sampler = sampler


def whole_number(value: object, what: str, lowest: int, alternative: str = "") -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < lowest:
        raise InputError(f"{what} cannot be {value!r}; use a whole number from {lowest} up{alternative}.")
    return int(value)


def one_of(value: object, choices: tuple[str, ...], what: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"There is no {what} {value!r}; use {' or '.join(choices)}.")
    return value


def checked_seed(seed: object) -> int:
    """The seed, folded into the 32 bits that scikit-learn accepts."""
    return whole_number(seed, "The seed", 0) % 2**32
