"""Choosing among the parts of one file: a workbook's sheets, an archive's files, an array file's variables."""

from collections.abc import Sequence

from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.column_names import words_of
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

_NODE_WORDS = {"label", "labels", "node", "nodes", "nodelist", "vertices", "meta", "metadata", "knoten"}


def is_about_nodes(name: str) -> bool:
    words = set(words_of(name.rsplit("/", 1)[-1]))
    return bool(words & _NODE_WORDS) and not words & {"edge", "edges", "link", "links"}


def choose_part(file: str, names: Sequence[str], likely: Sequence[str], noun: str, reading: Reading) -> str:
    """The part that was asked for, or else the first of the `likely` ones."""
    wanted = reading.read_options.sheet
    if not names:
        raise InputError(f"{quoted(file)} is empty: it has no {noun} with data; bring another file.")
    reading.found.sheets = list(names)
    if wanted is None:
        chosen, *others = likely or names
        if others:
            reading.ambiguity(
                Ambiguity(
                    f"Which {noun} holds the data?",
                    f"The {noun} {quoted(chosen)} was read, not {examples(others)}; --sheet picks another.",
                    chosen,
                    {other: {"sheet": other} for other in others[:6]},
                )
            )
    else:
        numbered = {str(number): name for number, name in enumerate(names, start=1)}
        known = numbered | {name.casefold(): name for name in names} | {name: name for name in names}
        if not (chosen := known.get(wanted) or known.get(wanted.casefold(), "")):
            raise InputError(f"{quoted(file)} has no {noun} {quoted(wanted)}; choose one of {examples(names, 8)}.")
    reading.found.sheet = chosen
    return chosen
