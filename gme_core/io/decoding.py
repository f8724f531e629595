"""Bytes to text, in whichever encoding they were saved."""

import codecs
import re

from gme_core.errors import InputError
from gme_core.io.source import Source
from gme_core.phrases import quoted
from gme_core.progress import Job

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
    "euc_jp",
    "koi8_r",
]
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")


def decode(source: Source, job: Job) -> str:
    """The text, with plain line feeds and no byte-order mark."""
    encoding = _unicode_form(source.content)
    try:
        text = source.content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise _not_text(source) from None
        encoding = _code_page(source.content)
        text = source.content.decode(encoding, errors="replace")
        word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        job.note(
            f"{quoted(source.name)} is not UTF-8 and was read as {encoding}, giving {quoted(word[0] if word else '')}; "
            "if that looks wrong, save it as UTF-8."
        )
    if "\0" in text or _CONTROL.search(text, 0, 4096):
        raise _not_text(source)
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero beside every separator and digit.
    even, odd = content[0:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(content), 4096) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str:
    """Western European, unless whole words lie outside ASCII. Detectors go astray on a few accents."""
    runs = re.findall(rb"[\x80-\xff]+", content[:1_000_000])
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 3:
        from charset_normalizer import from_bytes

        if (best := from_bytes(content, cp_isolation=_CODE_PAGES).best()) is not None:
            return best.encoding
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"


def _not_text(source: Source) -> InputError:
    return InputError(f"{quoted(source.name)} is not text, or is damaged; save it again as CSV in UTF-8.")
