"""A file's name and bytes, from the disk or from an upload."""

import gzip
import io
import zlib
from dataclasses import dataclass
from pathlib import Path

from gme_core.errors import InputError
from gme_core.phrases import quoted

LARGEST_FILE = 2**30


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path) -> "Source":
        try:
            with path.open("rb") as file:
                if path.stat().st_size > LARGEST_FILE:
                    raise _too_large(path.name)
                return cls(path.name, file.read())
        except OSError as error:
            raise InputError(
                f"{quoted(path, 200)} cannot be read ({(error.strerror or 'unknown cause').lower()}); check the path."
            ) from None

    def unpacked(self) -> "Source":
        if not self.content.startswith(b"\x1f\x8b"):
            return self
        try:
            with gzip.open(io.BytesIO(self.content)) as file:
                content = file.read(LARGEST_FILE + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{quoted(self.name)} is a damaged gzip file; pack or download it again.") from None
        if len(content) > LARGEST_FILE:
            raise _too_large(self.name)
        return Source(self.name.removesuffix(".gz"), content)


def _too_large(name: str) -> InputError:
    return InputError(f"{quoted(name)} holds more than {LARGEST_FILE / 2**30:g} GiB; bring a smaller part of it.")
