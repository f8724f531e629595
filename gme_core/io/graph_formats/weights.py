"""Which edge attribute is the weight, and its values as numbers."""

import math
import re
from collections.abc import Callable

import numpy as np

from gme_core.io.graph_formats.attributes import Attributes
from gme_core.io.reading import Reading
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

# With three digits after it, a comma may as well separate thousands.
_DECIMAL_COMMA = re.compile(r"[+-]?(?:0,\d+|\d+,(?:\d\d?|\d{4,}))")


def as_number(text: str) -> float | None:
    """NaN for a mark of a missing value, and None for a word."""
    try:
        return None if "_" in text else float(text)
    except ValueError:
        if text.strip() in ("", "NA"):
            return math.nan
        return float(text.replace(",", ".")) if _DECIMAL_COMMA.fullmatch(text) else None


def choose_weight(attributes: Attributes, reading: Reading) -> str | None:
    """Also records each attribute's role, first of all, so that a refused choice can be corrected."""
    numeric = dict.fromkeys(title for title in attributes.columns if _is_numeric(attributes, title))
    usual = attributes.titled("weight")
    if usual is None and (value := attributes.titled("value")) is not None:
        # Some programs keep the kind of a tie under this title.
        usual = value if any(as_number(text) is not None for text in _distinct_values(attributes, value)) else None

    read_options = reading.read_options.columns
    requested = [title for title, role in read_options.items() if role == "weight" and title in attributes.columns]
    chosen = requested[0] if requested else None if usual in read_options else usual
    reading.found.roles = {
        title: "weight" if title == chosen else "ignore"
        for title in attributes.columns
        if title in numeric or title in (usual, chosen)
    }
    _check_options(attributes, reading)
    if len(requested) > 1:
        raise InputError(f"The edge attributes {examples(requested)} cannot all be the weight; choose one.")

    unused = [title for title in attributes.columns if title != chosen and title not in read_options]
    if numbers := [title for title in unused if title in numeric]:
        taken = "every edge has weight 1" if chosen is None else f"the weight is {quoted(chosen)}"
        reading.note(f"Numeric edge attributes not used: {examples(numbers, 6)}; {taken}.")
    if words := [title for title in unused if title not in numeric]:
        reading.note(f"Edge attributes that are not numbers left out: {examples(words, 6)}.")
    return chosen


def read_weights(attributes: Attributes, title: str, count: int, edge_in_words: Callable[[int], str]) -> np.ndarray:
    """NaN where an edge has none."""
    texts = attributes.filled(title, count)
    numbers = {text: math.nan if text is None else as_number(text) for text in dict.fromkeys(texts)}
    for text, number in numbers.items():
        if number is None:
            raise not_a_weight(text, f"{edge_in_words(texts.index(text))} in {quoted(attributes.file_name)}", title)
    return np.array([numbers[text] for text in texts], dtype=float)


def not_a_weight(value: object, place: str, title: str) -> InputError:
    return InputError(
        f"The weight {quoted(value)} of {place} is not a finite number; "
        f"correct it, or have the attribute {quoted(title)} ignored."
    )


def _check_options(attributes: Attributes, reading: Reading) -> None:
    for title, role in reading.read_options.columns.items():
        if title not in attributes.columns:
            remedy = (
                f"use one of {examples(attributes.columns, 12)}" if attributes.columns else "name none, as it has none"
            )
            raise InputError(f"{quoted(attributes.file_name)} has no edge attribute {quoted(title)}; {remedy}.")
        if role not in ("weight", "ignore"):
            raise InputError(f"The edge attribute {quoted(title)} cannot have the role {role}; use weight or ignore.")


def _is_numeric(attributes: Attributes, title: str) -> bool:
    return all(as_number(text) is not None for text in _distinct_values(attributes, title))


def _distinct_values(attributes: Attributes, title: str) -> set[str]:
    default = attributes.defaults.get(title)
    return set(attributes.columns[title].values()) | ({default} if default else set())
