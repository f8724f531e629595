"""The user's files and corrections. They live in the session: the uploader forgets, and others must not see them."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gme_core.analysis.workspaces import check_workspace
from gme_core.data.dataset import Dataset
from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry, samples
from gme_core.io.limits import MAX_BYTES, MAX_NODES, brought_by_visitor, check_count, in_force
from gme_core.io.load import read
from gme_core.io.reading import Reading, ReadOptions, ReadReport
from gme_core.io.source import Source
from gme_core.io.tables.node_table import with_names
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep
from gme_core.ui.shell import failure_in_words
from gme_core.ui.state.choices import Choice

PASTED = "Pasted text"
ROLES = ("data", "labels", "attributes")
# A correction to one of these changes what the columns are, so earlier roles no longer apply.
_RESHAPING = {"kind", "header", "sheet", "separator", "encoding"}


@dataclass(frozen=True)
class FileFacts:
    name: str
    size: int
    digest: str

    @classmethod
    def of(cls, source: Source) -> "FileFacts":
        return cls(source.name, len(source.content), hashlib.sha256(source.content).hexdigest())


@dataclass
class DataSource:
    """One entry of the picker, with what the user has added to it. `identity` prefixes its widget keys.

    `files` are the user's, by their role, and `sources` those of them that are here and not only in the browser.
    `record` is the work that the browser kept, until it has been put back.
    """

    identity: str
    entry: Entry
    files: dict[str, FileFacts] = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)
    record: Any = None
    has_files_of_record: bool = False
    has_been_read: bool = False
    is_kept: bool = False

    @property
    def is_upload(self) -> bool:
        return "data" in self.files

    @property
    def upload(self) -> Source | None:
        return self.sources.get("data")

    @property
    def lacking(self) -> dict[str, FileFacts]:
        return {role: self.files[role] for role in ROLES if role in self.files and role not in self.sources}

    def put(self, role: str, source: Source | None, facts: FileFacts | None = None) -> None:
        if source is None:
            self.files.pop(role, None)
            self.sources.pop(role, None)
        else:
            self.files[role], self.sources[role] = facts or FileFacts.of(source), source

    def having(self, role: str, source: Source) -> "DataSource":
        """A copy, in which to try a file."""
        return replace(self, sources=self.sources | {role: source})

    @property
    def origin(self) -> Origin:
        name = self.upload.name if self.upload else self.identity if self.identity in samples() else self.entry.title
        labels, attributes = (self.sources[role].name if role in self.sources else None for role in ROLES[1:])
        origin = Origin(name, labels, attributes, self.read_options, is_file=self.identity not in samples())
        return replace(origin, name="pasted.txt", is_pasted=True) if name == PASTED else origin

    @property
    def corrections(self) -> Choice:
        return Choice(f"{self.identity}/corrections", ReadOptions())

    @property
    def read_options(self) -> ReadOptions:
        return self.corrections.value

    @property
    def is_corrected(self) -> bool:
        return self.read_options != ReadOptions()

    def correct(self, **changes: Any) -> None:
        earlier = {} if _RESHAPING & changes.keys() else dict(self.read_options.columns)
        added = changes.pop("columns", {})
        kept = {title: role for title, role in earlier.items() if role != "weight" or role not in added.values()}
        self.corrections.choose(replace(self.read_options, columns=kept | added, **changes))

    def assign_roles(self, roles: dict[str, str]) -> None:
        self.corrections.choose(replace(self.read_options, columns=roles))

    def forget_corrections(self) -> None:
        self.corrections.choose(None)


@dataclass(frozen=True)
class Attempt:
    """The outcome of reading. If only an added table fails, it has both `data` and a `problem` (Markdown)."""

    request: object
    found: ReadReport
    notes: tuple[str, ...]
    data: Dataset | None
    problem: str | None
    label_titles: tuple[str, ...] = ()  # before one of them was copied to name the nodes


def attempt_reading(data_source: DataSource, earlier: Attempt | None, on_step: OnStep) -> Attempt:
    path, (labels, attributes) = data_source.entry.path, map(data_source.sources.get, ROLES[1:])
    request = (
        data_source.identity,
        data_source.read_options,
        labels,
        attributes,
        None if data_source.upload else _versions(path),
    )
    if earlier is not None and earlier.request == request:
        return earlier
    # The names may come from the labels, which are read last.
    name_column = data_source.read_options.name_column
    reading = Reading(on_step, read_options=replace(data_source.read_options, name_column=None))
    data = problem = None
    titles: tuple[str, ...] = ()
    try:
        if data_source.upload:
            with within_limits(data_source.upload):
                main = read(data_source.upload, None, None, reading)
                check_count(main.name, len(main), MAX_NODES, "nodes")
        else:
            # All visitors share what the host offers. An upload stays in its own session.
            key = ("read", path, repr(reading.read_options), request[-1])
            main, reading.found = cached(key, lambda: (read(path, None, None, reading), reading.found))
        if reading.found.workspace is not None:
            check_workspace(reading.found.workspace, data_source.entry.title)
        data = main
        if labels is not None:
            with within_limits(labels):
                data = read(data, labels, None, labeling := Reading(on_step))
            if labeling.found.is_turned_by_labels:
                reading.found = replace(reading.found, roles={}, ambiguities=[], normalized=labeling.found.normalized)
                reading.found.transposed = reading.found.is_turned_by_labels = True
        if attributes is not None:
            with within_limits(attributes):
                data = read(data, None, attributes, Reading(on_step))
        titles = tuple(data.labels)
        if name_column is not None:
            data = with_names(data, name_column)
    except Exception as error:
        problem = failure_in_words(error)
    return Attempt(request, reading.found, tuple(reading.notes) if data is None else data.notes, data, problem, titles)


def _versions(path: Path) -> tuple[float, ...]:
    return tuple(file.stat().st_mtime for file in (path.iterdir() if path.is_dir() else [path]) if file.is_file())


@contextmanager
def within_limits(source: Source) -> Iterator[None]:
    with brought_by_visitor(Limits.from_environment()):
        if len(source.content) > (most := in_force(MAX_BYTES)):
            raise InputError(f"This server takes files of up to {most // 2**20:,} MB; bring a smaller part.")
        yield
