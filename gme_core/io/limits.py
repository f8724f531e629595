"""Sizes beyond which a file is refused before anything is allocated for it. docs/input-output.md lists them."""

from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

MAX_BYTES = 2**30
MAX_NODES = 10_000_000
MAX_EDGES = 100_000_000
MAX_CELLS = 500_000_000
MAX_COLUMNS = 50_000
DEEPEST_NESTING = 100


def check_count(name: str, count: float, limit: int, things: str) -> None:
    """`count` is what the file `name` declares or holds."""
    if count > limit:
        shown = f"{count:,.0f}" if count < 10**30 else "countless"
        raise InputError(f"{quoted(name)} has {shown} {things}, above the limit of {limit:,}; bring a smaller part.")
    if count < 0:
        raise InputError(f"{quoted(name)} declares a negative number of {things}; correct it.")


def check_nesting(name: str, depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"{quoted(name)} is nested more than {DEEPEST_NESTING} levels deep; flatten it.")
