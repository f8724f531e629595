"""Profiles, cards, the overview and the table, in saved pages, where no server can help."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import gme_core as gme
from gme_core.viewer import stops

LONG = "courier " + "parcel " * 60 + "ends here"


@pytest.fixture
def opened(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(stops, "_NODES_IN_ALL", 0)
    page, errors = browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce"), []
    page.on("pageerror", lambda error: errors.append(error))

    def opened(result):
        result.save(tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_selector(".gme-name")
        return page

    yield opened
    page.close()
    assert errors == []


def selected(page):
    return page.locator(".gme-map").evaluate("root => root.gmePane.viewer.selected.length")


def test_a_cluster_of_texts_is_profiled_coloured_and_read(opened):
    random, groups = np.random.default_rng(0), np.repeat([0, 1], [70, 50])
    topics = [[f"{stem}{letter}" for letter in "abcdefghij"] for stem in ("parcel", "refund")]
    texts = [f"I want my {('courier', 'money')[each]} {' '.join(random.choice(topics[each], 4))}" for each in groups]
    # The second group's branches are the smallest, and more than a chart lists unasked.
    branches = np.where(groups, np.arange(120) % 6 + 10, np.arange(120) % 5)
    table = pd.DataFrame({"complaint": [LONG, *texts[1:]], "branch": [f"branch {each}" for each in branches]})
    page = opened(result := gme.analyze(table, k=2))
    colours = page.get_by_role("combobox", name="Colour by")
    assert ("Feature: money" in colours.inner_text(), "component" in colours.inner_text()) == (True, False)
    expect(page.locator(".gme-overview")).to_contain_text("courier100%0%money0%100%")

    page.locator(".gme-group").filter(has_text=result.names[1]).click()
    expect(page.locator(".gme-trait").first).to_have_text("money100%0%")
    expect(page.locator(".gme-charts section").last.locator(".gme-row:not(.gme-unmarked)")).to_have_count(6)
    page.locator(".gme-trait").first.click()
    expect(colours).to_have_value("feature:money")

    page.get_by_role("button", name="Overview").click()
    page.get_by_role("dialog").get_by_role("button").filter(has_text=result.names[0]).first.click()
    page.get_by_role("button", name="70 of 120").click()
    page.locator(".gme-table td").filter(has_text="parcel parcel parcel").click()
    expect(page.locator(".gme-card")).to_contain_text(LONG)
    expect(page.locator(".gme-table th").first).to_have_text("70 of 120 ↓")
    assert selected(page) == 70


def test_the_table_follows_the_node_that_is_clicked_and_sorts_by_bridges(opened):
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), {0: "Spain", 4: "France", 5: "Türkiye"})
    page = opened(gme.analyze(graph, k=2))
    rows, head = page.locator(".gme-table td:first-child"), page.locator(".gme-table th").first
    page.get_by_role("button", name="Share leaving").click()
    expect(rows.first).to_have_text("France")
    page.get_by_role("textbox", name="Find a node").fill("Spain")
    page.keyboard.press("Enter")
    expect(head).to_have_text("Linked to 4")
    rows.filter(has_text="France").click()
    expect(head).to_have_text("Linked to 5")
    expect(rows.filter(has_text="Türkiye")).to_be_visible()
    expect(page.locator(".gme-card")).to_contain_text("Degree5Share leaving0.2Second cluster")
