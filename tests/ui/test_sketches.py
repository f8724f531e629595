import json

import pytest

from gme_core.ui import sketches
from tests.scenes import told, unpacked
from tests.zoo import planted


@pytest.fixture
def ask(visit, tmp_path, monkeypatch):
    edges = "\n".join(f"{source},{target}" for source, target in planted(3, 700, seed=1).edges)
    (tmp_path / "blocks.csv").write_text(f"source,target\n{edges}\n")
    monkeypatch.setenv("GME_DATA_DIR", str(tmp_path))
    page = visit("explore", data="host-blocks-csv", sampler="walk")
    token = told(page, "settings")["sketches"].partition("=")[2]
    yield lambda values, visitor=token: sketches._sketch({"visitor": visitor, "values": json.dumps(values)})


def test_a_visitor_gets_a_sketch_of_the_values_asked_for_and_nobody_else_does(ask):
    frame = unpacked(ask({"sampler.length": "8"}))
    assert (frame["draft"], frame["sliderState"]["values"]["sampler.length"]) == (0, "8")
    assert frame["coordinates"].size == 2 * 2100
    assert ask({"sampler.length": "8"}, visitor="guess") is None
    assert [ask(values) for values in ({"sampler.length": "-1"}, {"other": "1"}, [1], {"k": None})] == [None] * 4
