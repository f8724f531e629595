"""The ways in which a result leaves Python. Each hands over to `export`, which is imported only then."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, TypeVar

Target = TypeVar("Target")


class Showable:
    """What an analysis and a comparison have in common."""

    def save(self: Any, path: str | os.PathLike[str], *, raw: bool = False) -> None:
        """Write the result to a file, whole or not at all.

        Parameters
        ----------
        path : str or path
            Its ending picks the format. A web page (.html) has the viewer with its sliders, and holds the data's names
            and labels. A table is .csv, .tsv, .xlsx or .parquet. An analysis can also be saved as a graph (.gexf,
            .graphml), a picture (.png, .svg) or the Embedding Projector's pair of files (.zip). A workspace
            (.gme) keeps it whole, for `restore` and for the app.
        raw : bool
            Whether to leave out the apostrophe that keeps a spreadsheet from running text.

        Examples
        --------
        >>> gme.analyze("karate").save("karate.html")
        """
        from gme_core.export.formats import save

        save(self, Path(path).expanduser(), raw)

    def widget(self: Any) -> Any:
        """The live viewer that a notebook shows for this result. It needs the extra `notebook`.

        Returns
        -------
        anywidget.AnyWidget
            The same one on every call. Read or set its `selection`, a list of node ids. Its `result` is the analysis
            or comparison that the sliders have led to. Both can be watched with `observe`.

        Examples
        --------
        >>> viewer = gme.analyze("karate").widget()
        >>> viewer.selection = [1, 33]
        >>> viewer.selection
        ['1', '33']
        """
        from gme_core.export.notebook import widget_of

        return widget_of(self)

    def _repr_mimebundle_(
        self: Any, include: object = None, exclude: object = None
    ) -> tuple[dict[str, Any], ...] | None:
        from gme_core.export.notebook import widget_bundle

        return widget_bundle(self)

    def _repr_html_(self: Any) -> str | None:
        from gme_core.export.notebook import framed_page

        return framed_page(self)


class Publishable(Showable):
    """What an analysis has besides."""

    def plot(
        self: Any,
        ax: Any = None,
        *,
        color: str = "clusters",
        names: bool = True,
        edges: bool = True,
        legend: bool = True,
    ) -> Any:
        """Draw the map with matplotlib, in the viewer's names and colours.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default it is a new figure.
        color : str
            "clusters", the name of a label or a feature, or "margin", "stability" or "centrality".
        names, edges, legend : bool
            Whether to draw them.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> gme.analyze("les_miserables").plot(legend=False).figure.savefig("map.pdf")
        """
        from gme_core.export.map_plot import plot_map

        return plot_map(self, ax, color, names, edges, legend)

    def describe(self: Any) -> str:
        """A paragraph for the methods section of a paper, with the settings, the version and the citation.

        Returns
        -------
        str

        Examples
        --------
        >>> gme.analyze("karate").describe()[:41]
        'We analysed karate (34 nodes, 78 edges) b'
        """
        from gme_core.export.methods import methods_paragraph

        return methods_paragraph(self)

    def write_to(self: Any, target: Target, key: str = "gme") -> Target:
        """Add the clusters and the map to your own object, in place. Nodes are matched by id.

        Parameters
        ----------
        target : networkx graph, DataFrame or AnnData
            A graph's nodes get the attributes `gme_cluster` and `gme_pos`. A DataFrame with one row a node gets the
            columns `gme_cluster`, `gme_x` and `gme_y`. An AnnData gets `obs["gme"]`, `obsm["X_gme"]`,
            `obsm["X_gme_embedding"]` and `uns["gme"]`. A node that the sampler left out gets no value. Once you have
            edited the groups, `gme_cluster_name`, or the categories of `obs["gme"]`, hold their names.
        key : str
            Takes the place of "gme" in those names, so that several results can stand side by side.

        Returns
        -------
        The same object.

        Examples
        --------
        >>> import networkx
        >>> graph = networkx.barbell_graph(6, 0)
        >>> gme.analyze(graph, k=2).write_to(graph).nodes[0]["gme_cluster"]
        0
        """
        from gme_core.export.write_back import write_back

        write_back(self, target, key)
        return target
