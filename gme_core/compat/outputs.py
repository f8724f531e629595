"""What the older commands write in place of a verdict."""

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.export.formats import FORMATS
from gme_core.export.results import Results
from gme_core.samplers.registry import samplers_for
from gme_core.viewer.dashboard import dashboard_fields, panel_fields, panels_of
from gme_core.viewer.frame import Look
from gme_core.viewer.page import PRIVACY, page_of
from gme_core.viewer.scene import map_frame


class ComparisonByEigengap(Comparison):
    _samplers_for = staticmethod(samplers_for)

    def _verdict_columns(self, analysis: Analysis) -> dict[str, object]:
        return {}


def _still_page(results: Results) -> bytes:
    """The map and its clusters, without sliders."""
    (panel,) = panels_of([results.analysis])
    frame = panel.opening.stamped(map_frame(panel.analysis, panel.appearance))
    results.reporter.note(PRIVACY)
    dashboard = dashboard_fields(panel.analysis.data, [panel_fields(panel, [])], Look(), [PRIVACY])
    return page_of(dashboard, {panel.map_id: [frame]}).encode()


FORMATS_WITHOUT_VERDICT = FORMATS | {".html": _still_page}
