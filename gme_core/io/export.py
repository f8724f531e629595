"""Results as CSV, written whole or not at all."""

import os
from pathlib import Path

import pandas as pd

from gme_core.errors import InputError
from gme_core.io.formulas import guarded
from gme_core.phrases import quoted

_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def csv_bytes(frame: pd.DataFrame, separator: str = ",") -> bytes:
    safe = frame.apply(lambda column: guarded(column) if pd.api.types.is_string_dtype(column) else column)
    safe.columns = guarded(pd.Series(frame.columns, dtype="str"))
    return safe.to_csv(index=False, sep=separator, lineterminator="\n").encode()


def check_destination(path: Path) -> None:
    """Refuse before the work is done, not after."""
    if path.suffix.lower() not in _SEPARATORS:
        raise InputError(f"{quoted(path.name)} has no known ending; use {' or '.join(_SEPARATORS)}.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {quoted(path.parent, 200)}; create it or choose another.")


def write_table(frame: pd.DataFrame, path: Path) -> None:
    check_destination(path)
    content = csv_bytes(frame, _SEPARATORS[path.suffix.lower()])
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
