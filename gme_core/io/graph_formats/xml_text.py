"""XML as a stream of tags, in its declared encoding, with no entity ever expanded or fetched."""

import codecs
import re
from contextlib import suppress
from xml.parsers import expat

from gme_core.io.decoding import decode
from gme_core.io.graph_formats.faults import bad_line, cut_short
from gme_core.io.limits import DEEPEST_NESTING, check_nesting
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

_ROOT = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+<(!DOCTYPE\s++)?(?:[\w.-]++:)?([\w.-]++)", re.DOTALL)
_GRAPH_TAG = re.compile(r"<(?:\w++:)?(graphml|gexf)[\s>]")
_DECLARATION = re.compile(r"\s*+<\?xml\s[^>]*+>")
_ENCODING = re.compile(rb"""\s*+<\?xml\s[^>]{0,100}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
# Python's own codecs that are no character sets, and the wide ones, which an ASCII declaration belies.
_NOT_AS_DECLARED = ("utf-16", "utf-32", "utf-7", "idna", "punycode", "unicode-escape", "raw-unicode", "undefined")
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


def root_tag(head: str) -> str | None:
    if (root := _ROOT.match(head)) is None:
        return None
    # A DOCTYPE may misname the root.
    if root[1] and root[2].lower() != "html" and (tag := _GRAPH_TAG.search(head)):
        return tag[1]
    return root[2].lower()


class XmlReader:
    """Subclasses receive tags without their prefixes, as programs disagree on the namespaces."""

    def __init__(self, source: Source, reading: Reading) -> None:
        self.source = source
        self.reading = reading
        self.path: list[str] = []  # the tags around the current one
        self._parser = expat.ParserCreate()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError

    def required(self, attributes: dict[str, str], key: str, element: str) -> str:
        if key not in attributes:
            raise bad_line(self.source.name, self._parser.CurrentLineNumber, f"has {element} with no {key}", "add one")
        return attributes[key]

    def parse(self) -> None:
        text = self._decoded()
        if declaration := _DECLARATION.match(text):
            text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._refuse_declaration
        try:
            # Unless the file stands alone, an entity from an unread DTD would vanish from an id without an error.
            parser.Parse('<?xml version="1.0" standalone="yes"?>', False)
            parser.Parse(text, True)
        except expat.ExpatError as error:
            if error.code in _ENDS_EARLY:
                raise cut_short(self.source.name, "its XML is never closed") from None
            cause = f"is not valid XML ({expat.errors.messages[error.code]}, column {error.offset + 1:,})"
            raise bad_line(self.source.name, error.lineno, cause) from None

    def _decoded(self) -> str:
        declared = _ENCODING.match(self.source.content)
        if declared and self.reading.read_options.encoding is None:
            # Where the declaration is unknown or untrue, the encoding is guessed as for any text, with a note.
            with suppress(LookupError, UnicodeError):
                encoding = codecs.lookup(declared[1].decode()).name
                if not encoding.startswith(_NOT_AS_DECLARED):
                    return self.source.content.decode(encoding)
        return decode(self.source, self.reading)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= DEEPEST_NESTING:
            check_nesting(self.source.name, len(self.path) + 1)
        tag = tag.rpartition(":")[2]
        self.start(tag, attributes)
        self.path.append(tag)

    def _end(self, _: str) -> None:
        self.end(self.path.pop())

    def _refuse_declaration(self, *_: object) -> None:
        raise InputError(
            f"{quoted(self.source.name)} declares XML entities or attribute lists, which are never expanded; "
            "save it without its DOCTYPE."
        )
