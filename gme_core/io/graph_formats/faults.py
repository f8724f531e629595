"""Refusals that read the same in every format."""

from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted


def bad_line(name: str, line: int, cause: str, remedy: str = "correct it") -> InputError:
    return InputError(f"Line {line:,} of {quoted(name)} {cause}; {remedy}.")


def cut_short(name: str, sign: str) -> InputError:
    return InputError(f"{quoted(name)} seems cut short, as {sign}; save or download it again.")
