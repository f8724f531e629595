"""The browser keeps its user's work, and the server nothing. keeper.js is the browser's side of this.

This file carries records and files both ways, without looking into them. `state/records.py` knows their form.
"""

import base64
import hashlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

from gme_core.ui.state import links
from gme_core.ui.state.choices import changes_made
from gme_core.ui.state.visitor import visitor
from gme_core.viewer.bundle import imported

Record = dict[str, Any]
MAX_KEPT_MB = 100
# The browser sets this cookie while it holds work. Where a host drops it, the work comes a moment after the page.
_HINT = "gme-kept"
_CHUNK = 6 * 2**20
_LETTER = """export default ({ data }) => {
  (window.gmeLetters ??= []).push(data);
  dispatchEvent(new Event("gme-letter"));
};"""


@dataclass
class Keeper:
    """`records` are by data set, the latest first, and leave as they are taken up. `sent` and `fetched` are by digest.

    `describe` gives the data set on the page and its record, for the end of the run.
    """

    is_heard: bool = False
    can_keep: bool = True
    records: dict[str, Any] = field(default_factory=dict)
    latest: str | None = None
    fetched: dict[str, bytearray | None] = field(default_factory=dict)
    sent: set[str] = field(default_factory=set)
    sending: set[str] = field(default_factory=set)
    describe: Callable[[], dict[str, Any]] | None = None
    paste_refused_at: int | None = None
    place: Any = None
    last_told: dict[str, Any] = field(default_factory=dict)

    def hear(self, message: dict[str, Any]) -> None:
        if "records" in message and not self.is_heard:
            self.is_heard, self.records = True, {str(name): record for name, record in message["records"]}
            self.latest = message.get("latest")
            if self.records and not changes_made():
                links.follow_again()
        if (content := self.fetched.get(message.get("file", ""))) is not None and message["start"] == len(content):
            if message["content"]:
                content += base64.b64decode(message["content"][: 2 * _CHUNK])
            else:
                self.fetched[message["file"]] = None
        self.sent -= set(message.get("lacks", ()))
        self.can_keep = bool(message.get("canKeep", self.can_keep))
        if "refusedPaste" in message:
            self.paste_refused_at = changes_made()


def keeper() -> Keeper:
    return st.session_state.setdefault("keeper", Keeper())


@cache
def _script() -> str:
    module = imported(Path(__file__).with_name("keeper.js"))
    return f"export default (part) => {{ (window.gmeKeeper ??= {module}).then(({{ connect }}) => connect(part)); }};"


def begin() -> None:
    own, key = keeper(), "hidden-keeper-line"

    def heard() -> None:
        with suppress(KeyError, TypeError, ValueError, AttributeError):
            own.hear(st.session_state[key]["message"])

    own.place, own.describe, own.sending = st.container(key="hidden-keeper"), None, set()
    with own.place:
        st.components.v2.component("gme_keeper", js=_script(), isolate_styles=False)(key=key, on_message_change=heard)


def end() -> None:
    own = keeper()
    own.sent |= own.sending  # a run that is cut short may not deliver what it has sent
    own.last_told = own.describe() if own.describe else {}
    _tell("ending", isLast=True, **own.last_told)


def tell_early(letter: dict[str, Any]) -> None:
    """Only news, so that an ordinary run is no slower."""
    told = keeper().last_told
    known = told.get("record", {})
    if told.get("source") != letter["source"] or any(
        known.get(key) != part for key, part in letter.get("record", {}).items()
    ):
        _tell("work", **letter)


def _tell(name: str, **letter: Any) -> None:
    _send(name, {"session": visitor().token, "run": visitor().run, "isHeard": keeper().is_heard} | letter)


def _send(name: str, letter: bytes | dict[str, Any]) -> None:
    with keeper().place:
        st.components.v2.component("gme_letter", js=_LETTER, isolate_styles=False)(key=f"letter-{name}", data=letter)


def send_file(digest: str, content: bytes) -> None:
    if digest not in (own := keeper()).sent | own.sending:
        own.sending.add(digest)
        _send(digest, digest.encode() + content)


def await_records(is_needed: bool) -> None:
    """Ends the run if the browser is expected to bring work, so that nothing else is shown in its place."""
    if not keeper().is_heard and st.context.url and (is_needed or _HINT in st.context.cookies):
        _wait("Looking for your work in this browser…", isWaiting=True)


def fetch(digest: str, size: int) -> bytes | None:
    """The file from the browser, or None if that lacks it. Each piece takes a run, which ends here."""
    own = keeper()
    content = own.fetched.setdefault(digest, bytearray())
    if content is not None and len(content) < size:
        wanted = {"file": digest, "start": len(content), "end": min(len(content) + _CHUNK, size)}
        _wait("Bringing your work back from this browser…", len(content) / size, wanted=wanted)
    if content is None or hashlib.sha256(content).hexdigest() != digest:
        own.fetched[digest] = None
        return None
    del own.fetched[digest]
    own.sent.add(digest)
    return bytes(content)


def forget() -> NoReturn:
    """The browser then begins a new visit, and this session ends with the old one."""
    _wait("Forgetting your work…", isForgetting=True)


def _wait(text: str, fraction: float = 0.0, **letter: Any) -> NoReturn:
    st.progress(fraction, text)
    _tell("waiting", **letter)
    st.stop()
