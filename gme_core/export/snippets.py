"""The Python and the command line that reproduce a result."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.export.shell_words import quoted_word, suits_windows
from gme_core.io.reading import ReadOptions
from gme_core.runtime.phrases import ROLE_FLAGS

_OPPOSITES = {"directed": "undirected", "two_mode": "one-mode"}  # other switches are turned off by no-
_SEPARATORS = {"\t": "tab", " ": "space"}


@dataclass(frozen=True)
class Origin:
    """The names of the files, never their paths, and how they were read. `is_whole` is false for a part in focus."""

    name: str
    labels: str | None = None
    attributes: str | None = None
    read_options: ReadOptions = field(default_factory=ReadOptions)
    is_whole: bool = True
    is_file: bool = True
    is_pasted: bool = False

    @property
    def _options(self) -> dict[str, Any]:
        options = {"labels": self.labels, "attributes": self.attributes} | asdict(self.read_options)
        defaults = asdict(ReadOptions())
        return {key: value for key, value in options.items() if value != defaults.get(key)}

    def python(self, *imports: str) -> list[str]:
        return ["import gme_core as gme", *imports, "", f"data = {_call('load', repr(self.name), **self._options)}"]

    def command(self, verb: str, *words: Any, **flags: Any) -> str:
        options = self._options
        roles = [word for title, role in options.pop("columns", {}).items() for word in (ROLE_FLAGS[role], title)]
        if options.get("separator") in _SEPARATORS:
            options["separator"] = _SEPARATORS[options["separator"]]
        name = f"./{self.name}" if self.name.startswith("-") else self.name
        command = ["gme", verb, name, *roles, *_flags(options), *words, *_flags(flags)]
        return " ".join(quoted_word(str(word)) for word in command)

    @property
    def remarks(self) -> list[str]:
        files = [name for name in (self.is_file and self.name, self.labels, self.attributes) if name]
        remarks = [f"First save the text that you pasted as {self.name}."] if self.is_pasted else []
        remarks += [f"Run it in the folder that holds {' and '.join(files)}."] if files else []
        return (
            remarks
            if self.is_whole
            else [*remarks, "The code reads the whole data; download this part to work on it alone."]
        )


@dataclass(frozen=True)
class Snippet:
    python: str
    shell: str
    remarks: list[str]

    def __post_init__(self) -> None:
        if not suits_windows(self.shell):
            remark = "A name in the command has signs that Windows' shells would act on; use the Python code there."
            object.__setattr__(self, "remarks", [*self.remarks, remark])


def _call(function: str, *arguments: str, **keywords: Any) -> str:
    named = [f"{key}={value!r}" for key, value in keywords.items() if value is not None]
    return f"gme.{function}({', '.join([*arguments, *named])})"


def _flags(settings: Mapping[str, Any]) -> list[Any]:
    """A switch stands alone, a pair is two words, and a list repeats its flag."""
    words: list[Any] = []
    for name, value in settings.items():
        flag = "--" + (_OPPOSITES.get(name, f"no-{name}") if value is False else name).replace("_", "-")
        if name in ("transform", "leave_out"):
            words += [word for each in value for word in (flag, each)]
        elif value is not None:
            words += [flag, *([] if isinstance(value, bool) else value if isinstance(value, tuple) else [value])]
    return words


def _shared_settings(settings: Settings) -> dict[str, Any]:
    return {name: value for name, value in settings.to_dict().items() if name != "sampler"}


def explore_snippet(origin: Origin, analysis: Analysis) -> Snippet:
    named = {"sampler": analysis.view.spec} | _shared_settings(analysis.requested)
    python = [*origin.python(), f"result = {_call('analyze', 'data', **named)}", "print(result)"]
    remarks = ["The page may turn or mirror the map, to keep it steady.", *origin.remarks]
    if analysis._grouping is not None:
        remarks.append("The code finds the groups anew; for yours, save the workspace and open it with gme.restore.")
    return Snippet("\n".join(python), origin.command("analyze", *_flags(named), out="result.csv"), remarks)


def compare_snippet(origin: Origin, analyses: Sequence[Analysis]) -> Snippet:
    specs, named = [each.view.spec for each in analyses], _shared_settings(analyses[0].requested)
    python = [*origin.python(), f"result = {_call('compare', 'data', repr(specs), **named)}", "print(result)"]
    words = [word for spec in specs for word in ("--sampler", spec)]
    shell = origin.command("compare", *words, *_flags(named), "--verdict", out="clusters.csv")
    return Snippet("\n".join(python), shell, origin.remarks)


def sweep_snippet(origin: Origin, settings: Settings, parameter: str) -> Snippet:
    named = settings.to_dict() | {"parameter": parameter}
    python = [*origin.python(), f"result = {_call('sweep', 'data', **named)}", "print(result)"]
    shell = origin.command("sweep", *_flags(named), "--verdict", out="sweep.csv")
    return Snippet("\n".join(python), shell, origin.remarks)


def classify_snippet(
    origin: Origin,
    settings: Mapping[str, Any],
    column: str | None,
    share: float,
    kept: int,
    annotated: Mapping[str, str],
) -> Snippet:
    """`kept` of the column's labels stay known, which is its `share`."""
    known = ["known = {}" if column is None else f"known = data.labels[{column!r}].set_axis(data.ids).dropna()"]
    if share < 1:
        known.append(f"known = known.iloc[default_rng([{settings['seed']}, 0]).permutation(len(known))[:{kept}]]")
    if annotated:
        known.append(f"known = dict(known) | {dict(annotated)!r}")
    imports = ["from numpy.random import default_rng"] if share < 1 else []
    python = [*origin.python(*imports), *known, f"prediction = {_call('classify', 'data', 'known', **settings)}"]
    if share < 1:
        shell = origin.command("evaluate", predict=column, train=share, splits=1, **settings)
    else:
        shell = origin.command("classify", predict=column, **settings, out="classes.csv")
    remarks = ["The command does not know your annotations; give it a file of labels."] if annotated else []
    return Snippet("\n".join(python), shell, [*remarks, *origin.remarks])
