"""Python 3.11 gets anndata 0.12, which cannot save the strings of pandas 3, and so no AnnData at all."""

from importlib.metadata import version
from typing import Any

import pandas as pd


def let_anndata_save_strings() -> None:
    """Converting the user's columns would not do, since saving makes new categories of strings from them."""
    if not version("anndata").startswith("0.12."):  # a closed series, so these internals stay as they are
        return
    import h5py
    import zarr
    from anndata._io.specs.registry import _REGISTRY, IOSpec

    if (strings := pd.arrays.ArrowStringArray) not in _REGISTRY.write_specs:
        for group in (h5py.Group, zarr.Group):
            _REGISTRY.register_write(group, strings, IOSpec("string-array", "0.2.0"))(_write_as_objects)


def _write_as_objects(group: Any, key: str, strings: Any, *, _writer: Any, dataset_kwargs: Any) -> None:
    """The form that strings had before pandas 3, which every version of anndata reads."""
    _writer.write_elem(group, key, strings.to_numpy(object), dataset_kwargs=dataset_kwargs)
