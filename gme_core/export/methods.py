"""A paragraph for the methods section of a paper."""

import tomllib
from importlib import metadata

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.verdict import rule_in_words
from gme_core.runtime.locations import APP_ROOT
from gme_core.runtime.phrases import counted

_REFERENCE = (
    "Chang, C.-S., Huang, C.-C., Chang, C.-T., Lee, D.-S. and Lu, P.-E. (2019). Generalized Modularity Embedding: a "
    "General Framework for Network Embedding. arXiv:1904.11027."
)
_METHODS = {
    "softmax": "softmax clustering",
    "unfold": "fast unfolding (the Louvain method)",
    "normalized": "maximising the normalized modularity",
}
_MAPS = {
    "quick": "GME Explorer's own neighbour-preserving layout of the embedding",
    "tsne": "a t-SNE layout of the embedding",
    "umap": "a UMAP layout of the embedding",
    "3d": "a three-dimensional layout of the embedding",
}


def methods_paragraph(analysis: Analysis) -> str:
    data, settings, spectrum, count = analysis.data, analysis.settings, analysis.spectrum, len(analysis.clusters.sizes)
    is_graph, left_out = data.kind == "graph", len(data) - len(analysis.view)
    chance = (
        "the same graph rewired at random with its degrees kept" if is_graph else "a smooth cloud of the same spread"
    )
    axes = settings.axes or (1, 2)
    layout = _MAPS.get(settings.map or "", f"eigenvectors {axes[0]} and {axes[1]}")
    arguments = ", ".join(f"{name}={value!r}" for name, value in (settings.to_dict() | {"seed": settings.seed}).items())
    origin = f"found by {_METHODS[settings.method or 'softmax']}"
    proviso = ""
    if analysis.clusters.method == "kept":
        proviso = ", but for those clusters"
        origin = (
            f"of which we edited {len(analysis._edited):,}" if analysis._edited else "kept from an earlier analysis"
        )
    sentences = [
        f"We analysed {data.name} ({data.size_in_words()}) by generalized modularity embedding (Chang et al., 2019) "
        f"in GME Explorer {_version()}, with the sampler {settings.sampler}.",
        *(note for note in analysis.prepared.notes if note not in analysis.unfiltered.notes),
        f"The sampler leaves out {counted(left_out, 'node')}." if left_out else "",
        f"The embedding consists of the top {counted(analysis.dim, 'eigenvector')} of the sampler's modularity matrix"
        + (", balanced for the nodes' weights" if analysis.view.has_probabilities else "")
        + (", computed to about two digits" if analysis.view.approximate else "")
        + ".",
        f"Of the eigenvalues, {spectrum._signal_in_words} stood above a noise floor of {spectrum.noise_floor:.3g}, "
        f"which was estimated from {chance}.",
        rule_in_words(analysis.evidence, data.kind),
        f"The verdict is: {analysis.verdict[0].lower()}{analysis.verdict[1:]}",
        f"We report {count:,} clusters {origin}, with a modularity of "
        f"{analysis.clusters.modularity:z.3g} against {analysis.chance_modularity:z.3g} under the null model."
        if count > 1
        else "",
        "That is more clusters than the test supports." if count > analysis.evidence.most else "",
        f"The map shows {layout}; it keeps {analysis.neighbor_recall:.0%} of each node's "
        f"{'linked' if is_graph else 'ten nearest'} neighbours among its nearest on the map, on average.",
        f"The settings {arguments} reproduce the result{proviso}.",
    ]
    return f"{' '.join(filter(None, sentences))}\n\n{_REFERENCE}"


def _version() -> str:
    try:
        return metadata.version("gme-explorer")
    except metadata.PackageNotFoundError:  # run from a checkout
        return tomllib.loads((APP_ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
