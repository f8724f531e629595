import doctest
import inspect
import json
import re
import shlex
import subprocess
import sys
from operator import attrgetter

import numpy as np
import pytest

import gme_core as gme
from gme_core.runtime.locations import APP_ROOT

PAGES = [APP_ROOT / "README.md", *sorted((APP_ROOT / "docs").glob("*.md"))]
EXAMPLES = [code for page in PAGES for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)]
COMMANDS = [
    found
    for page in PAGES
    for found in re.findall(r"```console\n\$ gme (.*?)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
]


@pytest.mark.parametrize("code", EXAMPLES, ids=range(len(EXAMPLES)))
def test_examples_run_and_print_what_they_say(code, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed
    assert set(re.findall(r"print\(.*\)  # (.*)", code)) <= set(printed)


@pytest.mark.parametrize(("arguments", "shown"), COMMANDS, ids=range(len(COMMANDS)))
def test_a_command_begins_with_the_output_shown(arguments, shown, tmp_path):
    command = [sys.executable, "-m", "gme_core", *shlex.split(arguments)]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.startswith(shown)


METHODS = [f"Analysis.{name}" for name in ("replace", "to_frame", "save")]


@pytest.mark.parametrize("name", [*gme.__all__, *METHODS])
def test_a_public_name_explains_every_argument_and_has_a_true_example(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    public = attrgetter(name)(gme)
    text = inspect.getdoc(public)
    if inspect.isfunction(public) or "Parameters\n" in text:
        entries = {word for line in re.findall(r"(?m)^[*\w, ]+(?= : |$)", text) for word in re.findall(r"\w+", line)}
        assert set(inspect.signature(public).parameters) - {"self"} <= entries
    if inspect.isfunction(public) and inspect.signature(public).return_annotation is not None:
        assert "Returns\n-------" in text
    examples = doctest.DocTestParser().get_doctest(text, {"gme": gme, "np": np}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)


def test_the_notebook_runs_and_shows_what_it_says(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    for cell in json.loads((APP_ROOT / "docs" / "tour.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert [panel.get_title() for panel in names["panels"]] == ["4 clusters", "16 clusters"]
    assert names["accuracy"] > 0.9


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[#)]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
