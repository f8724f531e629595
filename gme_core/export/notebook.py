"""What a notebook shows for a result: the live viewer if anywidget is installed, and otherwise the saved page."""

import html
import sys
from importlib.util import find_spec
from typing import Any

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.export.formats import comparison_page
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.viewer.page import saved_page


def widget_of(result: Analysis | Comparison) -> Any:
    """Always the same one, so that it knows what was selected in any output."""
    if not _has_widgets():
        raise InputError('The live viewer needs anywidget; install it with pip install "gme-explorer[notebook]".')
    from gme_core.viewer.widget import Widget

    if "_widget" not in vars(result):
        vars(result)["_widget"] = Widget(result)
    return vars(result)["_widget"]


def widget_bundle(result: Analysis | Comparison) -> tuple[dict[str, Any], dict[str, Any]] | None:
    """The data, and the metadata by which Colab finds its widget manager."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if not _has_widgets() or type(shell).__name__ == "TerminalInteractiveShell":
        return None
    data, metadata = widget_of(result)._repr_mimebundle_()
    return data | {"text/plain": repr(result)}, metadata


def framed_page(result: Analysis | Comparison) -> str | None:
    if _has_widgets():
        return None
    page = saved_page([result], Reporter()) if isinstance(result, Analysis) else comparison_page(result, Reporter())
    style, rights = "width: 100%; height: 44rem; border: 0", "allow-scripts allow-downloads"
    return f'<iframe title="GME Explorer" style="{style}" sandbox="{rights}" srcdoc="{html.escape(page)}"></iframe>'


def _has_widgets() -> bool:
    return find_spec("anywidget") is not None
