"""What is handed out works in other programs: commands in each shell, and workbooks with any id."""

import io
import shlex
import shutil
import subprocess
from dataclasses import fields

import pandas as pd
import pytest

import gme_core as gme
from gme_core.cli import options
from gme_core.cli.analysis import info
from gme_core.export import tables
from gme_core.export.shell_words import quoted_word
from gme_core.export.snippets import Origin, Snippet
from gme_core.io.reading import ReadOptions

BARE = ["edges.csv", "--two-mode", "-0.5", "walk:length=3"]
SHARED = ["my file (1).csv", "walk:length=3,exact=true", "Ann's", "a&b|c<d>^", ";", "@x", "-a.b", "größe", "#", ""]
SHARED += ["Price ($)", "share %", "*", "a\\b", "hello! you"]
POSIX_ONLY = ['say "hi"', "$HOME", "$(date)", "`date`", "%PATH%", "!!x", "end\\", "two\nlines", "“a”"]


def test_words_are_quoted_as_all_shells_read_them():
    assert [quoted_word(word) for word in BARE + SHARED] == BARE + [f'"{word}"' for word in SHARED]
    for word in BARE + SHARED + POSIX_ONLY:
        assert bool(Snippet("", Origin(word).command("info"), []).remarks) == (word in POSIX_ONLY)


@pytest.mark.skipif(not shutil.which("sh"), reason="no POSIX shell")
def test_a_posix_shell_passes_every_word_on():
    words = BARE + SHARED + POSIX_ONLY
    command = "printf '%s\\0' " + " ".join(map(quoted_word, words))
    assert subprocess.check_output(["sh", "-c", command]).decode().split("\0")[:-1] == words


@pytest.mark.parametrize("field", fields(ReadOptions), ids=lambda field: field.name)
def test_code_and_commands_pass_on_every_reading_option(field, monkeypatch):
    special = {"kind": ["graph"], "columns": [{"a b": "id"}], "separator": ["\t", " ", ";"], "decimal": [","]}
    values = special.get(field.name, [True, False] if "bool" in str(field.type) else ["some name"])
    passed = []
    monkeypatch.setattr("gme_core.io.load.read", lambda *arguments: passed.append(arguments[-1].read_options))
    for value in values:
        origin = Origin("data.csv", read_options=ReadOptions(**{field.name: value}))
        exec("\n".join(origin.python()), {})
        flags = info.make_context("info", shlex.split(origin.command("info"))[2:]).params
        options.read_data({name: flag for name, flag in flags.items() if name != "as_json"}, None)
        assert passed[-2:] == [origin.read_options] * 2


def test_a_workbook_keeps_an_id_that_looks_like_its_own_markup(write):
    ids = ["<r>a&b</r>", "<r><t>c</t></r>"]
    content = tables.xlsx(pd.DataFrame({"source": ids, "target": ids[::-1]}), raw=False)
    assert pd.read_excel(io.BytesIO(content), engine="openpyxl")["source"].tolist() == ids
    assert sorted(gme.load(write(content, "edges.xlsx")).ids) == sorted(ids)
