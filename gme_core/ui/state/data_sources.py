"""The user's files and corrections. They live in the session: the uploader forgets, and others must not see them."""

from dataclasses import dataclass, replace
from typing import Any

from gme_core.data.dataset import Dataset
from gme_core.export.recipes import Origin
from gme_core.io.catalog import Entry, samples
from gme_core.io.load import read
from gme_core.io.reading import Findings, Reading, Wishes
from gme_core.io.source import Source
from gme_core.runtime.errors import InputError
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep
from gme_core.ui.shell import failure_in_words
from gme_core.ui.state.choices import Setting

# A correction to one of these changes what the columns are, so earlier roles no longer apply.
_RESHAPING = {"kind", "header", "sheet", "separator", "encoding"}


@dataclass
class Slot:
    """One entry of the picker, with what the user has added to it. `identity` prefixes its widget keys."""

    identity: str
    entry: Entry
    upload: Source | None = None
    labels: Source | None = None
    attributes: Source | None = None
    is_restored: bool = False  # whether the views of its workspace have been taken over

    @property
    def origin(self) -> Origin:
        name = self.upload.name if self.upload else self.identity if self.identity in samples() else self.entry.title
        labels, attributes = (source.name if source else None for source in (self.labels, self.attributes))
        return Origin(name, labels, attributes, self.wishes)

    @property
    def _corrections(self) -> Setting:
        return Setting(f"{self.identity}/corrections", Wishes())

    @property
    def wishes(self) -> Wishes:
        return self._corrections.value

    @property
    def is_corrected(self) -> bool:
        return self.wishes != Wishes()

    def correct(self, **changes: Any) -> None:
        earlier = {} if _RESHAPING & changes.keys() else dict(self.wishes.columns)
        added = changes.pop("columns", {})
        kept = {title: role for title, role in earlier.items() if role != "weight" or role not in added.values()}
        self._corrections.choose(replace(self.wishes, columns=kept | added, **changes))

    def assign_roles(self, roles: dict[str, str]) -> None:
        self._corrections.choose(replace(self.wishes, columns=roles))

    def forget_corrections(self) -> None:
        self._corrections.choose(None)


@dataclass(frozen=True)
class Attempt:
    """The outcome of reading a slot. If only an added table fails, it has both `data` and a `problem` (Markdown)."""

    request: object
    found: Findings
    notes: tuple[str, ...]
    data: Dataset | None
    problem: str | None


def attempt_reading(slot: Slot, earlier: Attempt | None, on_step: OnStep) -> Attempt:
    path = slot.entry.path
    request = (
        slot.identity,
        slot.wishes,
        slot.labels,
        slot.attributes,
        path.stat().st_mtime if path.is_file() else None,
    )
    if earlier is not None and earlier.request == request:
        return earlier
    reading = Reading(on_step, wishes=slot.wishes)
    data = problem = None
    try:
        _check_uploads(slot)
        main = read(slot.upload or path, None, None, reading)
        if slot.upload and len(main) > (most := Limits.from_environment().max_nodes):
            raise InputError(f"The file has {len(main):,} nodes, and this server takes {most:,}; bring a smaller part.")
        data = main
        if slot.labels is not None:
            data = read(data, slot.labels, None, Reading(on_step))
        if slot.attributes is not None:
            data = read(data, None, slot.attributes, Reading(on_step))
    except Exception as error:
        problem = failure_in_words(error)
    return Attempt(request, reading.found, tuple(reading.notes) if data is None else data.notes, data, problem)


def _check_uploads(slot: Slot) -> None:
    most = max(Limits.from_environment().upload_mb, 1)  # with no uploads there are still the lessons' data sets
    if any(source and len(source.content) > most * 2**20 for source in (slot.upload, slot.labels, slot.attributes)):
        raise InputError(f"This server takes files of up to {most:,} MB; bring a smaller part, or zip the file.")
