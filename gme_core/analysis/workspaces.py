"""An analysis as a workspace, and back. The app's pages keep their settings there as links."""

import base64
import math
import os
import zlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.keeping import to_keep
from gme_core.analysis.settings import Settings
from gme_core.data.dataset import Dataset
from gme_core.data.groups import Grouping
from gme_core.data.points import Points
from gme_core.data.subsets import subset
from gme_core.io.load import read
from gme_core.io.reading import Reading
from gme_core.io.workspace import Link, Workspace
from gme_core.preparation.columns import Treatment
from gme_core.preparation.weights import WEIGHTS
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.parameters import spelled
from gme_core.samplers.registry import all_samplers
from gme_core.samplers.spec import parse_spec


def restore(path: str | os.PathLike[str], *, on_step: OnStep = None) -> Analysis:
    """Open a workspace that the app or `Analysis.save` wrote.

    Parameters
    ----------
    path : str or path
        A .gme file.
    on_step : callable, optional
        Receives the progress of each later computation. Raising from it stops the work.

    Returns
    -------
    Analysis
        With the saved members, names, map and preparation, in any later release. A workspace of format 1 holds only
        the data and the settings, so its result is computed anew.

    Examples
    --------
    >>> gme.analyze("karate", k=2).rename({0: "Instructor"}).save("work.gme")
    >>> gme.restore("work.gme").names[0]
    'Instructor'
    """
    read(path, None, None, reading := Reading(on_step))
    if (workspace := reading.found.workspace) is None:
        raise InputError(f"{quoted(os.fspath(path), 200)} is not a workspace; save one as a .gme file first.")
    check_workspace(workspace, os.fspath(path))
    data, kept = workspace.data, workspace.groupings.get(len(workspace.focus))
    link = workspace.links.get("explore", {})
    try:
        settings = (
            _settings_of(link, data) if kept is None or "explore" in workspace.links else Settings(**kept.settings)
        )
    except (ValueError, TypeError, KeyError):
        raise InputError(
            f"{quoted(os.fspath(path), 200)} holds settings that do not fit; open it in the app."
        ) from None
    for part in workspace.focus:
        data = subset(data, np.flatnonzero(among(data, part)))
    settings = replace(settings, leave_out=tuple(data.ids[among(data, settings.leave_out)]))
    return Analysis(data, settings, on_step, _kept=kept)


def check_workspace(workspace: Workspace, name: str) -> None:
    """What the reader cannot judge, as it knows nothing of analyses."""
    try:
        for grouping in workspace.groupings.values():
            check_grouping(grouping, workspace.data)
    except (InputError, ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise InputError(
            f"{quoted(name, 200)} is damaged: the settings or the preparation of its groups do not fit; save it again."
        ) from None


def check_grouping(grouping: Grouping, data: Dataset) -> None:
    spec, preparation = Settings(**grouping.settings).sampler, grouping.preparation
    # A sampler of the user's own may be registered later, and is asked for by name when it is needed.
    if spec.partition(":")[0] in (*all_samplers(), "auto", ""):
        parse_spec(spec, data.kind, Reporter())
    if preparation is None or (data.kind == "graph" and preparation in WEIGHTS):
        return
    if not isinstance(data, Points) or not isinstance(preparation, list) or not preparation:
        raise ValueError("not a preparation")
    features = set(data.features)
    for each in (Treatment(**fields) for fields in preparation):
        low, high = each.bulk
        numbers = [low, high, each.unit, 0 if each.offset is None else each.offset]
        if each.name not in features or not all(map(math.isfinite, numbers)) or low > high or each.unit <= 0:
            raise ValueError("not a treatment")


def workspace_of(analysis: Analysis) -> Workspace:
    """Edits that are set aside are kept too, in place of the clusters on show."""
    kept = analysis._kept if analysis._has_edits_aside else to_keep(analysis)
    link = link_of(replace(analysis.requested, sampler=analysis.view.spec), analysis.unfiltered)
    return Workspace(analysis.unfiltered, links={"explore": link}, groupings={0: kept} if kept else {})


def link_of(settings: Settings, data: Dataset) -> Link:
    named = settings.to_dict()
    link = {"transform": list(named.pop("transform", ()))}
    if left_out := named.pop("leave_out", ()):
        link["leave_out"] = [packed_nodes(among(data, left_out))]
    named |= dict(zip(("across", "up"), named.pop("axes", ()), strict=False))
    return {name: texts for name, texts in link.items() if texts} | {
        name: [spelled(value)] for name, value in named.items()
    }


def _settings_of(link: Link, data: Dataset) -> Settings:
    def number(text: str) -> int | str:
        return text if text == "auto" else int(text)

    parsers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(("sampler", "method", "map", "weights"), str),
        **dict.fromkeys(("dim", "k", "seed", "min_degree"), number),
        **dict.fromkeys(("theta", "min_weight"), float),
        **dict.fromkeys(("exact", "largest_component"), lambda text: text == "true"),
        "start": lambda text: None if text == "best" else text,
        "leave_out": lambda text: tuple(data.ids[unpacked_nodes(text, len(data))]),
    }
    named = {name: parse(link[name][-1]) for name, parse in parsers.items() if link.get(name)}
    if named.get("method", "auto") not in ("auto", "softmax"):  # the link remembers these for later
        named = {name: value for name, value in named.items() if name not in ("start", "theta")}
    if named.get("map") == "axes" and link.keys() & {"across", "up"}:
        named["axes"] = int(link.get("across", ["1"])[-1]), int(link.get("up", ["2"])[-1])
    return Settings(transform=link.get("transform", ()), **named)


def among(data: Dataset, ids: Iterable[str]) -> np.ndarray:
    return np.asarray(pd.Index(data.ids).isin(list(ids)))


def packed_nodes(is_chosen: np.ndarray) -> str:
    """Thousands of ids would not fit in an address, and those of an upload are private."""
    return base64.urlsafe_b64encode(zlib.compress(np.packbits(is_chosen).tobytes())).decode().rstrip("=")


def unpacked_nodes(text: str, size: int) -> np.ndarray:
    try:
        content = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text + "==="), size // 8 + 2)
    except zlib.error:
        raise ValueError(text) from None
    if len(content) != -(-size // 8):
        raise ValueError(text)
    return np.unpackbits(np.frombuffer(content, np.uint8), count=size).astype(bool)
