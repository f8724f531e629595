"""A workspace: data, links, groups and annotations in one zip file. docs/formats.md defines the format."""

import io
import json
import zipfile
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, checked_ids
from gme_core.data.distances import Distances, distances_from_matrix
from gme_core.data.encoding import ColumnEncoding, Encoding
from gme_core.data.graph import Graph
from gme_core.data.groups import Group, Grouping
from gme_core.data.points import Points, points_from_array
from gme_core.io.containers.archives import member_of
from gme_core.io.containers.arrays import read_npy
from gme_core.io.source import refusing_damage
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted

FORMAT = 2
MANIFEST = "workspace.json"
_SPARSE = ("arcs", "listed", "attributes")
_CSR = ("data", "indices", "indptr")

Link = dict[str, list[str]]


@dataclass(frozen=True, eq=False)
class Workspace:
    """`links` holds each page's link. `annotated` maps a label column, or "" for none, to labels by id.

    `focus` lists the ids of each part that was embedded alone, one inside the other. `groupings` are by
    their depth in that list: 0 is the whole.
    """

    data: Dataset
    page: str = "explore"
    links: dict[str, Link] = field(default_factory=dict)
    annotated: dict[str, dict[str, str]] = field(default_factory=dict)
    selected: list[str] = field(default_factory=list)
    focus: list[list[str]] = field(default_factory=list)
    groupings: dict[int, Grouping] = field(default_factory=dict)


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
        about |= {"encoding": asdict(data.encoding), "source_names": data.source_names}
        arrays["coordinates"] = data.coordinates
        if data.sources is not None:
            arrays |= {f"sources_{part}": getattr(data.sources, part) for part in _CSR}
        if data.loadings is not None:
            arrays["loadings"] = data.loadings
        if data.blanks is not None:
            arrays["blanks"] = data.blanks.astype(float)
    elif isinstance(data, Distances):
        about["has_own_ids"], arrays["distances"] = data.has_own_ids, data.matrix
    state = {key: getattr(workspace, key) for key in ("page", "selected", "focus")}
    state |= {"views": workspace.links, "painted": workspace.annotated, "groupings": {}}
    for depth, grouping in workspace.groupings.items():
        state["groupings"][depth] = grouping_fields(grouping) | {"ids": grouping.ids.tolist()}
        arrays[f"members_{depth}"] = grouping.labels
        if grouping.coordinates is not None:
            arrays[f"map_{depth}"] = grouping.coordinates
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
            member.removesuffix(".npy"): np.array(read_npy(member_of(archive, member, name)))
            for member in archive.namelist()
            if member.endswith(".npy")
        }
        if any(array.dtype.kind not in "iuf" for array in arrays.values()):
            raise ValueError("no numbers")
        if manifest["format"] == 1:
            manifest = _from_format_1(manifest)
        return Workspace(
            _dataset(manifest["data"], arrays),
            str(manifest["page"]),
            {page: {key: _texts(link[key]) for key in link} for page, link in manifest["views"].items()},
            annotations_from(manifest["painted"]),
            _texts(manifest["selected"]),
            [_texts(part) for part in manifest["focus"]],
            {int(depth): _grouping(about, depth, arrays) for depth, about in manifest["groupings"].items()},
        )


def _from_format_1(manifest: dict[str, Any]) -> dict[str, Any]:
    """It held no result, and nothing of how the points came from their file."""
    added = {"encoding": asdict(Encoding()), "source_names": [], "source_features": 0}
    return manifest | {"groupings": {}, "data": added | manifest["data"]}


def _grouping(about: dict[str, Any], depth: str, arrays: dict[str, np.ndarray]) -> Grouping:
    ids = checked_ids(_texts(about["ids"]))
    return grouping_from(about, ids, arrays[f"members_{depth}"], arrays.get(f"map_{depth}"))


def annotations_from(painted: dict[str, Any]) -> dict[str, dict[str, str]]:
    return {title: dict(zip(each, _texts(list(each.values())), strict=True)) for title, each in painted.items()}


def grouping_fields(grouping: Grouping) -> dict[str, Any]:
    """All but its arrays."""
    fields = {key: getattr(grouping, key) for key in ("settings", "notes", "preparation")}
    return fields | {"groups": list(map(asdict, grouping.groups))}


def grouping_from(
    about: dict[str, Any], ids: np.ndarray, members: np.ndarray, coordinates: np.ndarray | None
) -> Grouping:
    labels = members.astype(int).reshape(len(ids))
    groups = tuple(
        Group(str(each["name"]), bool(each["is_renamed"]), bool(each["is_edited"])) for each in about["groups"]
    )
    if not np.array_equal(np.unique(labels), np.arange(len(groups))):
        raise ValueError("not these groups")
    if coordinates is not None and (
        coordinates.shape not in ((len(ids), 2), (len(ids), 3)) or np.isnan(coordinates).any()
    ):
        raise ValueError("not a map")
    notes = tuple(_texts(about["notes"]))
    return Grouping(ids, labels, groups, dict(about["settings"]), notes, coordinates, about["preparation"])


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
        points, computed_from = points_from_array(coordinates, ids, features), int(about["source_features"])
        blanks = arrays["blanks"].reshape(points.coordinates.shape) > 0 if "blanks" in arrays else None
        data = replace(points, has_own_ids=bool(about["has_own_ids"]), source_features=computed_from, blanks=blanks)
        data = replace(data, encoding=_encoding(about["encoding"]), **_sources(about, arrays, points))
    else:
        distances = distances_from_matrix(arrays["distances"].reshape(len(ids), len(ids)), ids)
        data = replace(distances, has_own_ids=bool(about["has_own_ids"]))
    labels = pd.DataFrame(about["labels"], index=range(len(ids)), dtype="str") if about["labels"] else pd.DataFrame()
    return replace(data, labels=labels, name=str(about["name"]), notes=tuple(_texts(about["notes"])))


def _encoding(about: dict[str, Any]) -> Encoding:
    columns = [
        ColumnEncoding(
            str(each["title"]),
            tuple((str(answer), float(step)) for answer, step in each["steps"]),
            tuple(map(str, each["choices"])),
            tuple(map(float, each["missing_codes"])),
            float(each["low"]),
            float(each["span"]),
        )
        for each in about["columns"]
    ]
    texts = tuple(map(str, about["texts"]))
    return Encoding(about["id_column"], tuple(columns), texts, about["text_model"], about["total"])


def _sources(about: dict[str, Any], arrays: dict[str, np.ndarray], points: Points) -> dict[str, Any]:
    if not (names := tuple(_texts(about["source_names"]))):
        return {}
    sources = sparse.csr_array(tuple(arrays[f"sources_{part}"] for part in _CSR), (len(points), len(names)))
    sources.check_format()
    loadings = arrays["loadings"].reshape(len(names), len(points.features)) if "loadings" in arrays else None
    return {"sources": sources, "source_names": names, "loadings": loadings}


def _graph(ids: np.ndarray, about: dict[str, Any], arrays: dict[str, np.ndarray]) -> Graph:
    names = tuple((str(column), str(category)) for column, category in about["attribute_names"])
    matrices = {}
    for name in arrays.keys() & _SPARSE:
        rows, columns, values = arrays[name].astype(float).T
        if not np.isfinite(arrays[name]).all() or len(values) == 0:
            raise ValueError("no numbers")
        shape = len(ids), len(names) if name == "attributes" else len(ids)
        matrices[name] = sparse.csr_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape)
    if "listed" in arrays and np.array_equal(arrays["listed"], arrays["arcs"]):
        matrices["listed"] = matrices["arcs"]
    own = tuple(title for title in _texts(about["own_columns"]) if title in about["labels"])
    return Graph(ids=ids, directed=bool(about["directed"]), attribute_names=names, own_columns=own, **matrices)
