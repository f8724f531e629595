import numpy as np

import gme_core as gme
from gme_core.analysis.inspection import pooled_q
from gme_core.figures.charts import q_heat_map
from gme_core.figures.classes import confusion_chart
from gme_core.figures.lessons import pairs_figure


def test_an_empty_cell_shows_the_page_whatever_its_theme():
    result = gme.analyze("karate")
    figures = (
        q_heat_map(pooled_q(result), result.clusters.sizes),
        confusion_chart(np.eye(2, dtype=int), ["a", "b"]),
        pairs_figure(["a", "b"], np.eye(2), np.eye(2)),
    )
    for cells in (trace for figure in figures for trace in figure.data):
        zero = dict(cells.colorscale)[cells.zmin / (cells.zmin - cells.zmax)]
        assert zero.startswith("rgba")
        assert float(zero.rstrip(")").split(",")[-1]) < 0.1
