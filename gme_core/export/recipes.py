"""The Python and the command line that reproduce a view."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from gme_core.analysis.analysis import Analysis
from gme_core.io.reading import ReadOptions
from gme_core.runtime.phrases import ROLE_FLAGS

_SWITCHES = {"header": "no-header", "directed": "undirected", "two_mode": "one-mode"}


@dataclass(frozen=True)
class Origin:
    """The names of the files, never their paths, and how they were read. `is_whole` is false for a part in focus."""

    name: str
    labels: str | None = None
    attributes: str | None = None
    read_options: ReadOptions = field(default_factory=ReadOptions)
    is_whole: bool = True

    @property
    def _options(self) -> dict[str, Any]:
        options = {"labels": self.labels, "attributes": self.attributes} | asdict(self.read_options)
        return {key: value for key, value in options.items() if value is not None and value != {}}

    def python(self, *imports: str) -> list[str]:
        return ["import gme_core as gme", *imports, "", f"data = {_call('load', repr(self.name), **self._options)}"]

    def command(self, verb: str, *words: Any, **flags: Any) -> str:
        options = self._options
        roles = [word for title, role in options.pop("columns", {}).items() for word in (ROLE_FLAGS[role], title)]
        switches = [
            f"--{on.replace('_', '-') if options.pop(on) else off}" for on, off in _SWITCHES.items() if on in options
        ]
        valued = [word for key, value in (options | flags).items() if value is not None for word in (f"--{key}", value)]
        name = "./" * self.name.startswith("-") + self.name
        return shlex.join(map(str, ["gme", verb, name, *roles, *switches, *words, *valued]))

    @property
    def remarks(self) -> list[str]:
        return [] if self.is_whole else ["The code reads the whole data; download this part to work on it alone."]


@dataclass(frozen=True)
class Recipe:
    python: str
    shell: str
    remarks: list[str]


def _call(function: str, *arguments: str, **keywords: Any) -> str:
    named = [f"{key}={value!r}" for key, value in keywords.items() if value is not None]
    return f"gme.{function}({', '.join([*arguments, *named])})"


def explore_recipe(origin: Origin, analysis: Analysis) -> Recipe:
    spec, dim, layout = analysis.view.spec, analysis.wanted_dim, analysis.layout
    clusters = analysis.cluster_settings | {"dim": dim}
    axes = layout.axes and layout.axes[:2]
    python = [
        *origin.python(),
        f"view = {_call('sample', 'data', repr(spec))}",
        f"groups = {_call('cluster', 'view', **clusters)}",
        f"places = {_call('layout', 'view', dim=dim, method=layout.method, axes=axes)}",
    ]
    shell = [
        origin.command("cluster", sampler=spec, **clusters, out="clusters.csv"),
        origin.command(
            "map", *(["--axes", *axes] if axes else []), sampler=spec, dim=dim, method=layout.method, out="map.csv"
        ),
    ]
    remarks = ["The page may turn or mirror the map, to keep it steady.", *origin.remarks]
    if analysis.approximate or layout.coordinates.shape[1] == 3:
        remarks.append("The code gives the exact, flat map.")
    return Recipe("\n".join(python), "\n".join(shell), remarks)


def compare_recipe(origin: Origin, analyses: Sequence[Analysis], k: Any) -> Recipe:
    calls = [
        f"    {_call('cluster', _call('sample', 'data', repr(each.view.spec)), k=k, method=each.clustering.method)},"
        for each in analyses
    ]
    words = [word for analysis in analyses for word in ("--sampler", analysis.view.spec)]
    shell = origin.command("compare", *words, k=k, out="clusters.csv")
    return Recipe("\n".join([*origin.python(), "groups = [", *calls, "]"]), shell, origin.remarks)


def sweep_recipe(origin: Origin, spec: str, parameter: str, stops: Mapping[str, str]) -> Recipe:
    """`stops` maps each stop's spec to its method of clustering."""
    calls = [
        f"    {_call('cluster', _call('sample', 'data', repr(each)), method=method)}," for each, method in stops.items()
    ]
    shell = origin.command("sweep", sampler=spec, parameter=parameter, out="sweep.csv")
    return Recipe("\n".join([*origin.python(), "groups = [", *calls, "]"]), shell, origin.remarks)


def classify_recipe(
    origin: Origin,
    settings: Mapping[str, Any],
    column: str | None,
    share: float,
    kept: int,
    annotated: Mapping[str, str],
) -> Recipe:
    """`kept` of the column's labels stay known, which is its `share`."""
    known = ["known = {}" if column is None else f"known = data.labels[{column!r}].set_axis(data.ids).dropna()"]
    if share < 1:
        known.append(f"known = known.iloc[default_rng([{settings['seed']}, 0]).permutation(len(known))[:{kept}]]")
    if annotated:
        known.append(f"known = dict(known) | {dict(annotated)!r}")
    imports = ["from numpy.random import default_rng"] if share < 1 else []
    python = [*origin.python(*imports), *known, f"guess = {_call('classify', 'data', 'known', **settings)}"]
    if share < 1:
        shell = origin.command("evaluate", predict=column, train=share, splits=1, **settings)
    else:
        shell = origin.command("classify", predict=column, **settings, out="classes.csv")
    remarks = ["The command does not know your annotations; give it a file of labels."] if annotated else []
    return Recipe("\n".join(python), shell, [*remarks, *origin.remarks])
