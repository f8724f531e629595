import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import TIMEOUT_MS

GROUPS = np.repeat([0, 1], 6)


@pytest.mark.slow
def test_embeddings_a_survey_and_a_gene_table_give_the_right_points(used_app, write):
    app, random = used_app, np.random.default_rng(0)

    def assert_points(ids, size):
        expect(app.map()).to_have_attribute("data-nodes", str(len(ids)), timeout=TIMEOUT_MS)
        assert size in app.text()
        assert app.state("viewer.nodes.ids") == ids
        along = app.positions()[:, 0]
        first, second = along[: len(ids) // 2], along[len(ids) // 2 :]
        assert first.max() < second.min() or second.max() < first.min()

    ids = [f"doc{row}" for row in range(12)]
    vectors = random.normal(size=(2, 16))[GROUPS] + random.normal(0, 0.1, (12, 16))
    documents = pd.DataFrame({"id": ids, "n_tokens": random.integers(9, 900, 12), "embedding": vectors.tolist()})
    app.upload(write(documents.to_csv(index=False), "documents.csv"))
    assert_points(ids, "12 points, 16 features")

    ids = [f"person{row}" for row in range(10)]
    answers = np.array(["Strongly disagree", "Disagree", "Agree", "Strongly agree"])
    survey = pd.DataFrame(answers[2 * GROUPS[1:-1, None] + random.integers(2, size=(10, 4))], ids)
    app.upload(write(survey.add_prefix("q").to_csv(index_label="id"), "survey.csv"))
    assert_points(ids, "10 points, 4 features")

    ids = ["c1", "c2", "c3", "t1", "t2", "t3"]
    genes = pd.DataFrame(random.poisson(random.uniform(5, 500, (30, 2))[:, GROUPS[::2]]), columns=ids)
    app.upload(write(genes.rename("gene{}".format).to_csv(), "genes.csv"))
    labels = write(pd.DataFrame({"sample": ids, "arm": [name[0] for name in ids]}).to_csv(index=False), "samples.csv")
    uploader = app.page.get_by_test_id("stFileUploader").filter(has_text="Labels for this data")
    with app.rerun():
        uploader.locator("input[type=file]").set_input_files(labels)
    assert_points(ids, "6 points, 30 features")
    assert "log(1 + x)" in app.text()
    with app.rerun():
        app.page.get_by_text("Scale counts and take logarithms").click()
    assert_points(ids, "6 points, 30 features")
    assert "log(1 + x)" not in app.text()


def test_one_click_makes_a_column_that_was_set_aside_a_feature(used_app, write):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 2)), columns=["acid", "sugar"])
    used_app.upload(write(table.assign(year=2005 + GROUPS).to_csv(index=False), "wines.csv"))
    assert "12 points, 2 features" in used_app.text()
    used_app.press("Prepare")
    assert "Not a measurement: years" in used_app.page.locator(".st-key-prepare").inner_text()
    used_app.select("Use of year", "Shapes the map")
    assert "12 points, 3 features" in used_app.text()


@pytest.mark.slow
def test_filters_and_nodes_left_out_come_back_with_a_workspace(used_app, write, tmp_path):
    used_app.upload(write(nx.to_pandas_edgelist(nx.les_miserables_graph()).to_csv(index=False), "scenes.csv"))
    used_app.press("Prepare")
    (least := used_app.page.get_by_role("spinbutton", name="Least degree")).fill("2")
    with used_app.rerun():
        least.press("Enter")
    used_app.page.keyboard.press("Escape")
    used_app.search("Javert")
    used_app.page.get_by_role("button", name="Leave this out").click()
    kept = len(nx.k_core(nx.restricted_view(nx.les_miserables_graph(), ["Javert"], []).copy(), 2))
    expect(used_app.map()).to_have_attribute("data-nodes", str(kept), timeout=TIMEOUT_MS)
    used_app.settle()
    used_app.page.get_by_role("button", name="Share", exact=True).click()
    with used_app.page.expect_download() as saved:
        used_app.page.get_by_role("button", name="Save the workspace").click()
    saved.value.save_as(tmp_path / "scenes.gme")
    used_app.page.keyboard.press("Escape")
    used_app.upload(tmp_path / "scenes.gme")
    assert f"{kept} nodes" in used_app.text()
    assert "filtered from 77 nodes" in used_app.text()
