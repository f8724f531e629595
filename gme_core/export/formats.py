"""The formats by their endings, and writing a file whole or not at all."""

import logging
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.analysis.workspaces import workspace_of
from gme_core.export import graphs, pictures, projector, tables
from gme_core.export.results import Results
from gme_core.io.workspace import write_workspace
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter
from gme_core.viewer.page import saved_page

Writer = TypeVar("Writer")
ResultWriter = Callable[[Any, bool, Reporter], bytes]  # of a result, whether text is raw, and who hears the notes


def _web_page(results: Results) -> bytes:
    seen = results.look, results.appearance, results.selected.tolist()
    return saved_page([results.analysis], results.reporter, *seen).encode()


def comparison_page(comparison: Comparison, reporter: Reporter) -> str:
    return saved_page(comparison.analyses, reporter, advice=comparison.recommendation)


def _of_its_table(write: Callable[[pd.DataFrame, bool], bytes]) -> ResultWriter:
    return lambda result, raw, _: write(result.to_frame(), raw)


TABLE_FORMATS = {".csv": tables.csv, ".tsv": tables.tsv, ".xlsx": tables.xlsx, ".parquet": tables.parquet}
PICTURE_FORMATS = {".png": pictures.png, ".svg": pictures.svg, ".html": _web_page}


def _of_chosen_rows(write: Callable[[pd.DataFrame, bool], bytes]) -> Callable[[Results], bytes]:
    return lambda results: write(results.table.iloc[results.nodes], results.raw)


FORMATS: dict[str, Callable[[Results], bytes]] = {
    **{ending: _of_chosen_rows(write) for ending, write in TABLE_FORMATS.items()},
    ".gexf": graphs.gexf,
    ".graphml": graphs.graphml,
    ".zip": projector.projector_pair,
    ".gme": lambda results: write_workspace(workspace_of(results.analysis)),
    **PICTURE_FORMATS,
}
SWEEP_FORMATS = {ending: _of_its_table(write) for ending, write in TABLE_FORMATS.items()}
COMPARISON_FORMATS: dict[str, ResultWriter] = SWEEP_FORMATS | {
    ".html": lambda comparison, _, reporter: comparison_page(comparison, reporter).encode()
}


def format_for(path: Path, formats: Mapping[str, Writer]) -> Writer:
    """Call it before the work, so that a wrong path is refused at once."""
    if path.suffix.lower() not in formats:
        raise InputError(f"{quoted(path.name)} has an ending that cannot be written; use one of {', '.join(formats)}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {quoted(path.parent, 200)}; create it or choose another.")
    with _draft_of(path) as draft:
        draft.touch()
        path.is_dir()  # which raises for a name that is too long
    return formats[path.suffix.lower()]


def save(result: Analysis | Comparison, path: Path, raw: bool) -> None:
    reporter = Reporter()
    if isinstance(result, Comparison):
        content = format_for(path, COMPARISON_FORMATS)(result, raw, reporter)
    else:
        write = format_for(path, FORMATS)
        table = pd.DataFrame() if path.suffix.lower() in PICTURE_FORMATS else result.to_frame()
        content = write(Results(result, table, raw=raw, reporter=reporter))
    write_whole(content, path)
    for note in reporter.notes:
        logging.getLogger("gme").warning(note)


def write_whole(content: bytes, path: Path) -> None:
    with _draft_of(path) as draft:
        draft.write_bytes(content)
        draft.replace(path)


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    draft = path.with_name(f".gme-{os.getpid()}.part")
    try:
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cause = (error.strerror or "unknown cause").lower()
        raise InputError(f"{quoted(path, 200)} cannot be written ({cause}); choose another place.") from None
