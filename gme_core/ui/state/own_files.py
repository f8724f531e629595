"""One visitor's list of data, and how a file, or the work that their browser kept, comes into it."""

import re
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry, samples
from gme_core.io.load import load
from gme_core.io.reading import ReadReport
from gme_core.io.source import Source
from gme_core.runtime.hosting import Limits
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import OnStep
from gme_core.ui import keeper
from gme_core.ui.shell import switch_to
from gme_core.ui.state import links, records
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice, changes_made
from gme_core.ui.state.data_sources import Attempt, DataSource, FileFacts, attempt_reading
from gme_core.ui.state.work import carry_over, restore
from gme_core.ui.text import literal

_UPLOADS_IN_MEMORY = 5
_DAMAGED = "The work that this browser kept on this data is damaged or from a later release, and was left out."


@dataclass
class OwnFiles:
    """`shown` is the source of `active`, the data on screen. A refused file may be picked in its place.

    `offered` is a table of labels or attributes that has yet to be tried. `notices` last until the next change.
    """

    data_sources: dict[str, DataSource] = field(default_factory=dict)
    attempt: Attempt | None = None
    shown: DataSource | None = None
    active: ActiveData | None = None
    offered: tuple[str, Source] | None = None
    offers_so_far: int = 0
    notices: list[tuple[int, str, str]] = field(default_factory=list)
    is_too_large: bool = False

    @property
    def uploads(self) -> dict[str, DataSource]:
        return {key: each for key, each in self.data_sources.items() if each.is_upload}

    def notify(self, level: str, markdown: str) -> None:
        if markdown:
            self.notices.append((changes_made(), level, markdown))

    def add(self, source: Source) -> None:
        """The same file takes the place of one that the browser could not keep, and gets its work."""
        facts = FileFacts.of(source)
        lacking = [each for each in self.uploads.values() if not each.upload and each.files["data"] == facts]
        for key, each in self.uploads.items():
            if each.upload and not each.has_been_read and each.record is None:
                del self.data_sources[key]
        own = lacking[0] if lacking else self._list(f"upload-{secrets.token_hex(6)}", source.name)
        own.put("data", source, facts)
        Choice("data").choose(own.identity)

    def offer(self, role: str, source: Source | None) -> None:
        """For the data on screen. None takes its table away."""
        if self.shown is not None:
            Choice("data").adopt(self.shown.identity)
            self.offered, self.notices = (role, source) if source else None, []
            self.offers_so_far += 1
            if source is None:
                self.shown.put(role, None)

    def _list(self, identity: str, name: str) -> DataSource:
        titles = {each.entry.title for each in self.uploads.values()}
        numbered = (f"{name} ({number})" for number in range(2, len(titles) + 2))
        title = next(each for each in (name, *numbered) if each not in titles)
        self.data_sources[identity] = DataSource(identity, Entry(title, Path(), group="Your own"))
        return self.data_sources[identity]

    def list_kept_uploads(self) -> None:
        """Their files stay in the browser until they are picked."""
        kept = keeper.keeper().records
        for identity in reversed([key for key in kept if re.fullmatch("upload-[0-9a-f]{1,32}", key)]):
            record = kept.pop(identity)
            with suppress(*records.DAMAGE):
                if Limits.from_environment().upload_mb and identity not in self.data_sources:
                    facts, own = records.files_from(record)["data"], self._list(identity, str(record["title"]))
                    own.files["data"], own.record = facts, record

    def read(self, data_source: DataSource, on_step: OnStep) -> Attempt:
        """Data that cannot be read leaves the last on screen."""
        if (problem := self._bring_back(data_source)) is not None:
            attempt = Attempt(None, ReadReport(), (), None, problem)
        else:
            attempt = self.attempt = attempt_reading(data_source, self.attempt, on_step)
        if self.offered is not None and data_source is self.shown:
            attempt = self._try_offer(data_source, attempt, on_step, *self.offered)
        if attempt.data is not None:
            prefix = f"{data_source.identity}/{attempt.data.kind}"
            self._show(data_source, ActiveData(attempt.data, data_source.entry, prefix, data_source.origin), attempt)
        elif self.active is None:
            name, entry = next(iter(samples().items()))
            data = load(entry.path)
            self.shown = self.data_sources.setdefault(name, DataSource(name, entry))
            self.active = ActiveData(data, entry, f"{name}/{data.kind}", Origin(name, is_file=False))
        return attempt

    def _try_offer(self, data_source: DataSource, attempt: Attempt, on_step: OnStep, role: str, new: Source) -> Attempt:
        trial = attempt_reading(data_source.having(role, new), None, on_step)
        self.offered = None
        if trial.problem not in (None, attempt.problem):
            self.notify("error", f"{trial.problem}  \nNothing has changed.")
            return attempt
        data_source.put(role, new)
        self.attempt = trial
        return trial

    def _bring_back(self, data_source: DataSource) -> str | None:
        """Takes the files and corrections of a record. Returns why the data file is not to be had, if so."""
        if (record := keeper.keeper().records.pop(data_source.identity, None)) is not None:
            data_source.record = record
        if (record := data_source.record) is not None and not data_source.has_files_of_record:
            data_source.has_files_of_record = True
            try:
                files, corrections = records.files_from(record), records.corrections_from(record)
            except records.DAMAGE:
                data_source.record = None
                self.notify("warning", _DAMAGED)
            else:
                tables = {role: facts for role, facts in files.items() if role != "data"}
                data_source.files = tables | data_source.files
                data_source.corrections.adopt(corrections)
        most = Limits.from_environment().upload_mb
        for role, facts in data_source.lacking.items():
            content = keeper.fetch(facts.digest, facts.size) if facts.size <= most * 2**20 else None
            name = literal(quoted(facts.name))
            if content is not None:
                data_source.put(role, Source(facts.name, content), facts)
            elif role != "data":
                data_source.put(role, None)
                self.notify("warning", f"{name} could not be brought back from this browser; upload it again.")
            elif facts.size > most * 2**20:
                return f"This server takes files of up to {most:,} MB, so it cannot bring back {name}."
            else:
                return f"This browser could not keep {name}; upload it again, and your work on it comes back."
        return None

    def _show(self, data_source: DataSource, active: ActiveData, attempt: Attempt) -> None:
        earlier, is_same_source = self.active, self.shown is data_source
        self.shown, self.active = data_source, active
        record, is_first, data_source.has_been_read = data_source.record, not data_source.has_been_read, True
        others = [
            each for each in self.uploads.values() if each.upload and each.has_been_read and each is not data_source
        ]
        for each in others[::-1][_UPLOADS_IN_MEMORY - 1 :]:
            each.sources.clear()  # the browser has them
        if is_first and (workspace := attempt.found.workspace) is not None:
            restore(workspace, active)
            if record is None and workspace.page != links.address().page:
                switch_to(workspace.page)
            if record is not None and not record.keys() >= {"nodes", "views"}:
                record = data_source.record = None  # it knows less than the file
        if record is not None:
            self._restore(record, active)
            data_source.record, data_source.is_kept = None, True
        elif earlier is not None and is_same_source and earlier.whole is not active.whole:
            self.notify("info", literal(carry_over(earlier, active)))

    def _restore(self, record: Any, active: ActiveData) -> None:
        try:
            if not records.restore_record(record, active):
                self.notify("warning", "This file has other rows than before, so your groups and parts were left out.")
        except records.DAMAGE:
            self.notify("warning", _DAMAGED)

    def keep(self) -> None:
        """Tells the browser now, since the run may be long, and again at its end, when the page's link is known."""
        shown, active = self.shown, self.active
        assert shown is not None and active is not None

        def letter(is_last: bool) -> dict[str, Any]:
            has_work = changes_made() or len(active.selection.nodes) or len(links.address().last_links) > 1
            shown.is_kept = shown.is_kept or bool(shown.files or has_work)
            # A record that has not been taken up must not be written over.
            if not (shown.is_kept and shown.has_been_read):
                self.is_too_large = False
                return {"source": shown.identity}
            work = records.work_record(active)
            record = records.files_record(shown, active) | work | (records.views_record(active) if is_last else {})
            self.is_too_large = not (work and records.has_room_for_files(shown))
            return {"source": shown.identity, "record": record, "isTooLarge": self.is_too_large}

        keeper.tell_early(letter(is_last=False))
        keeper.keeper().describe = lambda: letter(is_last=True)
        if records.has_room_for_files(shown):
            for role, facts in shown.files.items():
                if (source := shown.sources.get(role)) is not None:
                    keeper.send_file(facts.digest, source.content)


def own_files() -> OwnFiles:
    return st.session_state.setdefault("files", OwnFiles())
