"""The address bar holds the whole view. docs/sharing.md lists its names, which later releases must read.

A link is read once, as a visit begins. After that the settings lead, and the address follows.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from gme_core.io.workspace import Link
from gme_core.runtime.phrases import quoted
from gme_core.samplers.parameters import spelled
from gme_core.ui.state.choices import Choice
from gme_core.ui.text import literal

Parsed = TypeVar("Parsed")
_MAX_LISTED = 6


@dataclass
class Address:
    """`asked` is the link being followed, if any. `last_links` are by data set and page.

    Those in `waiting` came with a workspace, and are followed when their page is first shown.
    """

    asked: Link | None
    page: str = ""
    handled: set[str] = field(default_factory=set)
    ignored: list[str] = field(default_factory=list)
    shown: Link = field(default_factory=dict)
    last_links: dict[tuple[str, str], Link] = field(default_factory=dict)
    waiting: set[tuple[str, str]] = field(default_factory=set)


def address() -> Address:
    if "address" not in st.session_state:
        st.session_state["address"] = Address({name: st.query_params.get_all(name) for name in st.query_params} or None)
    return st.session_state["address"]


def begin(page: str) -> None:
    address().page, address().shown = page, {}


def apply_link(link: Link, handled: Iterable[str] = ()) -> None:
    """What the link leaves out goes back to its default, but for the names that are `handled`."""
    address().asked, address().handled = link, {"present", *handled}


def record_for(prefix: str) -> None:
    """From here on the page is about the data set of `prefix`."""
    own, key = address(), (prefix, address().page)
    if key in own.waiting:
        own.waiting.remove(key)
        apply_link(own.last_links[key], ["data"])
    own.last_links[key] = own.shown


def is_pending(name: str) -> bool:
    """Whether a link is being followed that has yet to decide this setting."""
    return address().asked is not None and name not in address().handled


def keep_former_default(name: str, text: str, beside: Collection[str]) -> None:
    """A link that has any of the names `beside` and no valid `name` was written when that meant `text`."""
    own = address()
    if own.asked and is_pending(name) and not own.asked.keys().isdisjoint(beside):
        own.asked = own.asked | {name: [text, *own.asked.get(name, [])]}


def read_parameter(name: str, parse: Callable[[str], Parsed]) -> list[Parsed]:
    """The link's values for `name`, once. Those that `parse` refuses are noted as ignored."""
    own, values = address(), []
    texts = (own.asked or {}).get(name, []) if is_pending(name) else []
    own.handled.add(name)
    for text in texts:
        try:
            values.append(parse(text))
        except (ValueError, KeyError):
            own.ignored.append(f"{name}={text}")
    return values


def write_parameter(name: str, *texts: str) -> None:
    address().shown[name] = list(texts)


def forget(*names: str) -> None:
    """A fragment's run starts from the address of the whole page's."""
    for name in names:
        address().shown.pop(name, None)


def linked(
    name: str,
    choice: Choice,
    allowed: Iterable[Any] | Callable[[str], Any],
    *,
    spell: Callable[[Any], str] = spelled,
    always: bool = False,
) -> Choice:
    """`allowed` are the setting's options, or a function that reads one. A default is told only if `always`."""
    options = {} if callable(allowed) else {spell(option): option for option in allowed}
    if is_pending(name):
        values = read_parameter(name, allowed if callable(allowed) else options.__getitem__)
        choice.adopt(values[-1] if values and values[-1] != choice.default else None)
    value = choice.value if callable(allowed) or choice.value in options.values() else choice.default
    if always or value != choice.default:
        write_parameter(name, spell(value))
    else:
        forget(name)
    return choice


def whole(lowest: int, highest: int, or_auto: bool = False) -> Callable[[str], int | str]:
    def parse(text: str) -> int | str:
        if or_auto and text == "auto":
            return text
        if not lowest <= int(text) <= highest:
            raise ValueError(text)
        return int(text)

    return parse


def end(place: Any) -> None:
    """Writes the address, and says in `place` what the link asked for in vain."""
    own = address()
    unknown = [
        f"{name}={text}" for name, texts in (own.asked or {}).items() if name not in own.handled for text in texts
    ]
    if ignored := [*own.ignored, *unknown]:
        listed = ", ".join(literal(quoted(text)) for text in ignored[:_MAX_LISTED])
        if len(ignored) > _MAX_LISTED:
            listed += ", …"
        private = " An upload is private; ask its owner for a saved workspace." if "data=upload" in ignored else ""
        place.warning(
            f"Defaults stand in for what did not fit in the link: {listed}.{private}", icon=":material/link_off:"
        )
    own.asked, own.ignored = None, []
    write_address()


def write_address() -> None:
    own = address()
    if {name: st.query_params.get_all(name) for name in st.query_params} != own.shown:
        st.query_params.from_dict(own.shown)
