"""A program: a .mat file on standard input, its arrays as .npz on standard output, within argv[1] bytes."""

import io
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat


def plain_arrays(name: str, value: Any) -> Iterator[tuple[str, np.ndarray]]:
    """A struct gives its fields, as SuiteSparse's Problem.A needs, and a cell array of strings gives text."""
    if sparse.issparse(value):
        matrix = sparse.csc_array(value)
        for part in ("data", "indices", "indptr", "shape"):
            yield f"{name}.{part}", np.asarray(getattr(matrix, part))
        yield f"{name}.format", np.array("csc")
    elif isinstance(value, dict):
        for field, item in value.items():
            if not field.startswith("__"):
                yield from plain_arrays(f"{name}.{field}".lstrip("."), item)
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield name, np.char.strip(value) if value.dtype.kind == "U" else value
    elif isinstance(value, np.ndarray) and all(isinstance(item, str) for item in value.flat):
        yield name, value.astype(str)


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS have no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]),) * 2)
    arrays: dict[str, Any] = dict(plain_arrays("", loadmat(io.BytesIO(sys.stdin.buffer.read()), simplify_cells=True)))
    packed = io.BytesIO()
    np.savez(packed, **arrays)
    sys.stdout.buffer.write(packed.getvalue())
