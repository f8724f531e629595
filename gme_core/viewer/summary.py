"""What stands around an analysis's map: the verdict, the spectrum, the scores and the ranges of the sliders."""

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.verdict import next_step, rule_in_words, verdict
from gme_core.clustering.scores import agreements, normalized_bound
from gme_core.runtime.phrases import counted
from gme_core.spectral.embedding import cut_warnings
from gme_core.viewer.frame import Fields
from gme_core.viewer.nodes import LABEL

MAX_CLUSTERS = 60
_AUTOMATIC = {"k": "auto", "method": "auto", "start": "best"}
_MIN_CHARTED = 100  # clusters; the chart ends there unless finer groups hold


def summary_of(analysis: Analysis) -> Fields:
    evidence, count = analysis.evidence, len(analysis.clusters.sizes)
    warning, remark, actions = "", "", []
    if analysis._kept is not None and analysis._has_edits_aside:
        then = analysis._kept.settings
        warning = "Your edited groups are set aside"
        actions.append(
            {
                "label": "Back to my groups",
                "change": {name: str(then.get(name, own)) for name, own in _AUTOMATIC.items()},
            }
        )
    elif analysis.clusters.method == "kept":
        remark = f"Found here: {verdict(analysis.view, evidence, reporter=analysis.reporter())}"
    elif not is_on_a_level(analysis):
        actions.append({"label": "Back to the verdict", "change": _AUTOMATIC})
        if count > evidence.most:
            cause = "Chance decides some of" if evidence.levels else "Divided anyway: chance alone gives"
            warning = f"{cause} these {count:,} clusters"
        else:
            remark = f"The verdict: {analysis.verdict}"
    elif not evidence.levels:
        remark = next_step(evidence)
        actions.append({"label": "Divide anyway", "change": _AUTOMATIC | {"method": "softmax"}})
    matches = analysis.remembered("matches", lambda: agreements(analysis.clusters.labels, analysis.view.labels))
    return {
        "verdict": headline(analysis),
        "help": f"Clustering finds clusters even in noise. {rule_in_words(evidence, analysis.data.kind)}",
        "warning": warning,
        "remark": remark,
        "actions": actions,
        "edited": analysis._edited,
        "spectrum": spectrum_of(analysis),
        "recurrence": _recurrence_of(analysis),
        "scores": _scores(analysis),
        "matches": {LABEL + title: match for title, match in matches.items() if count > 1},
        "ranges": ranges_of(analysis),
    }


def is_on_a_level(analysis: Analysis) -> bool:
    return len(analysis.clusters.sizes) in (analysis.evidence.counts or [1])


def headline(analysis: Analysis) -> str:
    """The verdict on what the map shows, which need not be the default level."""
    count = len(analysis.clusters.sizes)
    if analysis.clusters.method == "kept":
        return analysis.verdict
    if is_on_a_level(analysis):
        return verdict(analysis.view, analysis.evidence, count, reporter=analysis.reporter())
    return (
        f"{counted(count, 'cluster')} with these settings." if analysis.has_groups else f"A mere division in {count:,}."
    )


def _recurrence_of(analysis: Analysis) -> Fields:
    evidence = analysis.evidence
    dots = [
        {
            "count": each.count,
            "recurrence": each.recurrence,
            "holds": each.holds,
            "isLevel": each in evidence.levels,
            "text": each.in_words(),
            "change": _choosing(analysis, each.count),
        }
        for each in evidence.candidates
        if each.count <= max(_MIN_CHARTED, 2 * evidence.most)
    ]
    return {
        "candidates": dots,
        "shown": len(analysis.clusters.sizes),
        "label": " ".join(["Recurrence by the number of groups.", *(each.in_words() for each in evidence.levels)]),
        "help": "Each dot is the best division into that many groups, and its height is how much of it comes back "
        "when the data is resampled. Hollow dots are no better than chance, and the large ones are the levels. Click a "
        "dot to see its clusters.",
    }


def _choosing(analysis: Analysis, count: int) -> dict[str, str]:
    """The method stays. Some methods have a number of their own, so only without one is the default level "auto"."""
    best, named = analysis.evidence.best, analysis.requested
    return {"k": "auto" if best and best.count == count and not (named.method or named.start) else str(count)}


def spectrum_of(analysis: Analysis) -> Fields:
    spectrum = analysis.spectrum
    balanced = " They are balanced, so that hubs do not dominate." if analysis.view.has_probabilities else ""
    if ends_at_one := not analysis.view.regularized:
        balanced = " These all lie just under 1, so the height is how close to 1 each comes, on a logarithmic scale."
    return {
        "values": spectrum.eigenvalues.tolist(),
        "floor": spectrum.noise_floor,
        "kept": analysis.dim,
        "endsAtOne": ends_at_one,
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
    count = len(analysis._found.sizes) if asked == "auto" else int(asked)
    most_k = min(
        max(MAX_CLUSTERS, *(each for each in [0, *evidence.counts] if each <= 5 * MAX_CLUSTERS)), len(analysis.data)
    )
    ranges = {
        "dim": up_to(analysis.eigensystem.worth_showing, "dim", analysis.dim),
        "k": up_to(most_k, "k", count),
    }
    if len(levels := evidence.counts) > 1:
        ranges["level"] = {
            "stops": [{"text": str(each), "change": _choosing(analysis, each)} for each in levels],
            "at": int(abs(np.log(np.divide(levels, analysis.plan.count))).argmin()),
            "isBetween": analysis.plan.count not in levels,
        }
    return ranges


def chance_score(analysis: Analysis | None) -> Fields:
    """Without an analysis, it holds the place of the figure, which takes longer than the map."""
    return {
        "label": "By chance",
        "value": "…" if analysis is None else _modularity_in_words(analysis.chance_modularity, analysis),
        "help": "The modularity that a search for as many clusters reaches on a shuffled copy of the data. On a "
        "point cloud it is high, as any cloud can be cut into patches, so there the verdict goes by the valleys.",
    }


def steadiness_of(analysis: Analysis) -> list[Fields]:
    """Unlike the modularity, this has one scale under every sampler."""
    sizes = analysis.clusters.sizes
    value = f"{np.average(analysis.stability.clusters, weights=sizes):.0%}" if len(sizes) > 1 else "–"
    help = "How much of the clusters comes back when the data is resampled. It has the same scale in every panel."
    return [{"label": "Stability", "value": value, "help": help}]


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
