"""The words and signs of Graphviz's DOT language."""

import re
from collections.abc import Iterator

from gme_core.io.graph_formats.faults import bad_line, cut_short
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

GAP = r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
NAME = r"-?(?:\d++\.?\d*+|\.\d++)[eE][+-]\d++|(?:-(?=[\d.]))?[\w.\x80-\U0010ffff]++"
STRING = r'(?:[^"\\]++|\\.)*+'
_TOKEN = re.compile(rf'{GAP}(?:(->|--|[{{}}\[\];,=:+])|({NAME})|"({STRING})"|(/\*|.)|\Z)', re.DOTALL)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}


class Html(str):
    """An id that was written in angle brackets."""


class Tokens:
    """One token at a time. `kind` is the sign or keyword itself, "id", or "" at the end."""

    def __init__(self, text: str, name: str) -> None:
        self._text, self._name, self._offset = text, name, 0
        self._stream = self._scan()
        self.kind, self.value = next(self._stream)

    def skip(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.kind, self.value = next(self._stream)
        return True

    def expect(self, kind: str) -> None:
        if not self.skip(kind):
            raise self.unexpected()

    def take_id(self) -> str:
        parts = [self.value]
        self.expect("id")
        while self.skip("+"):
            parts.append(self.value)
            self.expect("id")
        return parts[0] if len(parts) == 1 else "".join(parts)

    def unexpected(self) -> InputError:
        if not self.kind:
            return cut_short(self._name, "a bracket is never closed")
        line = self._text.count("\n", 0, self._offset) + 1
        return bad_line(
            self._name, line, f"has {quoted(self.value)} out of place", "correct it, or put the name in quotes"
        )

    def _scan(self) -> Iterator[tuple[str, str]]:
        while token := _TOKEN.match(self._text, self._offset):
            self._offset = token.end()
            sign, word, string, stray = token.groups()
            if sign:
                yield sign, sign
            elif word:
                yield lowered if (lowered := word.lower()) in _KEYWORDS else "id", word
            elif string is not None:
                yield "id", _ESCAPE.sub(_unescaped, string) if "\\" in string else string
            elif stray == "<":
                yield "id", self._html()
            elif stray in ('"', "/*"):
                raise cut_short(self._name, "a quotation or a comment is never closed")
            else:
                yield ("stray", stray) if stray else ("", "")

    def _html(self) -> Html:
        start, depth = self._offset, 1
        for angle in _ANGLE.finditer(self._text, start):
            depth += 1 if angle[0] == "<" else -1
            if depth == 0:
                self._offset = angle.end()
                return Html(self._text[start : angle.start()])
        raise cut_short(self._name, "an HTML label is never closed")


def _unescaped(escape: re.Match[str]) -> str:
    """Other backslashes stay, as they mean something only in labels."""
    return {'\\"': '"', "\\\n": ""}.get(escape[0], escape[0])
