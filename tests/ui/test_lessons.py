"""Each lesson's numbers and claims, against dense numpy, networkx and scikit-learn."""

import re
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm, subspace_angles
from scipy.spatial.distance import cdist
from scipy.special import softmax
from scipy.stats import spearmanr
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.ui.lessons import catalog, community, few_labels, gap, pairs, scale, special_cases
from gme_core.ui.lessons import softmax as softmax_lesson

NUMBER = r"-?\d[\d,]*\.?\d*"


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(NUMBER, text)]


@pytest.fixture
def learn(visit, monkeypatch):
    """Opens a lesson, and tells what it said and drew."""
    shown = SimpleNamespace()

    def drawing(analysis, coloring, *_, **fields):
        shown.analysis, shown.coloring, shown.fields = analysis, coloring, fields

    for module in (community, few_labels, gap, scale, special_cases, softmax_lesson):
        monkeypatch.setattr(module, "draw_map", drawing)
    for module in (pairs, special_cases):
        monkeypatch.setattr(module, "chart", lambda figure, _: setattr(shown, "figure", figure))

    def learn(name, is_answered=False, **link):
        lesson = catalog.LESSONS[name]

        def draw(*arguments):
            shown.scene = lesson.draw(*arguments)
            shown.reading = numbers(shown.scene.reading)
            if is_answered:
                right, reason = shown.scene.answer()
                shown.right, shown.reason = lesson.choices[right], numbers(reason)
            return shown.scene

        with monkeypatch.context() as patch:
            patch.setitem(catalog.LESSONS, name, replace(lesson, draw=draw))
            assert not visit("learn", lesson=name, **link).error
        return shown

    return learn


def graph_of(data):
    return nx.from_scipy_sparse_array(data.adjacency)


def q_of(joint):
    return joint - np.outer(joint.sum(axis=1), joint.sum(axis=1))


def balanced_eigenpairs(joint):
    root = np.sqrt(joint.sum(axis=1) + joint.sum(axis=1).mean())
    values, vectors = np.linalg.eigh(q_of(joint) / np.outer(root, root))
    return values[::-1], vectors[:, ::-1] / root[:, None]


def degrees_apart(first, second):
    return np.degrees(subspace_angles(first, second).max())


def test_walks_converge_on_q(learn):
    shown = learn("pairs", True, walks="100000", length="3")
    edges = nx.to_numpy_array(nx.Graph(pairs._EDGES.tolist()), nodelist=range(6))
    step = edges / edges.sum(axis=1, keepdims=True)
    joint = edges @ (np.eye(6) + step + step @ step) / 3 / edges.sum()
    drawn_p, drawn_q = (np.array(trace.z) / 100 for trace in shown.figure.data)
    np.testing.assert_allclose(drawn_q, q_of(drawn_p), atol=1e-12)
    assert shown.reading == [pytest.approx(100 * abs(drawn_q - q_of(joint)).max(), abs=0.005)]
    assert shown.reading[0] < 0.3
    assert (shown.right, shown.reason) == ("Exactly zero", [0])


@pytest.mark.parametrize("members", [[0, 1, 2, 3], [0, 16, 33], list(range(34))])
def test_a_community_holds_more_friendships_than_chance(learn, members):
    shown, club = learn("community", True, nodes="-".join(map(str, members))), nx.karate_club_graph()
    inside, chance = club.subgraph(members).number_of_edges() / 78, (nx.volume(club, members) / 156) ** 2
    expected = [round(100 * inside, 1), len(members), round(100 * chance, 1), round(inside - chance, 3)]
    assert shown.reading == expected
    assert ("not a community" in shown.scene.reading) == (inside <= chance)
    sides = [{node for node in club if club.nodes[node]["club"] == name} for name in ("Mr. Hi", "Officer")]
    assert (shown.right, shown.reason) == ("Zero", [0, round(nx.community.modularity(club, sides, None) / 2, 3)])


def test_more_time_gives_larger_clusters_and_edge_merges_cliques(learn):
    counts = []
    for time in (0.3, 5, 100):
        shown = learn("scale", network="country_borders", time=f"{time:g}")
        edges, labels = shown.analysis.data.adjacency.toarray(), shown.coloring.codes
        degrees = edges.sum(axis=1, keepdims=True)
        walks = nx.from_numpy_array(degrees * expm(time * (edges / degrees - np.eye(len(edges)))))
        for _, _, loop in nx.selfloop_edges(walks, data=True):
            loop["weight"] /= 2  # networkx counts a loop twice
        ours = nx.community.modularity(walks, nx.utils.groups(dict(enumerate(labels))).values())
        assert ours > nx.community.modularity(walks, nx.community.louvain_communities(walks, seed=0)) - 0.005
        assert shown.reading == [len(edges), len(set(labels))]
        counts.append(len(set(labels)))
    assert all(more > fewer for more, fewer in pairwise(counts))

    shown = learn("scale", True, network="ring_of_cliques", view="edge")
    ring, cliques = graph_of(shown.analysis.data), shown.analysis.data.labels["clique"]
    found, apart = (nx.utils.groups(dict(enumerate(each))).values() for each in (shown.coloring.codes, cliques))
    scores = [round(nx.community.modularity(ring, each), 4) for each in (found, apart)]
    assert shown.reason == [len(found), scores[0], len(apart), scores[1]]
    assert (shown.right, scores[0] > scores[1]) == ("Fewer than there are cliques", True)


@pytest.mark.parametrize("noise", ["0.3", "0.6"])
def test_the_bars_above_the_floor_count_the_groups(learn, noise):
    shown = learn("gap", noise=noise)
    data, spectrum = shown.analysis.data, shown.fields["summary"]["spectrum"]
    values, noise_alone = (
        balanced_eigenpairs(each.adjacency.toarray() / each.adjacency.sum())[0] for each in (data, gap._planted(1.0))
    )
    np.testing.assert_allclose(spectrum["values"], values[:15], atol=1e-6)
    assert noise_alone[0] < spectrum["floor"] < 1.15 * noise_alone[0]
    bars = np.count_nonzero(values > spectrum["floor"])
    match = adjusted_rand_score(data.labels["group"], shown.analysis.clusters.labels)
    assert shown.reading == [bars, bars + 1, round(match, 2), 1, 0]


@pytest.mark.slow
def test_the_groups_are_lost_with_the_last_bar(learn):
    last, before, sunk, after = (shown := learn("gap", True)).reason
    for percent, match, is_above in ((last, before, True), (sunk, after, False)):
        result = gme.analyze(data := gap._planted(percent / 100), "edge", dim=3, k=4)
        top = balanced_eigenpairs(data.adjacency.toarray() / data.adjacency.sum())[0][0]
        assert (top > result.spectrum.noise_floor) == is_above
        assert match == round(adjusted_rand_score(data.labels["group"], result.clusters.labels), 2)
    assert (shown.right, after < 0.1) == ("Next to nothing", True)


@pytest.mark.slow
def test_a_local_sampler_magnifies_the_inner_turns_and_edge_unrolls_them(learn):
    shown = learn("pca", True, theta="-100")
    points, stretch = shown.analysis.data.coordinates, shown.analysis.data.labels["stretch"].str[0].astype(int)
    left, lengths, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    squares = cdist(points, points, "sqeuclidean")
    joint = np.exp(-100 * squares / squares[squares > 0].mean())
    values, vectors = balanced_eigenpairs(joint / joint.sum())
    local, wide = vectors[:, :2] * np.sqrt(values[:2]), left[:, :2] * lengths[:2]
    assert degrees_apart(shown.analysis.layout.coordinates, local) < 0.1
    inner = [
        ((each - each.mean(axis=0))[stretch <= 2] ** 2).sum() / each.var(axis=0).sum() / 15 for each in (local, wide)
    ]
    angle = degrees_apart(local, wide)
    assert shown.reading[0] == pytest.approx(angle, abs=0.1)
    assert shown.reason == pytest.approx([0, 0, angle, -100, *inner], abs=0.6)
    assert (shown.right, inner[0] > 2 * inner[1]) == ("A great deal", True)
    unrolled = gme.analyze("swiss_roll", "edge", dim=2, map="axes").layout.coordinates[:, 0]
    assert abs(spearmanr(unrolled, stretch).statistic) > 0.95


@pytest.mark.parametrize("name", ["country_borders", "karate", "les_miserables", "ring_of_cliques"])
def test_resistance_is_the_laplacian_eigenmap(learn, name):
    shown = learn("eigenmaps", True, graph=name, dots="resistance")
    laplacian = nx.laplacian_matrix(graph_of(gme.load(name))).toarray()
    levels, vectors = np.linalg.eigh(laplacian)
    dots, rings = (np.c_[trace.x, trace.y] for trace in shown.figure.data[1:])
    np.testing.assert_allclose(dots, rings, atol=1e-5)
    assert degrees_apart(dots, vectors[:, 1:3]) < 0.01
    assert shown.reason == pytest.approx([np.linalg.norm(np.linalg.pinv(laplacian), 2), levels[1], 1 / levels[1]], 1e-3)
    assert (shown.right, shown.reading[0]) == ("One over that", 0)


def test_softmax_never_lowers_the_score_and_explore_repeats_the_run(learn):
    shown = learn("softmax", True, decisiveness="50", updates="68")
    edges = nx.to_numpy_array(nx.karate_club_graph(), nodelist=range(34), weight=None)
    q = q_of(edges / 156) * (1 - np.eye(34))
    shares, scores = softmax(np.log(np.random.default_rng(1).uniform(0.5, 1, (34, 2))), axis=1), []
    for node in [*range(34)] * 2:
        before = shares[node, 0]
        shares[node] *= np.exp(50 * 156 / edges[node].sum() * q[node] @ shares)
        shares[node] /= shares[node].sum()
        scores.append(np.trace(shares.T @ q @ shares))
    np.testing.assert_allclose(shown.coloring.values, shares[:, 0], atol=1e-9)
    assert shown.reading == [33, round(100 * before), 0, round(100 * shares[33, 0]), *np.round(scores[-2:], 4)]
    assert (shown.right, shown.reason[-1], np.diff(scores).min() > -1e-12) == ("No, never", 0, True)
    link = shown.scene.link | {"theta": 50}
    np.testing.assert_allclose(gme.analyze("karate", **link).clusters.objective[:2], scores[33::34])


@pytest.mark.slow
def test_a_flat_map_misleads_about_the_digits(learn):
    shown = learn("labels", True, flattening="axes")
    truth, places = shown.analysis.data.labels["label"].to_numpy(), shown.analysis.layout.coordinates
    is_known, predicted = shown.fields["outlined"], np.array(shown.coloring.names)[shown.coloring.codes]
    copied = truth[is_known][cdist(places, places[is_known]).argmin(axis=1)]
    right, seen = (round(100 * np.mean((each == truth)[~is_known])) for each in (predicted, copied))
    assert shown.reading == [is_known.sum(), right, (~is_known).sum(), seen]
    pixels = shown.analysis.prepared.coordinates
    true, mapped = (np.argsort(cdist(each, each), axis=1)[:, 1:11] for each in (pixels, places))
    kept = 10 * np.mean([len(set(one) & set(other)) for one, other in zip(true, mapped, strict=True)])
    assert shown.reason == pytest.approx([seen, right, kept], abs=1.5)
    assert shown.right == "Clearly worse than the method"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "link"),
    [("community", {}), ("scale", {}), ("pca", {"theta": "-8"}), ("eigenmaps", {"dots": "edge"}), ("labels", {})],
)
def test_explore_opens_on_what_the_lesson_showed(learn, visit, name, link):
    shown = learn(name, **link)
    explore = visit("explore", data=shown.scene.data, **{key: str(value) for key, value in shown.scene.link.items()})
    assert not explore.warning
    exec(explore.code[0].value, names := {})
    opened = next(each for each in names.values() if isinstance(each, gme.Analysis))
    if name == "eigenmaps":
        assert degrees_apart(opened.layout.coordinates, np.c_[shown.figure.data[1].x, shown.figure.data[1].y]) < 0.01
    elif name == "scale":
        assert (opened.has_groups, opened.clusters.labels.tolist()) == (True, shown.coloring.codes.tolist())
    else:
        np.testing.assert_allclose(opened.layout.coordinates, shown.analysis.layout.coordinates, atol=1e-6)
