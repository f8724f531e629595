"""The formats by their endings, and writing a file whole or not at all."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gme_core.errors import InputError
from gme_core.export import graphs, pictures, projector, tables
from gme_core.export.results import Results
from gme_core.phrases import quoted


@dataclass(frozen=True)
class Format:
    title: str
    media_type: str
    write: Callable[[Results], bytes]
    is_picture: bool = False


FORMATS = {
    ".csv": Format("CSV table", "text/csv", tables.csv),
    ".tsv": Format("TSV table", "text/tab-separated-values", tables.tsv),
    ".xlsx": Format("Excel table", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", tables.xlsx),
    ".parquet": Format("Parquet table", "application/vnd.apache.parquet", tables.parquet),
    ".gexf": Format("GEXF, for Gephi", "application/xml", graphs.gexf),
    ".graphml": Format("GraphML", "application/xml", graphs.graphml),
    ".zip": Format("Embedding Projector pair", "application/zip", projector.projector_pair),
    ".png": Format("PNG picture", "image/png", pictures.png, is_picture=True),
    ".svg": Format("SVG picture", "image/svg+xml", pictures.svg, is_picture=True),
    ".html": Format("Interactive web page", "text/html", pictures.web_page, is_picture=True),
}


def format_for(path: Path) -> Format:
    """Call it before the work, so that a wrong path is refused at once."""
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{quoted(path.name)} has no known ending; use one of {', '.join(FORMATS)}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {quoted(path.parent, 200)}; create it or choose another.")
    return FORMATS[path.suffix.lower()]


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
