"""A map's arrays as binary buffers, each in a page element of its own.

Streamlit does not send an element again that the browser already has, so only the buffers that changed travel.
"""

import hashlib
from typing import Any

import numpy as np
import plotly.graph_objects as go

_BY_NODE = ("x", "y", "z", "marker.color", "marker.size", "marker.symbol", "marker.line.width")
_NO_TRACE = 2**16 - 1


def labeled(payload: bytes) -> bytes:
    """Its first 32 bytes name the content."""
    return hashlib.sha256(payload).hexdigest()[:32].encode() + payload


def take_arrays(figure: go.Figure, size: int) -> dict[str, bytes]:
    """Empties the figure's traces of their arrays, and lists in each one's `meta` where they went.

    Arrays of the nodes are ordered by node, so that new colours leave the places as they were.
    """
    arrays: dict[str, np.ndarray] = {"trace": np.full(size, _NO_TRACE, "<u2")}
    for number, trace in enumerate(figure.data):
        nodes, taken = trace.customdata, {}
        if nodes is None and trace.mode != "lines":
            continue
        for path in _BY_NODE:
            if path in trace and isinstance(values := trace[path], np.ndarray):
                taken[path] = name = path if nodes is not None else f"{path}-{number}"
                if nodes is None:
                    arrays[name] = values.astype("<f4")
                else:
                    arrays.setdefault(name, np.full(size, np.nan, "<f4"))[nodes] = values
                trace[path] = None
        meta: dict[str, Any] = {"number": number, "arrays": taken, "nodes": nodes is not None}
        if nodes is not None:
            arrays["trace"][nodes] = number
        trace.update(meta=meta, customdata=None)
    return {name: labeled(array.tobytes()) for name, array in arrays.items()}
