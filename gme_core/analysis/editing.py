"""What the user does with the groups of an analysis: name them, change them, and use them on new rows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal

import numpy as np
import pandas as pd

from gme_core.analysis import stages
from gme_core.analysis.assigning import ties_of
from gme_core.analysis.keeping import grouping_of, preparation_of
from gme_core.analysis.settings import Settings
from gme_core.data.groups import Group, Grouping
from gme_core.data.subsets import subset
from gme_core.io.reading import Reading
from gme_core.runtime.cache import switch_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted


class Editable:
    """Each edit gives a new analysis. The other clusters keep their names and their order."""

    def rename(self: Any, names: Mapping[int | str, str]) -> Any:
        """Give clusters names of your own, which reach every table, figure and page.

        Parameters
        ----------
        names : dict
            From a cluster, by its number or its name, to its new name.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> gme.analyze("karate", k=2).rename({0: "Instructor", 1: "President"}).names
        ['Instructor', 'President']
        """
        if not isinstance(names, Mapping):
            raise InputError("rename() takes a dict from clusters to names, as in {0: 'Families'}.")
        now = grouping_of(self)
        groups = list(now.groups)
        for cluster, name in names.items():
            number = _number(now, cluster)
            groups[number] = replace(groups[number], name=_checked_name(name), is_renamed=True)
        return _edited(self, now, now.labels, groups)

    def merge(self: Any, *clusters: int | str) -> Any:
        """Join clusters into one. It takes the lowest of their numbers, and a name that you gave to one of them.

        Parameters
        ----------
        *clusters : int or str
            Two or more, by their numbers or names.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> gme.analyze("six_clusters").merge(1, 2).clusters.sizes.tolist()
        [250, 500, 250, 250, 250]
        """
        now = grouping_of(self)
        numbers = sorted({_number(now, cluster) for cluster in clusters})
        if len(numbers) < 2:
            raise InputError("Merging takes two or more different clusters; name another.")
        groups = list(now.groups)
        named = next((groups[number] for number in numbers if groups[number].is_renamed), Group())
        groups[numbers[0]] = replace(named, is_edited=True)
        return _edited(self, now, np.where(np.isin(now.labels, numbers), numbers[0], now.labels), groups)

    def split(self: Any, cluster: int | str, k: int | Literal["auto"] = "auto") -> Any:
        """Analyse one cluster alone, and put its groups in its place. The largest keeps its number.

        Parameters
        ----------
        cluster : int or str
            Its number or name.
        k : int or "auto"
            The most parts. Without groups beyond chance, "auto" takes the steadiest division, and a note says so.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> len(gme.analyze("nested_groups", k=4).split(0).names)
        7
        """
        now, named = grouping_of(self), self.requested
        whole = now.groups[number := _number(now, cluster)]
        members = np.flatnonzero(now.labels == number)
        sampler = "auto" if self.spec == stages.choose_sampler(self.prepared) else self.spec
        settings = Settings(sampler=sampler, k=k, seed=named.seed, transform=named.transform, weights=named.weights)
        try:
            part = subset(self.data, self.view.nodes[members])
            alone = replace(self, data=part, requested=settings, _unfiltered=None, _kept=None)
            if k == "auto" and not alone.has_groups:
                alone = alone.replace(k=alone.evidence.steadiest.count if alone.evidence.steadiest else 2)
                note = f"{quoted(whole.name)} has no groups beyond chance, so its parts are a mere division."
                now = replace(now, notes=(*now.notes, note))
            parts = alone.clusters.labels
        except InputError as error:
            raise InputError(f"{quoted(whole.name)} cannot be split: {str(error)[0].lower()}{str(error)[1:]}") from None
        if not parts.any():
            raise InputError(f"{quoted(whole.name)} holds together too well to split; select a part of it instead.")
        first, *others = (
            Group(f"among {whole.name}: {name}" if whole.is_renamed else "", is_edited=True) for name in alone.names
        )
        labels = now.labels.copy()
        labels[members[alone.view.nodes]] = np.where(parts == 0, number, len(now.groups) + parts - 1)
        return _edited(self, now, labels, [*now.groups[:number], first, *now.groups[number + 1 :], *others])

    def group(self: Any, ids: Iterable[object], name: str | None = None) -> Any:
        """Make a cluster of any nodes. It comes last, unless it has the name of a cluster, which then takes them in.

        Parameters
        ----------
        ids : list
            Their ids.
        name : str, optional
            By default it comes from their profile.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> gme.analyze("karate", k=2).group([4, 5, 6, 10, 16], "Juniors").names[2]
        'Juniors'
        """
        now, is_chosen = grouping_of(self), among_nodes(self.view.ids, ids)
        if not is_chosen.any():
            raise InputError("A cluster needs members; name at least one node.")
        groups = [*now.groups, Group() if name is None else Group(_checked_name(name), is_renamed=True)]
        labels = np.where(is_chosen, [each.name for each in groups].index(groups[-1].name), now.labels)
        for number in np.union1d(now.labels[labels != now.labels], labels[labels != now.labels]):
            groups[number] = replace(groups[number], is_edited=True)
        return _edited(self, now, labels, groups)

    def assign(self: Any, data: Any) -> pd.DataFrame:
        """Put new rows into the groups and onto the map, by their nearest rows, and prepared as those were.

        Parameters
        ----------
        data : path, DataFrame, array or graph
            A table with the analysed columns, in any order. For a graph it holds the edges of the new nodes, and for
            distances a row for each new node, with a column for each earlier one.

        Returns
        -------
        pandas.DataFrame
            With `node`, `cluster`, `cluster_name`, `x`, `y`, `outlier` (1 is usual) and `unlike_any`, which flags
            a row that is far from every group. One with nothing to go by has the cluster −1. Texts end with `text`.

        Examples
        --------
        >>> import pandas
        >>> edges = pandas.DataFrame({"source": ["new", "new"], "target": [32, 33]})
        >>> gme.analyze("karate", k=2).assign(edges)[["node", "cluster"]].to_numpy().tolist()
        [['new', 1]]
        """
        with switch_cache(self._cache):
            view, now, reading = self.view, grouping_of(self), Reading(self.on_step)
            ties = ties_of(data, self.data, view.nodes, now.labels, preparation_of(self), view.is_standardized, reading)
        coordinates = self.layout.coordinates if now.coordinates is None else now.coordinates
        table = ties.to_frame(now.labels, self.names, coordinates)
        table.attrs["notes"] = tuple(reading.notes)
        return table


def among_nodes(nodes: np.ndarray, ids: Iterable[object]) -> np.ndarray:
    wanted = pd.Index([ids] if isinstance(ids, str) else list(map(str, ids)))
    if len(unknown := wanted.difference(pd.Index(nodes))):
        raise InputError(f"There is no node {examples(unknown)} on the map; name nodes by their ids.")
    return np.asarray(pd.Index(nodes).isin(wanted))


def _number(grouping: Grouping, cluster: object) -> int:
    names = [group.name for group in grouping.groups]
    if isinstance(cluster, str) and cluster in names:
        return names.index(cluster)
    if isinstance(cluster, bool) or not isinstance(cluster, Integral) or not 0 <= int(cluster) < len(names):
        raise InputError(f"There is no cluster {quoted(cluster)}; use a number from 0 to {len(names) - 1}, or a name.")
    return int(cluster)


def _checked_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"A cluster cannot be called {name!r}; give it a text that is not empty.")
    return name.strip()


def _edited(analysis: Any, before: Grouping, labels: np.ndarray, groups: list[Group]) -> Any:
    after = before.relabeled(labels, tuple(groups))
    if (names := pd.Index([group.name for group in after.groups if group.name])).has_duplicates:
        repeated = quoted(names[names.duplicated()][0])
        raise InputError(f"Two clusters would be called {repeated}; choose another name, or merge them.")
    return replace(analysis, _kept=after)
