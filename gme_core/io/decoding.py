"""Bytes to text, in whichever encoding they were saved."""

import codecs
import re

from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp1254")
_OTHER_PAGES = ("cp1251", "gb18030", "cp932", "cp949", "big5", "cp1253", "euc_jp", "koi8_r", "cp1255", "cp1256")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_STRAY = re.compile("[\udc80-\udcff]")


def decode(source: Source, reading: Reading) -> str:
    """The text, with plain line feeds and no byte-order mark."""
    encoding = reading.read_options.encoding or _unicode_form(source.content)
    try:
        text = source.content.decode(encoding or "utf-8")
    except (LookupError, ValueError):
        if reading.read_options.encoding:
            raise InputError(
                f"{quoted(source.name)} is not in an encoding called {quoted(encoding)}; name another, such as cp1252."
            ) from None
        if encoding not in (None, "utf-8") or b"\0" in source.content:
            raise _not_text(source) from None
        text = _without_utf8(source, reading)
    if "\0" in text or len(_CONTROL.findall(text, 0, 4096)) > 8:
        raise _not_text(source)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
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


def _without_utf8(source: Source, reading: Reading) -> str:
    text = source.content.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) >= 3 * strays:
        line = text.count("\n", 0, next(_STRAY.finditer(text)).start()) + 1
        reading.note(f"{quoted(source.name)} is UTF-8 but for stray bytes, first on line {line}; they count as cp1252.")
        return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)

    best, *others = _code_pages(source.content)
    word = next(re.finditer(rb"\w{0,12}[\x80-\xff][\w\x80-\xff]{0,24}", source.content))[0]
    spellings = {word.decode(page, "ignore"): page for page in reversed(others)}
    shown = word.decode(best, "ignore")
    reading.ambiguity(
        Ambiguity(
            "The file is not UTF-8. Which spelling is right?",
            f"{quoted(source.name)} is not UTF-8 and was read as {best}, giving {quoted(shown)}; "
            "--encoding changes that.",
            shown,
            {spelling: {"encoding": page} for spelling, page in list(spellings.items())[::-1][:4] if spelling != shown},
        )
    )
    return source.content.decode(best)


def _code_pages(content: bytes) -> list[str]:
    """Those that fit, likeliest first. Detectors go astray on a few accents, so they judge other scripts only."""
    sample = b"\n".join(re.findall(rb"[^\n\r\t,;]{0,20}[\x80-\xff][^\n\r\t,;]{0,60}", content[:2_000_000]))[:50_000]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    is_latin = sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)) / 3
    pages = [page for page in (_LATIN_PAGES if is_latin else _OTHER_PAGES) if _fits(content, page)]
    if not is_latin and pages:
        from charset_normalizer import from_bytes

        found = {codecs.lookup(match.encoding).name: match for match in from_bytes(sample, cp_isolation=pages)}
        # A short sample often fits several equally well, and then the commoner page goes first.
        pages.sort(
            key=lambda page: (
                (1.0, 0.0)
                if (match := found.get(codecs.lookup(page).name)) is None
                else (round(match.chaos, 1), -round(match.coherence, 1))
            )
        )
    elif _fits(content, "cp1250") and re.search(rb"[a-z][\xb3\xb9\x9f\xbf][a-z]", sample):
        pages.insert(0, "cp1250")  # as cp1252 these letters would be ³ ¹ Ÿ ¿, inside a word
    return [*dict.fromkeys(pages), "latin-1"]


def _fits(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _not_text(source: Source) -> InputError:
    return InputError(f"{quoted(source.name)} is not text, or holds zero bytes; save it again as CSV in UTF-8.")
