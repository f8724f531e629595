"""Users' text inside Streamlit elements, which all render Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds bare links, addresses and :emoji: codes after escapes are removed, so those need a break.
_LINK_MARK = re.compile(r"(?<=www)(?=\.)|(?<=:)(?=\S)|(?=@)", re.IGNORECASE)
_CONTROLS = {
    "as-feature": "the list of columns",
    "weight or --ignore": "Weight column",
    "decimal": "Decimal mark",
    "sheet": "Sheet or part",
    "text-model": "Compare by meaning",
    "transpose": "Points are in columns",
    "normalize": "Scale counts",
    "kind": "It holds",
    "two-mode": "Two kinds of node",
    "undirected": "turning off Directed",
}
_FLAG = re.compile(f"(?<= )--(no-)?({'|'.join(_CONTROLS)})\\b")


def in_app_words(message: object) -> str:
    """A note or a refusal as Markdown, with the app's controls in place of the command's flags."""
    text = str(message).replace(" with --attributes", " under Use your own data")
    return literal(
        _FLAG.sub(lambda flag: f"{'turning off ' * bool(flag[1])}{_CONTROLS[flag[2]]} (under Prepare)", text)
    )


def literal(text: object) -> str:
    return _PUNCTUATION.sub(r"\\\g<0>", _LINK_MARK.sub("\u2060", " ".join(str(text).split())))
