"""Writes samples.json, and the samples that code makes, beside this file: python sample_data/generate.py

CREDITS.md says where the real ones come from.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from sklearn import datasets

Sample: TypeAlias = nx.Graph | pd.DataFrame | Path
Listing: TypeAlias = dict[str, tuple[Callable[[], Sample], str, str]]


def copied(name: str) -> Callable[[], Sample]:
    """A folder that is kept as it came."""
    return lambda: Path(__file__).with_name(name)


def labeled(graph: nx.Graph, **columns: list[str]) -> nx.Graph:
    """The graph's edges, with only these node attributes."""
    bare = nx.Graph()
    bare.add_nodes_from((node, {name: values[node] for name, values in columns.items()}) for node in sorted(graph))
    bare.add_edges_from(graph.edges)
    return bare


def karate() -> Sample:
    graph = nx.karate_club_graph()
    return labeled(graph, club=[graph.nodes[node]["club"] for node in sorted(graph)])


def six_clusters() -> Sample:
    graph = nx.planted_partition_graph(6, 250, 0.2, 0.013, seed=6)
    return labeled(graph, group=["ABCDEF"[node // 250] for node in range(1500)])


def nested_groups() -> Sample:
    """Four families of four groups of fifty."""
    family = np.arange(16) // 4
    chances = np.where(family[:, None] == family, 0.022, 0.0007)
    np.fill_diagonal(chances, 0.26)
    graph = nx.stochastic_block_model([50] * 16, chances.tolist(), seed=4)
    families = ["ABCD"[node // 200] for node in range(800)]
    return labeled(graph, group=[f"{name}{node // 50 % 4 + 1}" for node, name in enumerate(families)], family=families)


def ring_of_cliques() -> Sample:
    return labeled(nx.ring_of_cliques(24, 5), clique=[str(node // 5 + 1) for node in range(120)])


def web_pages() -> Sample:
    """Pages link within their topic. Directories, which nobody links to, list them by language instead."""
    random, graph = np.random.default_rng(1), nx.DiGraph()
    topics, languages = ["cooking", "football", "music"], ["Dutch", "Greek", "Welsh"]
    for page in range(54):
        graph.add_node(page, topic=topics[page // 18], language=languages[page % 3])
    for page in range(54):
        others = [other for other in range(page // 18 * 18, page // 18 * 18 + 18) if other != page]
        graph.add_edges_from((page, int(other)) for other in random.choice(others, 4, replace=False))
    graph.add_edges_from([(0, 20), (20, 40), (40, 0)])
    for directory in range(54, 72):
        graph.add_node(directory, language=languages[directory % 3])
        graph.add_edges_from((directory, page) for page in range(directory % 3, 54, 3))
    return graph


def researchers() -> Sample:
    """Four fields. Half of all co-authorships cross them, but keywords mostly keep to one."""
    random, graph = np.random.default_rng(3), nx.planted_partition_graph(4, 100, 0.022, 0.009, seed=3)
    graph.add_edges_from((node, (node + 1) % 400) for node in list(nx.isolates(graph)))
    keywords = {
        "astronomy": "galaxy orbit comet nebula quasar redshift",
        "botany": "pollen root fern seed moss orchid",
        "geology": "basalt fault magma fossil glacier quartz",
        "linguistics": "syntax vowel dialect grammar corpus metaphor",
    }
    words = " ".join(keywords.values()).split()
    graph = labeled(graph, field=[list(keywords)[node // 100] for node in range(400)])
    graph.graph["attributes"] = [
        {"node": node, "attribute": word, "value": 1}
        for node in graph
        for place, word in enumerate(words)
        if random.random() < (0.7 if place // 6 == node // 100 else 0.03)
    ]
    return graph


def rival_camps() -> Sample:
    """Anyone is as likely to know anyone. Only the signs tell the camps, and one in twenty is the wrong way round."""
    random = np.random.default_rng(5)
    graph = labeled(
        nx.gnp_random_graph(150, 0.1, seed=5), camp=[["North", "South", "West"][n // 50] for n in range(150)]
    )
    for first, second, values in graph.edges(data=True):
        values["weight"] = 1 if (first // 50 == second // 50) != (random.random() < 0.05) else -1
    return graph


def southern_women() -> Sample:
    graph = nx.davis_southern_women_graph()
    for values in graph.nodes.values():
        values["side"] = ["woman", "event"][values.pop("bipartite")]
    return graph


def two_moons() -> Sample:
    points, moon = datasets.make_moons(600, noise=0.06, random_state=2)
    return pd.DataFrame(points.round(4), columns=["x", "y"]).assign(moon=np.array(["upper", "lower"])[moon])


def swiss_roll() -> Sample:
    points, along = datasets.make_swiss_roll(1500, noise=0.1, random_state=2)
    points[:, 1] /= 2  # a narrow roll, so that its two widest directions show the spiral
    stretch = pd.qcut(along, 5, labels=["1 innermost", "2", "3", "4", "5 outermost"])
    return pd.DataFrame(points.round(3), columns=["x", "y", "z"]).assign(stretch=stretch)


def wine() -> Sample:
    bunch = datasets.load_wine(as_frame=True)
    return bunch.data.assign(cultivar=np.array(["first", "second", "third"])[bunch.target])


def digits() -> Sample:
    bunch = datasets.load_digits(as_frame=True)
    return bunch.data.astype(int).assign(label=bunch.target)


# name: (data, title, what to try). The app opens on the first.
REAL_GRAPHS: Listing = {
    "country_borders": (
        copied("country_borders"),
        "Country borders",
        "Countries linked by land borders. Africa parts from Eurasia; move Level to the right to see their regions.",
    ),
    "us_flights": (
        copied("us_flights"),
        "US flights",
        "Airports linked by flights. Place them by lon and lat: the clusters are regions, found without any geography.",
    ),
    "les_miserables": (
        nx.les_miserables_graph,
        "Les Misérables",
        "Characters who share chapters of the novel. Find Enjolras: the students of the barricade share his cluster.",
    ),
    "karate": (
        karate,
        "Karate club",
        "Friendships in a club that split in two. Colour by the label to compare the clusters with the real split.",
    ),
    "southern_women": (
        southern_women,
        "Southern women (two kinds)",
        "Women and the events that they went to. Pick the One side sampler to see the women alone.",
    ),
}
REAL_CLOUDS: Listing = {
    "foods": (
        copied("foods"),
        "Foods",
        "Foods compared by their nutrients. Meat and fish have their own clusters, apart from plants and dairy.",
    ),
    "words": (
        copied("words"),
        "English nouns",
        "Word vectors, compared by cosine. Find “violin” and zoom in: other instruments lie around it.",
    ),
    "blood_cells": (
        copied("blood_cells"),
        "Blood cells",
        "Cells compared by gene activity. Colour by cell_type: B cells stand apart, and T cells share one cluster.",
    ),
    "digits": (
        digits,
        "Handwritten digits",
        "8 × 8 images of the ten digits. The Edge sampler tells them apart better than PCA does.",
    ),
    "wine": (
        wine,
        "Wine",
        "Thirteen measurements of wines from three cultivars. Under Prepare, take them as they are: one takes over.",
    ),
}
FOR_TEACHING: Listing = {
    "nested_groups": (
        nested_groups,
        "Groups within groups",
        "Sixteen groups in four families. Step between the two levels, or take a random walk of length 20.",
    ),
    "six_clusters": (
        six_clusters,
        "Six Clusters (stand-in)",
        "Six planted groups, standing in for the paper's data set. Six groups lift five eigenvalues.",
    ),
    "ring_of_cliques": (
        ring_of_cliques,
        "Ring of cliques",
        "24 cliques in a ring. Symmetry pairs the eigenvalues; Resistance on the Axes map shows the ring.",
    ),
    "random_graph": (
        lambda: nx.gnm_random_graph(500, 3000, seed=1),
        "Random graph",
        "No structure at all. Divide it anyway, and the clusters score no more than chance does.",
    ),
    "web_pages": (
        web_pages,
        "Web pages (direction)",
        "Links stay within three topics, and PageRank finds them. Edge is misled by directories that list by language.",
    ),
    "researchers": (
        researchers,
        "Researchers (attributes)",
        "Co-authors alone hardly show the four fields; their keywords do. Slide the attributes' share to 0 and back.",
    ),
    "rival_camps": (
        rival_camps,
        "Rival camps (signs)",
        "Who knows whom is random here, and only the signs tell the three camps. Let negative edges attract, and see.",
    ),
    "two_moons": (
        two_moons,
        "Two moons",
        "Two interlocking arcs. Edge follows each of them; PCA can only cut straight, and finds no groups.",
    ),
    "swiss_roll": (
        swiss_roll,
        "Swiss roll",
        "A rolled-up sheet. PCA shows the spiral; under Resistance, the Axes map unrolls it into one arc.",
    ),
}
GROUPS = {"Real graphs": REAL_GRAPHS, "Real point clouds": REAL_CLOUDS, "Made for teaching": FOR_TEACHING}
SAMPLES = REAL_GRAPHS | REAL_CLOUDS | FOR_TEACHING
CREDITS = {
    "country_borders": "the contributors to mledoze/countries, under ODbL 1.0",
    "us_flights": "US Bureau of Transportation Statistics (2008) and FAA; regions are model-labelled",
    "les_miserables": "Knuth (1993)",
    "karate": "Zachary (1977)",
    "southern_women": "Davis, Gardner and Gardner (1941)",
    "foods": "USDA Agricultural Research Service, Standard Reference 28",
    "words": "GloVe (Pennington, Socher and Manning), under PDDL 1.0; WordNet 3.0, © 2006 Princeton University",
    "blood_cells": "10x Genomics, prepared by the Scanpy developers, under CC BY 4.0",
    "digits": "Alpaydin and Kaynak (UCI), under CC BY 4.0",
    "wine": "Aeberhard and Forina (UCI), under CC BY 4.0",
}


def write(name: str, sample: Sample, folder: Path) -> str:
    """Returns the sample's path within `folder`."""
    if isinstance(sample, Path):
        return sample.name
    options = {"index": False, "lineterminator": "\n"}
    if isinstance(sample, pd.DataFrame):
        sample.to_csv(folder / f"{name}.csv", **options)
        return f"{name}.csv"
    (folder / name).mkdir(exist_ok=True)
    edges = nx.to_pandas_edgelist(sample)
    (edges.assign(type="Directed") if sample.is_directed() else edges).to_csv(folder / name / "edges.csv", **options)
    if "attributes" in sample.graph:
        pd.DataFrame(sample.graph["attributes"]).to_csv(folder / name / "attributes.csv", **options)
    labels = pd.DataFrame([{"node": node, **values} for node, values in sample.nodes.items()])
    if labels.shape[1] > 1:
        labels.to_csv(folder / name / "labels.csv", **options)
    return name


def main(folder: Path) -> None:
    index = {
        name: {
            "title": title,
            "path": write(name, make(), folder),
            "hint": hint,
            "group": group,
            "credit": CREDITS.get(name, ""),
        }
        for group, listing in GROUPS.items()
        for name, (make, title, hint) in listing.items()
    }
    (folder / "samples.json").write_text(json.dumps(index, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
