import numpy as np
import pandas as pd


def test_only_the_arrays_that_changed_travel(used_app):
    used_app.select("Data", "Handwritten digits")
    before = used_app.chart_state("map", "chart.data.buffers")
    used_app.select("Colour by", "Label: label")
    after = used_app.chart_state("map", "chart.data.buffers")
    assert [name for name in after if after[name] != before[name]] == ["trace"]
    assert "bdata" not in used_app.chart_state("map", "chart.data.figure")


def test_a_crowd_is_sampled_but_every_node_can_be_found(used_app, tmp_path):
    pd.DataFrame(np.random.default_rng(0).normal(size=(130_000, 2)).round(4), columns=["x", "y"]).to_parquet(
        tmp_path / "crowd.parquet"
    )
    used_app.upload(tmp_path / "crowd.parquet")
    assert "100,000 of 130,000 drawn" in used_app.text()
    drawn = used_app.plot("map").evaluate("plot => plot.data.flatMap(trace => [...trace.customdata])")
    assert len(set(drawn)) == 100_000
    left_out = min(set(range(130_000)) - set(drawn))
    used_app.search(str(left_out))
    assert used_app.chart_state("map", f"chart.selected.includes({left_out}) && chart.scene.nodes.length") == 130_000

    for _ in range(4):
        used_app.page.get_by_title("Zoom in").click()
        used_app.settle()
    assert "in view are drawn" in used_app.text()
