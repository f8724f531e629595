"""Links, workspaces, privacy, lessons and the keyboard, as a class meets them."""

from contextlib import closing

import pytest

from tests.browser.driver import App
from tests.io.test_workspace import FORMAT_1

PICTURE = "[[...frame.coordinates], [...frame.clusters.codes], frame.clusters.colors]"


@pytest.mark.slow
def test_a_pasted_link_gives_the_same_picture(app, browser):
    app.select("Data", "Les Misérables")
    app.select("Sampler", "Random walk")
    app.nudge("Walk length")
    app.nudge("(K)", "ArrowLeft")
    assert "turn=" in app.page.url
    with closing(App(browser, app.page.url)) as student:
        assert student.state(PICTURE) == app.state(PICTURE)
        assert student.page.url == app.page.url


@pytest.mark.slow
def test_an_upload_is_private_and_its_workspace_reopens(app, browser, url, tmp_path):
    edges = "".join(f"secret{a},secret{b}\n" for a in range(12) for b in range(a) if (a < 6) == (b < 6) or a == b + 6)
    (tmp_path / "confidential.csv").write_text("source,target\n" + edges)
    app.upload(tmp_path / "confidential.csv")
    app.select("Sampler", "Resistance")
    app.search("secret3")
    assert "secret" not in app.page.url
    assert "confidential" not in app.page.url

    for link in (app.page.url, f"{url}/?data=upload-1"):
        with closing(App(browser, link)) as other:
            assert "did not fit" in other.text()
            assert not any(word in frame for frame in other.frames for word in (b"secret", b"confidential"))
    assert any(b"secret" in frame for frame in app.frames)

    app.page.get_by_test_id("stPopoverButton").filter(has_text="Share").click()
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Save the workspace").click()
    started.value.save_as(tmp_path / "saved.gme")
    with closing(App(browser, url)) as other:
        other.upload(tmp_path / "saved.gme")
        assert (other.state(PICTURE), other.selected()) == (app.state(PICTURE), app.selected())
        assert other.page.url == app.page.url


@pytest.mark.slow
def test_the_first_workspace_format_opens_to_its_link(app):
    app.upload(FORMAT_1)
    app.page.get_by_text("Clear the 1 annotated").wait_for()
    app.settle()
    assert "/classify" in app.page.url
    assert "=green" in app.page.locator(".gme-legend").text_content()
    with app.rerun():
        app.page.get_by_role("link", name="Explore").click()
    assert (app.chosen("Sampler"), app.slider_value("Share of the attributes")) == ("Attributes", "0.5")
    assert "did not fit" not in app.text()


@pytest.mark.parametrize("route", ["/learn"])
@pytest.mark.slow
def test_a_lecture_from_the_keyboard(app):
    assert "adds up to 0" not in app.text()
    with app.rerun():
        app.page.get_by_role("radio", name="Less than zero").press("Space")
    assert "Spain's row adds up to 0.00" in app.text()

    with app.rerun():
        app.page.get_by_role("button", name="Present").press("Enter")
    assert not app.page.get_by_test_id("stSidebar").is_visible()
    with app.rerun():
        app.page.get_by_role("button", name="Next").press("Enter")
    with app.rerun():
        app.map().press("Shift+Enter")
    assert "q(S,S) = 0.000" in app.text()
    before = app.positions()[0]
    app.map().press("ArrowRight")
    app.settle()
    assert (app.positions()[0] - before)[0] < -20

    app.page.get_by_role("button", name="Open in Explore").press("Enter")
    app.page.wait_for_url("**/explore?*data=karate*")
    assert "present=true" in app.page.url


@pytest.mark.slow
def test_enlarged_names_cover_no_node(app, shared):
    app.upload(shared / "data/football/edges.csv")
    app.press("Present")
    nodes = app.positions()
    names = (
        app.map()
        .locator(".gme-node")
        .evaluate_all("""names => names.map(name => {
        const box = name.getBoundingClientRect();
        return [name.textContent, [box.left, box.top], [box.right, box.bottom]];
    })""")
    )
    assert (nodes.shape, len(names) > 20) == ((115, 2), True)
    assert [name for name, low, high in names if ((low < nodes) & (nodes < high)).all(axis=1).any()] == []
