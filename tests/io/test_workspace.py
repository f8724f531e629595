import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from gme_core.io.source import Source
from gme_core.io.workspace import Workspace, read_workspace, write_workspace
from tests import zoo

# Saved by the first release with workspaces. It is never written again.
FORMAT_1 = Path(__file__).with_name("format_1.gme")


def reopened(content):
    return read_workspace(zipfile.ZipFile(io.BytesIO(content)), "saved.gme")


@pytest.mark.parametrize("name", ["les_miserables", "web_pages", "researchers", "rival_camps", "wine", "city blocks"])
def test_the_data_comes_back_the_same(name):
    data = zoo.case(name).data if name in zoo.SMALL else gme.load(name)
    content = write_workspace(Workspace(data))
    assert reopened(content).data.digest == data.digest
    pd.testing.assert_frame_equal(gme.load(Source("saved.gme", content)).to_frame(), data.to_frame())


def test_format_1_opens_whole():
    saved = reopened(FORMAT_1.read_bytes())
    assert (saved.page, saved.selected, saved.focus) == ("classify", ["n3"], [])
    assert saved.annotated == {"team": {"n5": "=green"}}
    assert saved.links["explore"]["sampler"] == ["attributed:weight=0.5,length=1"]
    data = saved.data
    assert (len(data), data.directed, data.arcs.sum(), data.arcs[0, 1]) == (12, True, 37.5, 1.5)
    assert data.labels["team"].fillna("?").tolist() == ["red"] * 2 + ["?"] * 8 + ["blue"] * 2
    assert data.attribute_names == (("age", ""), ("town", "Ely"), ("town", "Rye"))
    assert data.attributes.sum(axis=0).tolist() == [306, 6, 6]


def changed(manifest=None, **members):
    file = io.BytesIO()
    with zipfile.ZipFile(FORMAT_1) as old, zipfile.ZipFile(file, "w") as new:
        contents = {name: old.read(name) for name in old.namelist()}
        contents["workspace.json"] = json.dumps(json.loads(contents["workspace.json"]) | (manifest or {}))
        for name, array in members.items():
            np.save(written := io.BytesIO(), array)
            contents[f"{name}.npy"] = written.getvalue()
        for name, content in contents.items():
            new.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"manifest": {"format": 3}}, "newer GME Explorer"),
        ({"manifest": {"views": {"explore": {"k": 3}}}}, "damaged"),
        ({"manifest": {"data": {}}}, "damaged"),
        ({"arcs": np.array([[0, 99, 1.0]])}, "damaged"),
        ({"arcs": np.array([{"a": 1}])}, "pickled"),
    ],
)
def test_what_cannot_be_trusted_is_refused(changes, cause):
    with pytest.raises(gme.InputError, match=cause):
        gme.load(Source("saved.gme", changed(**changes)))
