"""Recognising a file by its content, with its name as a hint, and handing it to its reader."""

import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from gme_core.io.containers import archives, arrays
from gme_core.io.containers.parquet import read_parquet
from gme_core.io.containers.workbooks import OLD_EXCEL_MARK, read_workbook
from gme_core.io.decoding import decode
from gme_core.io.graph_formats.recognition import read_graph_file
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.io.tables.delimited import read_delimited
from gme_core.io.tables.json_points import read_json_table
from gme_core.io.tables.table import Table
from gme_core.io.tables.word_vectors import read_word_vectors
from gme_core.io.workspace import MANIFEST, read_workspace
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

_MAX_WRAPPINGS = 3
_UNREADABLE = (
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never opened because it can run code; save the data as CSV"),
    (
        rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar",
        "an archive that is not supported; unpack it first",
    ),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff", "a picture or a PDF, not data; bring the table that it was made from"),
    (rb"\x89HDF|SQLite format", "a database, which is not supported; export the table as CSV"),
)
_JSON_START = re.compile(r'\s*(//.*\s*)?(\[\s*([\[\]{]|$)|\{\s*["}])')


@dataclass(frozen=True)
class Contents:
    """`main` is a Table, a Graph or a matrix. `nodes` is a table about the nodes that came in the same file."""

    main: Any
    nodes: Source | Table | pd.DataFrame | None = None


def open_file(source: Source, reading: Reading, wrappings: int = 0) -> Contents:
    if wrappings > _MAX_WRAPPINGS:
        raise InputError(f"{quoted(source.name)} is an archive within archives; unpack it first.")
    if archives.is_gzip(source):
        return open_file(archives.gunzipped(source), reading, wrappings + 1)
    if archives.is_zip(source):
        archive = archives.opened_zip(source)
        members = archive.namelist()
        if MANIFEST in members:
            reading.found.format, reading.found.workspace = "Saved workspace", read_workspace(archive, source.name)
            return Contents(reading.found.workspace.data)
        if "xl/workbook.xml" in members:
            reading.found.format = "Excel workbook"
            return Contents(*read_workbook(source, archive, reading))
        if members and all(member.endswith(".npy") for member in members):
            reading.found.format = "NumPy arrays"
            return Contents(*arrays.read_npz(archive, source.name, reading))
        if {"[Content_Types].xml", "META-INF/manifest.xml"} & set(members):
            raise InputError(f"{quoted(source.name)} is an office file that is not supported; save it as xlsx or CSV.")
        main, nodes = archives.unzipped(archive, source.name, reading)
        inner = open_file(main, reading, wrappings + 1)
        return Contents(inner.main, inner.nodes if nodes is None else nodes)
    return _open_binary(source, reading) or Contents(read_graph_file(source, reading) or _text_table(source, reading))


def _open_binary(source: Source, reading: Reading) -> Contents | None:
    content = source.content
    if content.startswith(OLD_EXCEL_MARK):
        reading.found.format = "Excel workbook"
        return Contents(*read_workbook(source, None, reading))
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content[:100]):
        reading.found.format = "Parquet"
        return Contents(read_parquet(source, reading))
    if content.startswith(arrays.NPY_MARK):
        reading.found.format = "NumPy array"
        return Contents(arrays.read_npy(source))
    if arrays.is_mat(source):
        reading.found.format = "MATLAB file"
        return Contents(*arrays.read_mat(source, reading))
    for mark, what in _UNREADABLE:
        if re.match(mark, content):
            raise InputError(f"{quoted(source.name)} is {what}.")
    return None


def _text_table(source: Source, reading: Reading) -> Table:
    text, name = decode(source, reading), source.name
    if re.match(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table)\b", text, re.IGNORECASE):
        raise InputError(f"{quoted(name)} is a web page (HTML), not data; download the raw file instead.")
    if re.match(r"\s*<\?xml", text):
        raise InputError(f"{quoted(name)} is XML, but neither GraphML nor GEXF; export it as one of those, or as CSV.")
    if text.startswith("version https://git-lfs"):
        raise InputError(f"{quoted(name)} is a Git LFS pointer, not the data; run git lfs pull.")
    if fenced := re.fullmatch(r"\s*```\w*\n(.*)\n```\s*", text, re.DOTALL):  # pasted from Markdown
        text = fenced[1]
    if _JSON_START.match(text) or re.match(r"\s*\[[^\]]*\]\s*$", text):
        reading.found.format = "JSON"
        return read_json_table(text, name)
    if reading.read_options.kind in (None, "points") and (vectors := read_word_vectors(text, name)) is not None:
        reading.found.format = "Word vectors"
        return vectors
    reading.found.format = "Text table"
    return read_delimited(text, name, reading)
