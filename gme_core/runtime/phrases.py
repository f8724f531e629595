"""Wording shared by notes and error messages."""

from collections.abc import Iterable, Sequence
from itertools import islice

# The flag that gives a column each role.
ROLE_FLAGS = {
    "source": "--source",
    "target": "--target",
    "weight": "--weight",
    "id": "--id",
    "feature": "--as-feature",
    "label": "--as-label",
    "ignore": "--ignore",
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(text: object, longest: int = 40) -> str:
    """A user's value, cut to fit in a one-line message."""
    line = " ".join(str(text).split())
    line = "".join(letter if letter.isprintable() else "?" for letter in line[: longest + 1])
    return f"'{line[:longest]}…'" if len(line) > longest else f"'{line}'"


def first_few(numbers: Sequence[float], spec: str = ",", most: int = 6) -> str:
    return ", ".join(format(number, spec) for number in numbers[:most]) + (", …" if len(numbers) > most else "")


def examples(values: Iterable[object], most: int = 3) -> str:
    shown = [quoted(value) for value in islice(values, most + 1)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")
