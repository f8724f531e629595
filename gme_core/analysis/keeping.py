"""When the groups and the map that an analysis was given hold for its settings, and how it hands its own on."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from gme_core.analysis.settings import Settings
from gme_core.data.graph import Graph
from gme_core.data.groups import Group, Grouping
from gme_core.data.points import Points
from gme_core.preparation.tables import prepared_table
from gme_core.preparation.weights import advised_weights
from gme_core.runtime.cache import switch_cache
from gme_core.runtime.progress import Reporter
from gme_core.samplers.spec import parse_spec
from gme_core.samplers.view import View

# Asking for another of these asks for other clusters. Any other setting moves the map under the user's groups.
CLUSTERING = ("k", "method", "start")
_EMBEDDING = ("dim", "exact", "seed", "transform", "weights", "min_weight")
SET_ASIDE = "Your edited groups are set aside, since K, the method or the start has changed."


def held(kept: Grouping | None, named: Settings, view: View) -> Grouping | None:
    """`kept` for the nodes of the view, with its map if that still holds. None if other clusters are asked for."""
    if kept is None or not _agree(then := Settings(**kept.settings), named, *CLUSTERING):
        return None
    if not kept.is_users and not (_has_the_embedding(kept, named, view) and _agree(then, named, "theta")):
        return None
    own = kept.of_nodes(view.ids)
    return own if saved_map(kept, named, view) is not None else replace(own, coordinates=None, preparation=None)


def saved_map(kept: Grouping | None, named: Settings, view: View) -> np.ndarray | None:
    if kept is None or kept.coordinates is None or not _has_the_embedding(kept, named, view):
        return None
    then = Settings(**kept.settings)
    return kept.coordinates if then.map == named.map and (then.axes or (1, 2)) == (named.axes or (1, 2)) else None


def _has_the_embedding(kept: Grouping, named: Settings, view: View) -> bool:
    then = Settings(**kept.settings)
    earlier, now = (parse_spec(spec, view.data.kind, Reporter()) for spec in (then.sampler, view.spec))
    return earlier == now and _agree(then, named, *_EMBEDDING) and np.array_equal(kept.ids, view.ids)


def _agree(first: Settings, second: Settings, *names: str) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in names)


def grouping_of(analysis: Any) -> Grouping:
    """The groups on show, each with its name spelled out."""
    now = analysis._grouping or Grouping(analysis.view.ids, analysis.clusters.labels, (Group(),) * len(analysis.names))
    groups = tuple(replace(group, name=name) for group, name in zip(now.groups, analysis.names, strict=True))
    if (
        now.coordinates is None
        and (coordinates := saved_map(analysis._kept, analysis.requested, analysis.view)) is not None
    ):
        now = replace(now, coordinates=coordinates, preparation=analysis._kept.preparation)
    return replace(now, groups=groups, settings=replace(analysis.requested, sampler=analysis.view.spec).to_dict())


def preparation_of(analysis: Any) -> list[dict[str, Any]] | str | None:
    """As `Grouping` holds it."""
    data, named, kept = analysis.data, analysis.requested, analysis._grouping
    if kept is not None and kept.preparation is not None:
        return kept.preparation
    with switch_cache(analysis._cache):
        if isinstance(data, Points):
            table = prepared_table(data, named.transform, reporter=analysis.reporter())
            return [asdict(each) for each in table.treatments.values()]
        return named.weights or advised_weights(data) if isinstance(data, Graph) else None


def to_keep(analysis: Any, coordinates: np.ndarray | None = None) -> Grouping:
    """All that a workspace stores of a result. `coordinates` are the map as the user saw it."""
    drawn = analysis.layout.coordinates if coordinates is None else coordinates
    return replace(grouping_of(analysis), coordinates=drawn, preparation=preparation_of(analysis))
