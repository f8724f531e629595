"""The address bar holds the whole view. docs/sharing.md lists its names, which later releases must read.

A link is read as a visit begins, and on Back or Forward. Otherwise the settings lead, and the address follows.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from gme_core.io.workspace import Link
from gme_core.runtime.phrases import quoted
from gme_core.samplers.parameters import spelled
from gme_core.ui.state.choices import Choice
from gme_core.ui.text import literal

Parsed = TypeVar("Parsed")
_MAX_LISTED = 6
# Common proxies refuse a request's line above 8 kB, and the page's own settings need some of that.
_LONGEST_LISTS = 6000
_LISTS_OF_NODES = ("focus", "leave_out")


@dataclass
class Address:
    """`asked` is the link being followed, if any. `last_links` are by data set and page.

    Those in `waiting` came with earlier work. They are followed when their page is first shown, but for the names
    listed there. `prefixes` tells which data set each address so far was about, as one of an upload does not say.
    """

    asked: Link | None
    opening: Link | None = None
    page: str = ""
    prefix: str = ""
    handled: set[str] = field(default_factory=set)
    ignored: list[str] = field(default_factory=list)
    shown: Link = field(default_factory=dict)
    last_links: dict[tuple[str, str], Link] = field(default_factory=dict)
    waiting: dict[tuple[str, str], Collection[str]] = field(default_factory=dict)
    prefixes: dict[str, str] = field(default_factory=dict)


def address() -> Address:
    if "address" not in st.session_state:
        st.session_state["address"] = Address(link := _in_the_bar() or None, link)
    return st.session_state["address"]


def _in_the_bar() -> Link:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def _spelled(link: Link) -> str:
    return repr(sorted(link.items()))


def begin(page: str) -> None:
    own = address()
    own.page, own.shown = page, {}
    # The address alone cannot tell: a click may also bring one that the last run has just replaced.
    if (context := get_script_run_ctx()) and context.is_history_navigation and (link := _in_the_bar()):
        own.asked, own.handled = link, set()


def follow_again() -> None:
    """The link that began the visit, for work that has come back after its first run."""
    own = address()
    if own.opening is not None and len(own.last_links) <= 1:
        own.asked, own.handled, own.ignored = own.opening, set(), []


def follow_later(prefix: str, page: str, link: Link, handled: Collection[str]) -> None:
    address().last_links[prefix, page], address().waiting[prefix, page] = link, handled


def asked_upload() -> str | None:
    """If a link to an upload is being followed, the prefix of the data that it showed in this visit, or else ""."""
    own = address()
    if own.asked and is_pending("data") and own.asked.get("data") == ["upload"]:
        return own.prefixes.get(_spelled(own.asked), "")
    return None


def apply_link(link: Link, handled: Iterable[str] = ()) -> None:
    """What the link leaves out goes back to its default, but for the names that are `handled`."""
    address().asked, address().handled = link, {"present", *handled}


def record_for(prefix: str) -> None:
    """From here on the page is about the data set of `prefix`. A link with settings of its own comes first."""
    own, key = address(), (prefix, address().page)
    if (handled := own.waiting.pop(key, None)) is not None and (own.asked or {}).keys() <= {"data", "present"}:
        apply_link(own.last_links[key], handled)
    own.prefix, own.last_links[key] = prefix, own.shown


def leave_own_nodes(has_lists: bool) -> None:
    """A link with `nodes=own` leaves its user's lists of nodes as they are."""
    if read_parameter("nodes", (["own"] if has_lists else []).index):
        address().handled.update(_LISTS_OF_NODES)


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


def too_long(link: Link) -> bool:
    return sum(len(text) for name in _LISTS_OF_NODES for text in link.get(name, ())) > _LONGEST_LISTS


def write_address() -> None:
    """An address that a server would refuse could not even be reloaded, so that names no lists of nodes."""
    own, link = address(), address().shown
    if too_long(link):
        link = {name: texts for name, texts in link.items() if name not in _LISTS_OF_NODES} | {"nodes": ["own"]}
    if link.get("data") == ["upload"]:
        own.prefixes[_spelled(link)] = own.prefix
    if _in_the_bar() != link:
        st.query_params.from_dict(link)
