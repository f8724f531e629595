"""What stands around an analysis's map: the verdict, the spectrum, the scores and the ranges of the sliders."""

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.clustering.scores import agreements, normalized_bound
from gme_core.spectral.embedding import cut_warnings
from gme_core.viewer.frame import Fields
from gme_core.viewer.nodes import LABEL

MAX_CLUSTERS = 60
_AUTOMATIC = {"k": "auto", "method": "auto", "start": "best"}
_CHANCE = {
    "graph": "the same graph with its edges rewired at random, each node keeping its number of edges",
    "points": "one smooth cloud with the same spread",
    "distances": "one smooth cloud with the same spread",
}


def summary_of(analysis: Analysis) -> Fields:
    levels, count = analysis.evidence.counts, len(analysis.clusters.sizes)
    warning, actions, chance = "", [], _CHANCE[analysis.data.kind]
    if count > max(levels, default=1):
        warning = (
            f"{'Chance decides some of' if levels else 'Divided anyway: chance alone gives'} these {count:,} clusters"
        )
        actions.append({"label": "Back to the verdict", "change": _AUTOMATIC})
    elif count == 1 and not levels:
        actions.append({"label": "Divide anyway", "change": _AUTOMATIC | {"method": "softmax"}})
    matches = analysis.remembered("matches", lambda: agreements(analysis.clusters.labels, analysis.view.labels))
    return {
        "verdict": analysis.verdict,
        "help": f"Clustering finds clusters even in noise, so yours count only if they beat those of {chance}.",
        "warning": warning,
        "actions": actions,
        "spectrum": spectrum_of(analysis),
        "scores": _scores(analysis),
        "matches": {LABEL + title: match for title, match in matches.items() if count > 1},
        "ranges": ranges_of(analysis),
    }


def spectrum_of(analysis: Analysis) -> Fields:
    spectrum = analysis.spectrum
    balanced = " They are balanced, so that hubs do not dominate." if analysis.view.has_probabilities else ""
    return {
        "values": spectrum.eigenvalues.tolist(),
        "floor": spectrum.noise_floor,
        "kept": analysis.dim,
        "reason": " ".join([analysis.dimension.reason, *cut_warnings(analysis.eigensystem.values, analysis.dim)]),
        "help": "Each bar is the strength of one pattern in the data: an eigenvalue of the sampler's matrix Q."
        f"{balanced} Five tall bars and then a drop mean six groups. The noise floor is how high the bars get on "
        "shuffled copies of the data, so only the blue ones are more than chance.",
    }


def ranges_of(analysis: Analysis) -> dict[str, Fields]:
    def up_to(most: int, name: str, value: int) -> Fields:
        numbers = sorted({*range(1, most + 1), value})
        return {
            "stops": [{"text": str(each), "change": {name: str(each)}} for each in numbers],
            "at": numbers.index(value),
        }

    evidence, asked = analysis.evidence, analysis.requested.k
    count = len(analysis.clusters.sizes) if asked == "auto" else int(asked)
    most_k = min(
        max(MAX_CLUSTERS, *(each for each in [0, *evidence.counts] if each <= 5 * MAX_CLUSTERS)), len(analysis.data)
    )
    ranges = {
        "dim": up_to(analysis.eigensystem.worth_showing, "dim", analysis.dim),
        "k": up_to(most_k, "k", count),
    }
    if len(levels := evidence.counts) > 1:
        changes = [_AUTOMATIC | ({} if each == levels[evidence.best] else {"k": str(each)}) for each in levels]
        ranges["level"] = {
            "stops": [{"text": str(each), "change": change} for each, change in zip(levels, changes, strict=True)],
            "at": int(abs(np.log(np.divide(levels, analysis.plan.count))).argmin()),
            "isBetween": analysis.plan.count not in levels,
        }
    return ranges


def chance_score(analysis: Analysis | None) -> Fields:
    """Without an analysis, it holds the place of the figure, which takes longer than the map."""
    return {
        "label": "By chance",
        "value": "…" if analysis is None else _modularity_in_words(analysis.chance_modularity, analysis),
        "help": "The modularity that the same search reaches on a shuffled copy of the data. On a point cloud it is "
        "high, as any cloud can be cut into patches, so there the verdict goes by the gaps between the groups.",
    }


def _modularity_in_words(modularity: float, analysis: Analysis) -> str:
    return format(modularity, "z.3f" if analysis.view.has_probabilities else "z.3g")


def _scores(analysis: Analysis) -> list[Fields]:
    clusters = analysis.clusters
    scale = "1 is the most" if analysis.view.has_probabilities else "Here it is in the data's own units"
    help = f"How much more often than by chance the sampler draws pairs inside the clusters. {scale}. "
    help += "Compare it only within one sampler."
    scores = [
        {"label": "Modularity", "value": _modularity_in_words(clusters.modularity, analysis), "help": help},
        chance_score(None),
    ]
    if clusters.method != "normalized":
        return scores
    bound = normalized_bound(analysis.view, len(clusters.sizes), analysis.reporter())
    share = f" These reach {clusters._normalized / bound:.0%} of it." if min(bound, clusters._normalized) > 0 else ""
    return [
        *scores,
        {
            "label": "Normalized",
            "value": f"{clusters._normalized:z.3g}",
            "help": "Each cluster's part of the modularity, divided by its size, and these added up. It favours "
            "small, tight clusters, and may leave the other nodes in one large one.",
        },
        {
            "label": "Its bound",
            "value": f"{bound:z.3g}",
            "help": f"The sum of the K largest eigenvalues of Q itself. No K clusters can pass it.{share}",
        },
    ]


def caption_of(analysis: Analysis) -> Fields:
    kind, whose = "linked", "the nodes that a node is linked to"
    if analysis.data.kind != "graph":
        kind, whose = "nearest", "the ten points nearest to a point in your data"
    return {
        "text": f"The map keeps {analysis.neighbor_recall:.0%} of {kind} neighbours.",
        "help": f"Of {whose}, this share are also its nearest on the map. Where it is low, trust the groups but not "
        "who is next to whom. Colour by Neighbours kept to see where.",
    }
