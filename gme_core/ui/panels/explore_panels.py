"""Explore's panels of results: the spectrum, the map and the details below them."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.inspection import edges_of, pooled_q
from gme_core.figures.charts import q_heat_map, spectrum_chart
from gme_core.figures.hover import cluster_findings
from gme_core.figures.map import ring_in_3d
from gme_core.runtime.cache import cached
from gme_core.runtime.phrases import counted
from gme_core.spectral.embedding import cut_warnings
from gme_core.spectral.solve import MIN_TO_CUT_SHORT
from gme_core.ui.animations import softmax_animation
from gme_core.ui.chart import chart, map_chart
from gme_core.ui.controls.map_style import CLUSTERS, MapStyle, edges_to_draw, styled_map
from gme_core.ui.presenting import enlargement
from gme_core.ui.state.appearance import Appearance
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal

_MAX_PLAYED_NODES = 50_000


def spectrum_panel(analysis: Analysis, dimension: Choice, exact: Choice) -> None:
    spectrum, eigensystem, dim = analysis.spectrum, analysis.eigensystem, analysis.dim
    balanced = " They are balanced, so that hubs do not dominate." if analysis.view.has_probabilities else ""
    st.header(
        "Spectrum",
        anchor=False,
        help="The sampler's matrix Q says how much more often than chance each pair is drawn. The bars are its largest "
        f"eigenvalues, one for each direction of structure.{balanced} k well-parted groups raise k − 1 bars. "
        "The noise floor is how high the bars get on like data without groups.",
    )
    figure = spectrum_chart(spectrum.eigenvalues, spectrum.noise_floor, dim)
    chart(figure, "spectrum", on_click=lambda x: dimension.choose(max(int(x), 1)))
    st.caption(f"**{analysis.dimension.reason}** Keeping {counted(dim, 'dimension')}; click a bar to change that.")
    if analysis.view.approximate and len(analysis.view) > MIN_TO_CUT_SHORT:
        with st.container(horizontal=True, vertical_alignment="center"):
            help = "The eigenvectors have about two digits, which is plenty for groups. The residual is ‖Qv − λv‖/λ₁."
            st.caption(f"**Approximate map:** residual {eigensystem.residual:.0e}.", help=help, width="content")
            st.button("Refine", on_click=exact.choose, args=(True,), type="tertiary", icon=":material/tune:")
    for warning in cut_warnings(eigensystem.values, dim):
        st.caption(f":orange[:material/warning:] {warning}")


def map_panel(analysis: Analysis, look: Appearance, style: MapStyle, selection: Selection) -> None:
    view, chosen = analysis.view, selection.within(analysis.view)
    figure = styled_map(analysis, look, style, enlarged=enlargement())
    nodes: dict[str, Any] = {"view": view, "findings": cluster_findings(analysis.clusters.labels)}
    if look.layout.coordinates.shape[1] == 3:
        # A chart of its own, since Plotly does not free the WebGL contexts of a kind that it switches from.
        map_chart(ring_in_3d(figure, look.layout.coordinates[chosen]), "map-3d", selection, reserve=295, **nodes)
        handling = "Drag to turn, and scroll to zoom."
    else:
        snapshots = analysis.clusters._snapshots
        playable = snapshots and style.color == CLUSTERS and len(view) <= _MAX_PLAYED_NODES
        animation = softmax_animation(view, snapshots, look.palette_indices) if playable else None
        linked = edges_of(view, chosen[0])[0] if len(chosen) == 1 else None
        map_chart(figure, "map", selection, linked=linked, animation=animation, reserve=345, **nodes)
        handling = "Click, shift-click or lasso to select."
    drawn, total = edges_to_draw(analysis)
    thinned = f" A random {len(drawn):,} of {total:,} edges are drawn." if style.edges and len(drawn) < total else ""
    signs = " Orange edges are negative." if style.edges and getattr(view.data, "is_signed", False) else ""
    remarks = handling + thinned + signs
    kind, whose = ("linked", "the nodes that a node is linked to")
    if view.data.kind != "graph":
        kind, whose = "nearest", "the ten points nearest to a point in your data"
    st.caption(
        f"**The map keeps {analysis.neighbor_recall:.0%} of {kind} neighbours.** {remarks}",
        help=f"Of {whose}, this share are also its nearest on the map. Where it is low, trust the groups but not "
        "who is next to whom. Colour by Neighbours kept to see where.",
    )


def matrix_panel(analysis: Analysis) -> None:
    """Drawn only while it is open, since it takes a product with Q for every block."""
    fold = st.expander(
        "The matrix Q, ordered by cluster", key="matrix-fold", on_change="rerun", icon=":material/grid_on:"
    )
    if not fold.open:
        return
    with fold:
        analysis.reporter().step("Pooling Q")
        key = ("pooled", analysis.eigensystem.key, analysis.dim, analysis.clusters.labels.tobytes())
        pooled = cached(key, lambda: pooled_q(analysis))
        chart(q_heat_map(pooled, analysis.clusters.sizes), "matrix")
        per_cell = round(len(analysis.view) / len(pooled.ends))
        pooling = f" A cell is the mean over blocks of about {per_cell:,} nodes." if per_cell > 1 else ""
        st.caption(f"One row and one column a node. Good clusters are blue squares on the diagonal.{pooling}")


def notes_panel(notes: Iterable[str]) -> None:
    if lines := [f"- {literal(note)}" for note in dict.fromkeys(notes)]:
        st.header("Notes", anchor=False, help="What was assumed, merged or left out on the way.")
        st.caption("\n".join(lines))
