"""The formats by their endings, and writing a file whole or not at all."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.export import graphs, pictures, projector, tables
from gme_core.export.results import Results
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

Writer = TypeVar("Writer")
TABLE_FORMATS = {".csv": tables.csv, ".tsv": tables.tsv, ".xlsx": tables.xlsx, ".parquet": tables.parquet}
PICTURE_FORMATS = {".png": pictures.png, ".svg": pictures.svg, ".html": pictures.web_page}


def _of_chosen_rows(write: Callable[[pd.DataFrame, bool], bytes]) -> Callable[[Results], bytes]:
    return lambda results: write(results.table.iloc[results.nodes], results.raw)


FORMATS: dict[str, Callable[[Results], bytes]] = {
    **{ending: _of_chosen_rows(write) for ending, write in TABLE_FORMATS.items()},
    ".gexf": graphs.gexf,
    ".graphml": graphs.graphml,
    ".zip": projector.projector_pair,
    **PICTURE_FORMATS,
}


def format_for(path: Path, formats: Mapping[str, Writer]) -> Writer:
    """Call it before the work, so that a wrong path is refused at once."""
    if path.suffix.lower() not in formats:
        raise InputError(f"{quoted(path.name)} has an ending that cannot be written; use one of {', '.join(formats)}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {quoted(path.parent, 200)}; create it or choose another.")
    return formats[path.suffix.lower()]


def save(analysis: Analysis, path: Path, raw: bool) -> None:
    write = format_for(path, FORMATS)
    write_whole(write(Results(analysis, analysis.to_frame(), raw=raw)), path)


def write_whole(content: bytes, path: Path) -> None:
    draft = path.with_name(f".gme-{os.getpid()}.part")
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cause = (error.strerror or "unknown cause").lower()
        raise InputError(f"{quoted(path, 200)} cannot be written ({cause}); choose another place.") from None
