"""vectors.tsv and metadata.tsv for the Embedding Projector, zipped so that the pair is written whole."""

import io
import zipfile

import numpy as np
import pandas as pd

from gme_core.data.dataset import node_frame
from gme_core.export.results import Results
from gme_core.io.tables.formulas import guarded


def projector_pair(results: Results) -> bytes:
    analysis, nodes = results.analysis, results.nodes
    embedding = analysis.eigensystem.vectors[:, : analysis.dim] if results.vectors is None else results.vectors
    vectors = io.BytesIO()
    np.savetxt(vectors, embedding[nodes], fmt="%.9g", delimiter="\t")

    about = node_frame(analysis.view.ids[nodes], results.labels({"node", "cluster", *results.stability}))
    about.insert(1, "cluster", analysis.clusters.labels[nodes])
    if analysis._grouping is not None:
        about.insert(2, "cluster_name", np.array(analysis.names)[about["cluster"]], allow_duplicates=True)
    for title, column in results.stability.items():
        about.insert(2, title, column[nodes])
    # The Projector knows no quotes, so a tab or a line break inside a text has to go.
    cells = pd.DataFrame([about.columns, *about.astype("str").fillna("").to_numpy()], dtype="str")
    cells = cells.apply(lambda column: column.str.replace(r"[\t\r\n]+", " ", regex=True))
    cells = cells if results.raw else cells.apply(guarded)

    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("vectors.tsv", vectors.getvalue())
        archive.writestr("metadata.tsv", "".join("\t".join(row) + "\n" for row in cells.to_numpy()))
    return file.getvalue()
