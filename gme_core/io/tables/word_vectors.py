"""word2vec and GloVe text: a word and its numbers on each line. A word may be a quote, a comma or a #."""

import re

import pandas as pd

from gme_core.io.limits import MAX_NODES, check_count
from gme_core.io.tables.delimited import grid
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, quoted

_VECTOR = re.compile(r"[^ \t]+((?: -?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?)+) ?")
_MIN_WITHOUT_A_SIZE_LINE = 8


def read_word_vectors(text: str, name: str) -> Table | None:
    top = text[:200_000].split("\n", 3)[:3]
    sizes = re.fullmatch(r"(\d{1,12}) (\d{1,6}) ?", top[0])
    matches = [_VECTOR.fullmatch(line) for line in (top[1:] if sizes else top[:2])]
    widths = {match[1].count(" ") if match and "." in match[1] else 0 for match in matches}
    if len(widths) != 1 or (width := widths.pop()) == 0:
        return None
    if sizes is None and (width < _MIN_WITHOUT_A_SIZE_LINE or re.match(r"[-+.]?\d", top[0])):
        return None
    if sizes is not None and int(sizes[2]) != width:
        return None

    lines = text.rstrip("\n").split("\n")[sizes is not None :]
    if sizes is None and len(lines) == width:
        return None  # a square matrix with names down the side
    if sizes is not None and int(sizes[1]) != len(lines):
        check_count(name, int(sizes[1]), MAX_NODES, "words")
        if width == 2:
            return None  # three columns under two numbers may be weighted edges
        raise InputError(
            f"{quoted(name)} declares {counted(int(sizes[1]), 'word')} but holds {len(lines):,}; "
            "download it again, or correct its first line."
        )
    words, _, numbers = zip(*(line.partition(" ") for line in lines), strict=True)
    cells = grid("\n".join(numbers), name, " ", width).reindex(range(1, len(lines) + 1), fill_value="")
    if (uneven := cells.ne("").sum(axis=1) != width).any():
        line = int(uneven.argmax()) + 1 + (sizes is not None)
        raise InputError(f"Line {line} of {quoted(name)} is not a word and {width} numbers; correct or remove it.")
    cells.insert(0, "word", pd.array(words, dtype="str"))
    cells = cells.set_axis(range(width + 1), axis=1).set_axis(cells.index + (sizes is not None))
    return Table(name, cells, ("id", *(f"x{axis + 1}" for axis in range(width))), kind="points")
