"""The front end's modules as one piece of JavaScript, so that nobody runs a build and no server is needed."""

import json
import re
from pathlib import Path

FRONTEND = Path(__file__).with_name("frontend")
_IMPORT = re.compile(r'\bfrom "(\.[^"]+)";')
# Each module becomes a blob, with the addresses of the blobs that it imports in place of their numbers.
_LINKER = r"""import(%s.reduce((urls, source) => {
  const linked = source.replace(/from "#(\d+)";/g, (_, number) => `from "${urls[number]}";`);
  return [...urls, URL.createObjectURL(new Blob([linked], { type: "text/javascript" }))];
}, []).pop())"""


def imported(entry: Path) -> str:
    """An expression whose value is a promise of the module `entry`."""
    numbers: dict[Path, int] = {}
    sources: list[str] = []

    def number_of(path: Path) -> int:
        if path not in numbers:
            text = path.read_text(encoding="utf-8")
            sources.append(_IMPORT.sub(lambda match: f'from "#{number_of((path.parent / match[1]).resolve())}";', text))
            numbers[path] = len(sources) - 1
        return numbers[path]

    number_of(entry.resolve())
    return _LINKER % script_json(sources)


def script_json(value: object) -> str:
    """JSON that cannot end the script element that holds it."""
    return json.dumps(value).replace("<", "\\u003c")


def style_sheet(*names: str) -> str:
    return "".join((FRONTEND / name).read_text(encoding="utf-8") for name in ("viewer.css", *names))
