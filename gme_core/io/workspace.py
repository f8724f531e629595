"""A workspace: data, links and annotations in one zip file. docs/formats.md defines the format."""

import io
import json
import zipfile
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, checked_ids
from gme_core.data.distances import Distances, distances_from_matrix
from gme_core.data.graph import Graph
from gme_core.data.points import Points, points_from_array
from gme_core.io.containers.archives import member_of
from gme_core.io.containers.arrays import read_npy
from gme_core.io.source import refusing_damage
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

FORMAT = 1
MANIFEST = "workspace.json"
_SPARSE = ("arcs", "listed", "attributes")

Link = dict[str, list[str]]


@dataclass(frozen=True, eq=False)
class Workspace:
    """`links` holds each page's link. `annotated` maps a label column, or "" for none, to labels by id.

    `focus` lists the ids of each part that was embedded alone, one inside the other.
    """

    data: Dataset
    page: str = "explore"
    links: dict[str, Link] = field(default_factory=dict)
    annotated: dict[str, dict[str, str]] = field(default_factory=dict)
    selected: list[str] = field(default_factory=list)
    focus: list[list[str]] = field(default_factory=list)


def write_workspace(workspace: Workspace) -> bytes:
    data, arrays = workspace.data, {}
    labels = {title: column.to_numpy(dtype=object, na_value=None).tolist() for title, column in data.labels.items()}
    about = {"kind": data.kind, "name": data.name, "ids": data.ids.tolist(), "labels": labels, "notes": data.notes}
    if isinstance(data, Graph):
        about |= {key: getattr(data, key) for key in ("directed", "attribute_names", "own_columns")}
        for name in _SPARSE:
            if (matrix := getattr(data, name)) is not None:
                arrays[name] = np.column_stack([*(entries := matrix.tocoo()).coords, entries.data]).astype(float)
    elif isinstance(data, Points):
        about |= {"features": data.features, "has_own_ids": data.has_own_ids, "source_features": data.source_features}
        arrays["coordinates"] = data.coordinates
        if data.blanks is not None:
            arrays["blanks"] = data.blanks.astype(float)
    elif isinstance(data, Distances):
        about["has_own_ids"], arrays["distances"] = data.has_own_ids, data.matrix
    state = {key: getattr(workspace, key) for key in ("page", "selected", "focus")}
    state |= {"views": workspace.links, "painted": workspace.annotated}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(MANIFEST, "w", force_zip64=True) as member:
            member.write(json.dumps({"format": FORMAT, "data": about} | state).encode())
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    return file.getvalue()


def read_workspace(archive: zipfile.ZipFile, name: str) -> Workspace:
    with refusing_damage(name, "workspace"):
        manifest = json.loads(member_of(archive, MANIFEST, name).content)
        if manifest["format"] > FORMAT:
            raise InputError(f"{quoted(name)} was saved by a newer GME Explorer; upgrade this one to open it.")
        arrays = {
            member.removesuffix(".npy"): np.array(read_npy(member_of(archive, member, name)), dtype=float)
            for member in archive.namelist()
            if member.endswith(".npy")
        }
        return Workspace(
            _dataset(manifest["data"], arrays),
            str(manifest["page"]),
            {page: {key: _texts(link[key]) for key in link} for page, link in manifest["views"].items()},
            {
                title: dict(zip(annotated, _texts(list(annotated.values())), strict=True))
                for title, annotated in manifest["painted"].items()
            },
            _texts(manifest["selected"]),
            [_texts(part) for part in manifest["focus"]],
        )


def _texts(values: Any) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise ValueError("not a list of texts")
    return values


def _dataset(about: dict[str, Any], arrays: dict[str, np.ndarray]) -> Dataset:
    """The nodes stay in their saved order, on which the splits and the pictures depend."""
    ids = checked_ids(_texts(about["ids"]))
    data: Dataset
    if about["kind"] == "graph":
        data = _graph(ids, about, arrays)
    elif about["kind"] == "points":
        coordinates = arrays["coordinates"].reshape(len(ids), len(features := _texts(about["features"])))
        points, computed_from = points_from_array(coordinates, ids, features), int(about.get("source_features", 0))
        blanks = arrays["blanks"].reshape(points.coordinates.shape) > 0 if "blanks" in arrays else None
        data = replace(points, has_own_ids=bool(about["has_own_ids"]), source_features=computed_from, blanks=blanks)
    else:
        distances = distances_from_matrix(arrays["distances"].reshape(len(ids), len(ids)), ids)
        data = replace(distances, has_own_ids=bool(about["has_own_ids"]))
    labels = pd.DataFrame(about["labels"], index=range(len(ids)), dtype="str") if about["labels"] else pd.DataFrame()
    return replace(data, labels=labels, name=str(about["name"]), notes=tuple(_texts(about["notes"])))


def _graph(ids: np.ndarray, about: dict[str, Any], arrays: dict[str, np.ndarray]) -> Graph:
    names = tuple((str(column), str(category)) for column, category in about["attribute_names"])
    matrices = {}
    for name in arrays.keys() & _SPARSE:
        rows, columns, values = arrays[name].T
        if not np.isfinite(arrays[name]).all() or len(values) == 0:
            raise ValueError("no numbers")
        shape = len(ids), len(names) if name == "attributes" else len(ids)
        matrices[name] = sparse.csr_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape)
    if "listed" in arrays and np.array_equal(arrays["listed"], arrays["arcs"]):
        matrices["listed"] = matrices["arcs"]
    own = tuple(title for title in _texts(about["own_columns"]) if title in about["labels"])
    return Graph(ids=ids, directed=bool(about["directed"]), attribute_names=names, own_columns=own, **matrices)
