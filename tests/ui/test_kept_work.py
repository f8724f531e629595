"""Nothing is lost: not by a refusal, a new reading of the file, or the end of a session."""

import base64
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.testing.v1 import AppTest

import gme_core as gme
from gme_core.runtime.locations import APP_ROOT
from gme_core.ui import keeper
from gme_core.ui.state import links, own_files, records
from tests import scenes

SIDES = np.repeat([0, 1], 12)
TABLE = pd.DataFrame(np.random.default_rng(0).normal(size=(24, 2)) + 12 * SIDES[:, None], columns=["acid", "salt"])
WINES = TABLE.assign(id=[f"w{row}" for row in range(24)], code=[f"c{-row}" for row in range(24)]).to_csv(index=False)
CELLARS = "id,cellar\n" + "".join(f"w{row},{'ns'[side]}\n" for row, side in enumerate(SIDES))
STRANGERS = "id,cellar\nx,n\ny,s\n"
NO_DATA = "source,target\n"


def upload(page, label, name, content):
    uploader = next(each for each in page.file_uploader if each.label.startswith(label))
    uploader.set_value((name, content.encode() if isinstance(content, str) else content, "text/csv")).run()
    assert not page.exception
    return page


def press(page, label):
    return next(each for each in page.button if each.label.replace("\\", "").startswith(label)).click().run()


def said(page):
    elements = (*page.error, *page.warning, *page.info, *page.caption, *page.markdown)
    return " ".join(each.value for each in elements).replace("\\", "").replace("\u2060", "")


def files(page):
    return page.session_state["files"]


def correct(page, **columns):
    """As the panel Prepare does."""
    page.session_state[f"{files(page).shown.identity}/panel"] = True
    page.run()
    for title, use in columns.items():
        next(each for each in page.selectbox if each.label == f"Use of {title}").set_value(use).run()
    return page


def rename(page, name):
    scenes.select(page, *range(12))
    return next(each for each in page.text_input if each.label == "Name of the cluster").set_value(name).run()


def annotate(page, label, *nodes):
    scenes.select(page, *nodes)
    page.session_state["settings"][f"{files(page).active.prefix}/painted"] = {
        "": dict.fromkeys(files(page).active.whole.ids[list(nodes)].tolist(), label)
    }
    return page.run()


def names(page):
    return scenes.frame(page)["clusters"]["names"]


class Browser:
    """Plays keeper.js: it stores what a page tells, and answers another."""

    def __init__(self):
        self.records, self.files = {}, {}

    def listen(self, page):
        letter = {}
        for proto in (each.proto for each in page.get("bidi_component") if "letter-" in each.proto.id):
            if proto.bytes:
                self.files[proto.bytes[:64].decode()] = proto.bytes[64:]
            elif "record" in (letter := json.loads(proto.json)):
                self.records[letter["source"]] = letter["record"]
        return letter

    def say(self, page, **message):
        line = next(each.proto for each in page.get("bidi_component") if each.proto.id.endswith("keeper-line"))
        states, events = page._tree.get_widget_states(), json.dumps([{"event": "message", "value": message}])
        states.widgets.append(WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{line.id}__events", json_trigger_value=events))
        assert not page._run(states).exception

    def greet(self, page):
        self.say(page, records=list(self.records.items()))
        return self.answer(page)

    def answer(self, page):
        while wanted := self.listen(page).get("wanted"):
            piece = self.files.get(wanted["file"], b"")[wanted["start"] : wanted["end"]]
            self.say(page, file=wanted["file"], start=wanted["start"], content=base64.b64encode(piece).decode())
        return page


@pytest.fixture
def page(visit):
    return upload(visit("explore", data="karate"), "Data", "wines.csv", WINES)


def test_a_refused_file_changes_nothing(page):
    upload(page, "Labels", "cellars.csv", CELLARS)
    good = files(page).active.whole
    for label in ("Labels", "Attributes"):
        assert "Nothing has changed" in said(upload(page, label, "wrong.csv", STRANGERS))
        assert files(page).active.whole is good
    assert "cellar" not in files(press(page, "Remove cellars.csv")).active.whole.labels

    for number in range(6):
        assert "Still showing wines" in said(upload(page, "Data", f"bad{number}.csv", NO_DATA))
    assert [each.entry.title for each in files(page).uploads.values()] == ["wines.csv", "bad5.csv"]
    upload(page, "Labels", "cellars.csv", CELLARS)
    assert ("cellar" in files(page).active.whole.labels, len(page.error)) == (True, 0)


def test_an_old_upload_stays_in_the_list_and_is_fetched_again(page, monkeypatch):
    monkeypatch.setattr(own_files, "_UPLOADS_IN_MEMORY", 1)
    (browser := Browser()).listen(page)
    first = files(page).shown
    browser.listen(upload(page, "Data", "other.csv", WINES.replace("w", "v")))
    assert first.upload is None
    next(each for each in page.selectbox if "Data" in each.label).set_value(first.identity).run()
    assert files(browser.answer(page)).active.whole.ids[0] == "w0"


def test_an_upload_is_not_taken_for_the_hosts_file_of_its_name(visit, write, monkeypatch):
    monkeypatch.setenv("GME_DATA_DIR", str(write(WINES, "wines.csv").parent))
    page = upload(visit("explore", data="karate"), "Data", "wines.csv", WINES)
    assert page.run().query_params["data"] == "upload"


def test_work_follows_its_rows_to_another_id_column_and_into_labels(page):
    annotate(rename(page, "Reserve"), "sour", 0, 1)
    scenes.select(page, *range(18))
    rename(press(page, "Embed these alone"), "Inner")
    correct(page, code="id")
    assert (files(page).active.whole.ids[1], "Inner" in names(page)) == ("c-1", True)
    upload(page, "Labels", "cellars.csv", CELLARS.replace("w0", "c0").replace("w", "c-"))
    assert "counts your 2 annotations with the labels 'cellar'" in said(page)
    assert "Reserve" in names(press(page, "Back from this part"))
    assert page.session_state["settings"][f"{files(page).active.prefix}/painted"] == {
        "cellar": {"c0": "sour", "c-1": "sour"}
    }


def test_a_labels_file_leaves_the_annotated_column_in_use(visit):
    page = visit("classify", data="karate")
    column = page.query_params["labels"]
    next(each for each in scenes.select(page, 0).selectbox if "Class of" in each.label).set_value("Officer").run()
    upload(page, "Labels", "more.csv", "id,label\n" + "".join(f"{node},{'ab'[node % 2]}\n" for node in range(1, 34)))
    assert len(files(page).active.whole.labels.columns) > 1
    assert page.query_params["labels"] == column
    assert any("1 annotated" in each.label for each in page.button)


def test_work_that_other_nodes_set_aside_is_named(visit):
    edges = "".join(f"a{one},a{other},b{one + other}\n" for one in range(24) for other in range(one // 12 * 12, one))
    page = upload(visit("explore", data="karate"), "Data", "edges.csv", "source,target,via\n" + edges)
    scenes.select(page, 0, 1, 2)
    next(each for each in page.text_input if each.label == "Name of the cluster").set_value("Trio").run()
    next(each for each in correct(page).selectbox if each.label == "Target column").set_value("via").run()
    assert "sets aside your edited groups" in said(page)
    assert "Trio" in names(press(page, "Undo"))


def test_a_panel_opens_with_its_own_groups_and_leaves_a_way_back_to_the_edited():
    page = scenes.select(AppTest.from_file(str(APP_ROOT / "app.py"), default_timeout=120).run(), 0, 1, 2)
    next(each for each in page.text_input if each.label == "Name of the cluster").set_value("Trio").run()
    opened = press(page.switch_page("pages/compare.py").run(), "Open in Explore")
    assert "Trio" not in names(opened)
    assert "Back to my groups" in [each["label"] for each in scenes.summary(opened)["actions"]]


def test_a_part_is_in_the_link_and_undo_takes_it_back(visit, link_of, monkeypatch):
    page = visit("explore", data="karate")
    press(scenes.select(page, *range(20)), "Embed these alone")
    other = visit("explore", **link_of(page))
    assert ("20 nodes" in said(other), len(other.warning)) == (True, 0)
    np.testing.assert_array_equal(scenes.frame(other)["coordinates"], scenes.frame(page)["coordinates"])
    compared = press(visit("compare", data="karate", focus=link_of(page)["focus"]), "Open in Explore")
    assert link_of(compared).get("focus") == link_of(page)["focus"]
    assert "focus=" in said(visit("explore", data="wine", focus=link_of(page)["focus"]))

    with monkeypatch.context() as patched:
        patched.setattr(links, "_LONGEST_LISTS", 5)
        assert "too many nodes for a link" in said(page.run())
        assert "nodes=own" in said(visit("explore", **link_of(page)))
    assert "focus" not in link_of(press(page, "Undo"))


def test_an_upload_comes_back_in_pieces_with_all_its_work(page, visit, link_of, monkeypatch):
    monkeypatch.setattr(keeper, "_CHUNK", 600)
    (browser := Browser()).listen(page)
    browser.listen(upload(page, "Labels", "cellars.csv", CELLARS))
    press(scenes.select(correct(page, code="omit", salt="log"), *range(18)), "Embed these alone")
    browser.listen(annotate(rename(scenes.steer(page, dim=2), "Reserve"), "sour", 3))
    kept = dict(browser.records)

    later = browser.greet(visit("explore", **link_of(page)))
    assert (link_of(later), names(later), len(later.warning)) == (link_of(page), names(page), 0)
    assert files(later).active.whole.digest == files(page).active.whole.digest
    assert browser.records == kept
    assert not rename(later, "The first edit of this visit").button("undo").disabled


def test_the_first_form_of_a_record_opens(visit):
    browser = Browser()
    browser.records = json.loads((APP_ROOT / "tests/ui/kept_format_1.json").read_text("utf-8"))
    page = browser.greet(visit("explore", data="karate"))
    assert ("Officers" in names(page), page.query_params["sampler"], len(page.warning)) == (True, "walk:length=3", 0)


def test_a_mere_look_is_not_kept(visit):
    (browser := Browser()).listen(visit("explore", data="karate"))
    assert browser.records == {}


def test_a_file_too_large_to_keep_is_said_to_be_and_finds_its_work_again(visit, link_of, monkeypatch):
    monkeypatch.setattr(records, "MAX_KEPT_MB", 0)
    browser, page = Browser(), upload(visit("explore", data="karate"), "Data", "wines.csv", WINES)
    assert (browser.listen(page)["isTooLarge"], browser.files) == (True, {})
    assert "too large for the browser" in said(page)
    browser.listen(rename(page, "Reserve"))
    later = browser.greet(visit("explore", **link_of(page)))
    assert "upload it again" in said(later)
    assert "Reserve" in names(upload(later, "Data", "wines.csv", WINES))


@pytest.mark.slow
def test_a_record_is_a_visitors_input(page, visit, monkeypatch):
    (browser := Browser()).listen(page)
    browser.listen(rename(page, "Reserve"))
    ((source, good),) = browser.records.items()
    damaged_groups = {"": json.dumps(json.loads(good["groups"][""]) | {"settings": {"k": "many"}})}
    for damage in ({"corrections": {"sheet": 3}}, {"groups": damaged_groups}, {"painted": {"": {"w0": []}}}):
        browser.records = {source: good | damage, "upload-0": None}
        assert "is damaged" in said(browser.greet(visit("explore", data="upload")))
    assert records.corrections_from({"corrections": {"text_model": True}}).text_model is None

    monkeypatch.setenv("GME_MAX_NODES", "10")
    browser.records = {source: good}
    assert "this server's limit" in said(browser.greet(visit("explore", data="upload")))


def test_two_tabs_write_only_what_each_has_changed(node):
    script = """
        import { changed, changesBetween } from "./gme_core/ui/kept_work.js";
        const start = () => ({ painted: { "": { a: "red", b: "red" } }, groups: {} });
        const first = { painted: { "": JSON.parse('{"a": "red", "__proto__": "blue"}') }, groups: {} };
        const second = { painted: { "": { a: "red", b: "red", c: "green" } }, groups: { "": "edited" } };
        const write = (stored, own) => changed(stored, changesBetween(start(), own));
        console.log(JSON.stringify([first, second].reduce(write, start())));
    """
    merged = json.loads(node("--input-type=module", "-e", script, cwd=APP_ROOT))
    assert merged == {"painted": {"": {"a": "red", "__proto__": "blue", "c": "green"}}, "groups": {"": "edited"}}


@pytest.mark.parametrize(
    "damage",
    [
        {"settings": {"colour": 1}},
        {"settings": {"k": "many"}},
        {"settings": {"sampler": "walk:length=-1"}},
        {"preparation": "log"},
        {"preparation": [{"name": "ghost", "bulk": [0, 1]}]},
        {"preparation": [{"name": "acid", "bulk": ["low", 1]}]},
    ],
)
def test_damaged_groups_in_a_workspace_are_refused(damage, visit, write, tmp_path):
    gme.analyze(TABLE).save(tmp_path / "good.gme")
    with zipfile.ZipFile(tmp_path / "good.gme") as good, zipfile.ZipFile(content := io.BytesIO(), "w") as damaged:
        manifest = json.loads(good.read("workspace.json"))
        manifest["groupings"]["0"] |= damage
        for name in good.namelist():
            damaged.writestr(name, json.dumps(manifest) if name == "workspace.json" else good.read(name))
    with pytest.raises(gme.InputError, match=r"bad\.gme' is damaged"):
        gme.restore(write(content.getvalue(), "bad.gme"))
    if damage == {"preparation": "log"}:
        page = upload(visit("explore", data="karate"), "Data", "bad.gme", content.getvalue())
        assert ("is damaged" in said(page), files(page).shown.identity) == (True, "karate")
