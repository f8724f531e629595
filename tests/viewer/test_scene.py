import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from gme_core.analysis.cluster_names import cluster_names
from gme_core.figures.style import PALETTE
from gme_core.samplers.registry import CORE
from gme_core.viewer.appearance import appearance_after
from gme_core.viewer.bundle import FRONTEND
from gme_core.viewer.colorings import colors_on_offer
from gme_core.viewer.nodes import nodes_message
from gme_core.viewer.packing import packed
from gme_core.viewer.scene import coloring_attachment, explained_frame, findings_attachment
from tests import zoo
from tests.scenes import unpacked


def test_the_front_ends_own_tests(node):
    assert "fail 0" in node("--test", *Path(__file__).parent.glob("*.test.js"))


def test_the_front_end_decodes_what_python_packs(node):
    arrays = {kind: np.arange(3, dtype=kind) + 1 for kind in ("u1", "f8", "u2", "f4", "u4")}
    message = {"arrays": [arrays], "names": ["\ud800", "</script>", "ü😀"], "empty": np.empty(0, "u1"), "none": None}
    script = f"""
        import {{decode}} from "{(FRONTEND / "scene.js").as_uri()}"; import {{readFileSync}} from "node:fs";
        const message = decode(new Uint8Array(readFileSync(0)));
        console.log(JSON.stringify(message, (_, value) => ArrayBuffer.isView(value) ? [...value] : value));"""
    decoded = json.loads(node("--input-type=module", "-e", script, input=packed(message)))
    assert decoded.items() >= (message | {"arrays": [dict.fromkeys(arrays, [1, 2, 3])], "empty": []}).items()  # noqa: RUF024


@pytest.mark.usefixtures("_few_resamples")
@pytest.mark.parametrize(
    ("sample", "sampler"),
    [("southern_women", "side"), *(("les_miserables" if i % 2 else "wine", name) for i, name in enumerate(CORE))],
)
def test_every_coloring_on_offer_has_a_value_for_every_node(sample, sampler):
    analysis = gme.analyze(sample, sampler)
    frame = unpacked(explained_frame(analysis, appearance_after(None, analysis)).message("map"))
    assert np.flatnonzero(np.isfinite(frame["coordinates"][::2])).tolist() == analysis.view.nodes.tolist()
    for key in list(colors_on_offer(analysis.data))[1:]:
        (coloring,) = unpacked(coloring_attachment(analysis, key, "owner"))["colorings"]
        assert (coloring["key"], len(coloring.get("codes", coloring.get("values")))) == (key, len(analysis.data))
    later = unpacked(findings_attachment(analysis, "owner", True))
    assert float(later["scores"][0]["value"]) == pytest.approx(analysis.chance_modularity, rel=0.01, abs=1e-3)
    assert later["stabilities"] == analysis.stability.clusters.tolist()


def labeled(size, **columns):
    data = gme.load(zoo.cloud(size))
    return replace(data, labels=pd.DataFrame(columns, dtype="str"))


def test_coordinates_among_the_labels_are_offered_as_places():
    numbers = np.arange(40) % 3
    data = labeled(
        40, Latitude=numbers + 59, LNG=numbers, umap_1=numbers, umap_2=numbers, flat=numbers, x=["a"] * 40, y=numbers
    )
    nodes = unpacked(nodes_message(data))
    assert [(place["label"], round(place["stretch"], 2)) for place in nodes["places"]] == [
        ("LNG and Latitude", 0.5),
        ("umap_1 and umap_2", 1),
    ]
    assert [each["title"] for each in nodes["labels"] if "values" in each] == ["Latitude", "LNG", "umap_1", "umap_2"]


def test_a_name_takes_what_sets_its_cluster_apart():
    data = labeled(
        120,
        region=["north"] * 90 + ["south"] * 30,
        country=["A"] * 30
        + ["Bee"] * 16
        + ["Sea"] * 14
        + [f"tiny {i}" for i in range(30)]
        + ["Dee"] * 15
        + ["Eve"] * 15,
        name=[f"town{chr(97 + i // 26)}{chr(97 + i % 26)}" for i in range(120)],
    )
    view, labels = gme.sample(data), np.arange(120) // 30
    assert cluster_names(view, labels, np.arange(120.0)) == ["country A", "Bee, Sea", "north: towndl, towndk", "south"]


def test_names_differ_even_without_anything_to_go_by():
    view = gme.sample(labeled(60, name=["same"] * 60))
    assert len(set(cluster_names(view, np.arange(60) // 20, np.ones(60)))) == 3


def test_real_clusters_have_distinct_names_and_mention_their_own_members(shared):
    analysis = gme.analyze(shared / "data" / "world_flights", k=28)
    names = analysis.names
    assert len(set(names)) == len(names)
    assert {"Brazil", "China"} <= set(names)
    brazil = analysis.data.labels["country"] == "Brazil"
    assert np.bincount(analysis.clusters.labels[brazil]).argmax() == names.index("Brazil")


def test_clusters_side_by_side_differ_in_color():
    analysis = gme.analyze(nx.ring_of_cliques(90, 5), "diffusion:time=0.1", method="unfold")
    appearance, labels = appearance_after(None, analysis), analysis.clusters.labels
    middles = pd.DataFrame(appearance.coordinates).groupby(labels).mean().to_numpy()
    nearest = np.argsort(np.linalg.norm(middles[:, None] - middles, axis=2), axis=1)[:, 1:4]
    colors = appearance.palette_indices % len(PALETTE)
    assert len(colors) == len(set(appearance.palette_indices)) > 3 * len(PALETTE)
    assert not (colors[nearest] == colors[:, None]).any()
    again = appearance_after(None, analysis, appearance.rotation, appearance.leading_colors)
    np.testing.assert_array_equal(again.palette_indices, appearance.palette_indices)
