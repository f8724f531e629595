"""Character references such as &#233; and &quot;, by which GML, Pajek and DOT files stay in ASCII."""

import re
from html.entities import html5

# html.unescape would also take names without a semicolon, and so spoil "?a=1&copy=2".
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|([A-Za-z0-9]{2,10}));")


def unescaped(text: str) -> str:
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, word = reference.groups()
    if word:
        return html5.get(f"{word};", reference[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else reference[0]
