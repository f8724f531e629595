"""What release a56334c added to the links, and the routes and downloads of its app."""

from contextlib import closing

import pandas as pd
import pytest

from tests.browser.driver import App

KARATE = {"data": "karate", "sampler": "edge"}
EDGES = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n"


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("explore", KARATE | {"k": "2", "colour": "stability", "sized": "false"}),
        ("explore", {"data": "country_borders", "sampler": "edge", "place": "label:lon"}),
        ("compare", KARATE | {"sampler": ["edge", "pca"], "seed": "3", "colour": "panel-a", "present": "true"}),
        ("classify", {"data": "karate", "present": "true"}),
        ("learn", {"lesson": "pairs", "present": "true"}),
    ],
)
def test_a_link_is_followed_and_written_again(visit, link_of, page, link):
    visitor = visit(page, **link)
    assert not visitor.warning
    assert not visitor.error
    assert link_of(visitor).items() >= link.items()


def test_a_link_with_settings_but_no_data_shows_nested_groups(visit, link_of):
    assert link_of(visit("explore", k="4")).items() >= {"data": "nested_groups", "k": "4"}.items()


@pytest.mark.parametrize(("file", "word"), [("My edges.csv", "host-my-edges-csv"), ("town/edges.csv", "host-town")])
def test_hosted_data_keeps_its_word(visit, link_of, write, tmp_path, monkeypatch, file, word):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    write(EDGES, file)
    monkeypatch.setenv("GME_DATA_DIR", str(tmp_path))
    visitor = visit("explore", data=word)
    assert (len(visitor.warning), link_of(visitor)["data"]) == (0, word)


def test_the_routes_and_the_columns_of_a_download(browser, url):
    with closing(App(browser, f"{url}/explore?data=karate&sampler=edge&dim=2&k=2&method=softmax&map=3d")) as app:
        columns = "node cluster x y z margin stability membership_0 membership_1 x1 x2 balanced_x1 balanced_x2"
        assert {*columns.split(), "map_x", "map_y", "map_z", "club"} <= set(table := pd.read_csv(app.download()))
        assert list(table)[:2] == ["node", "cluster"]
        for page in ("compare", "classify", "learn", "explore"):
            assert app.page.get_by_role("link", name=page.capitalize()).get_attribute("href").split("/")[-1] == page
        assert app.page.request.get(f"{url}/_stcore/health").ok
