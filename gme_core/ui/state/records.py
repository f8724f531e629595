"""The work on one data set as the record that a browser keeps. docs/formats.md defines the form.

Whatever comes back is a visitor's input: a part that does not fit raises one of `DAMAGE`.
"""

import base64
import hashlib
import json
import re
import zlib
from dataclasses import asdict, replace
from typing import Any
from urllib.parse import parse_qs, urlencode
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from gme_core.analysis.workspaces import among, check_grouping, packed_nodes, unpacked_nodes
from gme_core.data.dataset import Dataset
from gme_core.data.groups import Grouping
from gme_core.io.reading import ReadOptions
from gme_core.io.text.models import hosts_model
from gme_core.io.workspace import Workspace, annotations_from, grouping_fields, grouping_from
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.ui.keeper import MAX_KEPT_MB, Record
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData, parse_focus
from gme_core.ui.state.data_sources import ROLES, DataSource, FileFacts
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.work import annotations_of, page_links, restore

FORMAT = 1
DAMAGE = (InputError, KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError, zlib.error)
_MAX_RECORD_BYTES = 8 * 10**6
_SWITCHES = ("header", "directed", "two_mode", "transpose", "normalize", "text_model")
_texts_of_groupings: WeakKeyDictionary[Grouping, str] = WeakKeyDictionary()


def files_record(data_source: DataSource, active: ActiveData) -> Record:
    """With the corrections under which the data could last be read."""
    corrections = {name: value for name, value in asdict(active.files.read_options).items() if value not in (None, {})}
    if "text_model" in corrections:
        corrections["text_model"] = True
    files = {role: asdict(facts) for role, facts in data_source.files.items()}
    return {"format": FORMAT, "title": data_source.entry.title, "files": files, "corrections": corrections}


def work_record(active: ActiveData) -> Record:
    """Empty if it is too large to keep."""
    whole, chosen, painted = active.whole, active.selection.nodes, annotations_of(active.prefix).value
    groups = {rows: _grouping_text(each, whole) for rows, each in GroupChoices(active).by_part.items()}
    if sum(map(len, groups.values())) + len(json.dumps(painted)) > _MAX_RECORD_BYTES:
        return {}
    selected = _packed_rows(chosen, active.data, whole) if len(chosen) else ""
    focus = active.focus_choice.value
    return {"nodes": _digest_of_ids(whole), "painted": painted, "groups": groups, "selected": selected, "focus": focus}


def views_record(active: ActiveData) -> Record:
    views = {page: urlencode(link, doseq=True) for page, link in page_links(active).items()}
    return {"page": links.address().page, "views": views}


def has_room_for_files(data_source: DataSource) -> bool:
    return sum(facts.size for facts in data_source.files.values()) <= MAX_KEPT_MB * 2**20


def files_from(record: Record) -> dict[str, FileFacts]:
    if record["format"] != FORMAT:
        raise ValueError("another format")
    listed = record.get("files", {})
    files = {role: FileFacts(**listed[role]) for role in ROLES if role in listed}
    for each in files.values():
        if not (isinstance(each.name, str) and type(each.size) is int and re.fullmatch("[0-9a-f]{64}", each.digest)):
            raise ValueError("not a file")
    return files


def corrections_from(record: Record) -> ReadOptions:
    named = dict(record.get("corrections", {}))
    for name, value in named.items():
        if not isinstance(value, dict if name == "columns" else bool if name in _SWITCHES else str):
            raise ValueError(name)
    # Only the host names a model.
    named["text_model"] = hosts_model() if named.get("text_model") else None
    return ReadOptions(**named)


def restore_record(record: Record, active: ActiveData) -> bool:
    """False if it had groups or parts, which go by rows, and the file now has others."""
    whole, groupings = active.whole, {}
    selected: list[str] = []
    focus: tuple[str, ...] = ()
    if fits := record.get("nodes") == _digest_of_ids(whole):
        for rows, text in record.get("groups", {}).items():
            groupings[rows] = _grouping_from(json.loads(text), whole)
        focus = parse_focus(record.get("focus", ()), whole)
        selected = whole.ids[unpacked_nodes(record["selected"], len(whole))].tolist() if record.get("selected") else []
    views = {page: parse_qs(str(text), keep_blank_values=True) for page, text in record.get("views", {}).items()}
    parts = [whole.ids[unpacked_nodes(rows, len(whole))].tolist() for rows in focus]
    painted = annotations_from(record.get("painted", {}))
    restore(Workspace(whole, str(record.get("page")), views, painted, selected, parts), active)
    for rows in groupings.keys() | GroupChoices(active).by_part.keys():
        GroupChoices(active).of_rows(rows).adopt(groupings.get(rows))
    return fits or not (record.get("groups") or record.get("focus"))


def _packed_rows(nodes: np.ndarray, data: Dataset, whole: Dataset) -> str:
    rows = cached(("rows", whole.ids_digest, data.ids_digest), lambda: np.flatnonzero(among(whole, data.ids)))
    return packed_nodes(np.bincount(rows[nodes], minlength=len(whole)) > 0)


def _digest_of_ids(data: Dataset) -> str:
    return cached(("kept ids", data.ids_digest), lambda: hashlib.sha256("\n".join(data.ids).encode()).hexdigest())


def _grouping_text(grouping: Grouping, whole: Dataset) -> str:
    if grouping not in _texts_of_groupings:
        places = pd.Index(grouping.ids).get_indexer(whole.ids)
        arrays = {"members": _packed(np.r_[grouping.labels, -1][places], "<i4")}
        if grouping.coordinates is not None:
            arrays["map"] = _packed(grouping.coordinates[places[places >= 0]], "<f4")
        _texts_of_groupings[grouping] = json.dumps(grouping_fields(grouping) | arrays)
    return _texts_of_groupings[grouping]


def _grouping_from(about: dict[str, Any], whole: Dataset) -> Grouping:
    members = _unpacked(about["members"], "<i4", len(whole))
    ids = whole.ids[members >= 0]
    drawn = _unpacked(about["map"], "<f4", 3 * len(ids)).reshape(len(ids), -1) if "map" in about else None
    grouping = grouping_from(about, ids, members[members >= 0], drawn)
    check_grouping(grouping, whole)
    return grouping if drawn is None else replace(grouping, coordinates=drawn.astype(float))


def _packed(numbers: np.ndarray, form: str) -> str:
    return base64.b64encode(zlib.compress(numbers.astype(form).tobytes(), 1)).decode()


def _unpacked(text: str, form: str, most: int) -> np.ndarray:
    return np.frombuffer(zlib.decompressobj().decompress(base64.b64decode(text), 4 * most + 4), form)
