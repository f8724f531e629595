"""The ways to read a table, each with a score and a reason, and the one place that chooses among them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gme_core.data.dataset import Dataset
from gme_core.io.reading import Ambiguity, Reading

# A plain table of numbers is USUAL. A reading within one step of the best is put to the user, if it is WEAK or more.
REMOTE, WEAK, DOUBTFUL, USUAL, LIKELY, STRONG, CLEAR, CERTAIN = 1, 4, 5, 6, 7, 8, 9, 11


@dataclass(frozen=True)
class Candidate:
    score: int
    meaning: str  # completes "The table was read as …"
    reason: str  # completes "… because"
    options: Mapping[str, Any]  # the read options that ask for it, with the kind first
    read: Callable[[], Dataset]
    uses_header: bool = True


def choose(candidates: Iterable[Candidate], kind: str | None, reading: Reading) -> Candidate | None:
    """The best that the user's options allow; of equals, the first."""
    asked = {"kind": kind, "two_mode": reading.read_options.two_mode}
    allowed = [each for each in candidates if all(asked[name] in (None, each.options[name]) for name in each.options)]
    if not allowed:
        return None
    best, *others = sorted(allowed, key=lambda each: -each.score)
    reading.found.kind, reading.found.meaning, reading.found.reason = best.options["kind"], best.meaning, best.reason
    close = [each for each in others if each.score >= max(best.score - 1, WEAK)]
    if rivals := {flag: each for each in reversed(close) if (flag := _flag(each, best))}:
        remedies = "; ".join(f"for {each.meaning}, use {flag}" for flag, each in rivals.items())
        note = f"The table was read as {best.meaning}, because {best.reason}; {remedies}."
        answers = {each.meaning.capitalize(): each.options for each in rivals.values()}
        reading.ambiguity(Ambiguity("What does the table hold?", note, best.meaning.capitalize(), answers))
    return best


def _flag(rival: Candidate, best: Candidate) -> str:
    if rival.options["kind"] != best.options["kind"]:
        return f"--kind {rival.options['kind']}"
    return "" if rival.options == best.options else "--two-mode" if rival.options["two_mode"] else "--one-mode"
