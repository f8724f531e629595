"""Users' text inside Streamlit elements, which all render Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds bare links, addresses and :emoji: codes after escapes are removed, so those need a break.
_LINK_MARK = re.compile(r"(?<=www)(?=\.)|(?<=:)(?=\S)|(?=@)", re.IGNORECASE)


def literal(text: object) -> str:
    return _PUNCTUATION.sub(r"\\\g<0>", _LINK_MARK.sub("\u2060", " ".join(str(text).split())))
