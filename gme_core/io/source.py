"""A file's name and bytes, from the disk, an upload or pasted text."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from gme_core.io.limits import MAX_BYTES, check_count
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path) -> "Source":
        try:
            with path.open("rb") as file:
                size = path.stat().st_size
                check_count(path.name, size, MAX_BYTES, "bytes")
                content = file.read(size or MAX_BYTES + 1)  # a pipe has no size
        except OSError as error:
            cause = (error.strerror or "unknown cause").lower()
            raise InputError(f"{quoted(path, 200)} cannot be read ({cause}); check the path.") from None
        check_count(path.name, len(content), MAX_BYTES, "bytes")
        return cls(path.name, content)


@contextmanager
def refusing_damage(name: str, form: str) -> Iterator[None]:
    """Around a library's parser, which may raise anything at damaged bytes. Rust's panics are no Exception."""
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{quoted(name)} is damaged, locked or no valid {form}; save or download it again.") from None
