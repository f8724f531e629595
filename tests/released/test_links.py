"""The links of release 50df739. Each opens without a complaint, and the address bar still says the same."""

import pytest

EXPLORE = {
    "data": "karate",
    "sampler": "walk:length=7",
    "dim": "3",
    "k": "4",
    "method": "softmax",
    "start": "random",
    "theta": "20",
    "seed": "5",
    "map": "axes",
    "across": "3",
    "up": "1",
    "colour": "label:club",
    "sized": "true",
    "names": "false",
    "edges": "false",
    "turn": "180m",
    "colours": "2-0",
    "exact": "true",
}
KARATE = {"data": "karate", "sampler": "edge"}
LINKS = [
    ("explore", EXPLORE),
    ("explore", KARATE | {"dim": "auto", "k": "auto", "seed": "0", "map": "quick", "colour": "firmness"}),
    ("explore", KARATE | {"method": "unfold", "map": "3d", "colour": "kept"}),
    ("explore", KARATE | {"method": "normalized", "map": "tsne", "colour": "centrality"}),
    ("explore", KARATE | {"k": "3", "start": "unfold", "present": "true"}),
    ("explore", {"data": "wine", "sampler": "exponential:theta=-2.5,metric=cosine", "colour": "feature:alcohol"}),
    (
        "compare",
        {"data": "wine", "sampler": ["pca", "resistance:join=true,neighbors=5", "edge"], "k": "3", "colour": "panel-b"},
    ),
    ("compare", {"data": "karate", "mode": "sweep", "sampler": "diffusion:time=3", "parameter": "time"}),
    (
        "classify",
        {"data": "karate", "labels": "label:club", "share": "0.2", "method": "softmax", "seed": "2"}
        | {"auto": "false", "sampler": "walk:length=2", "dim": "3", "colour": "mistakes"},
    ),
    ("classify", {"data": "karate", "labels": "painted", "method": "best", "colour": "known"}),
    ("classify", {"data": "karate", "colour": "confidence"}),
    ("learn", {"lesson": "pairs", "walks": "100", "length": "3"}),
    ("learn", {"lesson": "community", "nodes": "1-2-3"}),
    ("learn", {"lesson": "scale", "view": "edge", "time": "5"}),
    ("learn", {"lesson": "gap", "noise": "0.7"}),
    ("learn", {"lesson": "pca", "theta": "-2"}),
    ("learn", {"lesson": "eigenmaps", "graph": "les_miserables", "dots": "edge"}),
    ("learn", {"lesson": "softmax", "decisiveness": "50", "updates": "40"}),
    ("learn", {"lesson": "labels", "known": "0.05", "flattening": "axes"}),
]


@pytest.mark.parametrize(("page", "link"), LINKS)
def test_a_link_is_followed_and_written_again(visit, link_of, page, link):
    visitor = visit(page, **link)
    assert not visitor.warning
    assert not visitor.error
    assert link_of(visitor).items() >= link.items()


def test_defaults_may_be_spelled_out(visit):
    link = KARATE | {"k": "2", "method": "auto", "start": "best", "theta": "50", "colour": "clusters", "exact": "false"}
    assert not visit("explore", **link).warning
