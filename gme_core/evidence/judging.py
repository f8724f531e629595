"""The rule for groups: propose divisions at many scales, test them against chance, and choose by how they recur."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from gme_core.clustering.resolutions import modularity_ladder
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.evidence import rule
from gme_core.evidence.copies import copy_of, distinct_view, stock_rows
from gme_core.evidence.divisions import STRAY, Division, Origin, renumbered
from gme_core.evidence.evidence import Candidate, Evidence
from gme_core.evidence.noise_floor import MAX_SIDE_BY_SIDE, noise_floor, null_view
from gme_core.evidence.proposals import Proposer, resolutions_for
from gme_core.evidence.recurrence import ABSENT, recurrences
from gme_core.evidence.valleys import Cloud, cloud_of, whole_cloud
from gme_core.runtime.cache import cached, ensure_cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import ahead, each_of
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import Recipe, View, resampled
from gme_core.spectral.eigensystem import WINDOW, working_eigensystem

MAX_LEVELS = 5
_RUNS_BY_SIZE = ((1000, 6), (5000, 4), (50_000, 3))
_MIN_TO_SPARE_RUNS = 1000


def evidence_of(view: View, seed: int, reporter: Reporter) -> Evidence:
    key = ("evidence", view.key, seed)
    with ensure_cache():
        return cached(key, lambda: _judged(view, seed, Reporter(reporter.on_step), key))


def _judged(whole: View, seed: int, reporter: Reporter, key: tuple[object, ...]) -> Evidence:
    view, places = distinct_view(whole, reporter=reporter)
    cloud = cloud_of(view, reporter)
    signal, gaps = _read_spectrum(view, seed, reporter)

    # Propose.
    counts: dict[int, Origin] = dict.fromkeys(gaps, "eigengap")
    if view.geometric or not view.has_probabilities:
        counts |= {count: "embedding" for count in (*rule.COUNTS, min(signal, WINDOW) + 1) if count not in (1, *gaps)}
    proposer, resolutions = Proposer(view, cloud, seed, reporter), resolutions_for(view)
    if cloud is None:
        found = proposer.proposed(resolutions, counts)
        if 0 < signal <= WINDOW and signal + 1 not in counts:
            # Near the floor the modularity fits the noise, and the eigenvectors still see the groups.
            found += [replace(each, is_alone=False) for each in proposer.proposed((), {signal + 1: "embedding"})]

    def own_divisions(proposer: Proposer, reporter: Reporter) -> tuple[list[Division], list[Division]]:
        own = replace(proposer, reporter=reporter)
        return cached((key, "own"), lambda: ((found := own.proposed(resolutions, counts)), own.parted(found)))

    def resampled_runs() -> list[tuple[np.ndarray, np.ndarray]]:
        work = partial(_divided_copy, view.data, view.recipe, whole_cloud(view, reporter), resolutions, counts, seed)
        return each_of(work, range(_runs(view)), "Resampling the data", reporter, in_turn=len(view) > MAX_SIDE_BY_SIDE)

    # Test, and resample.
    if cloud is None:
        tests = _graph_tests(view, found, signal, seed, reporter)
        # Far finer divisions than any that passed are not worth resampling.
        most = 3 * max((each.count for each in tests), default=0) + WINDOW
        found = [each for each in found if each.count <= most or each in tests]
        finest = max((each.resolution or 0 for each in found), default=0)
        resolutions = tuple(each for each in resolutions if each <= 2 * finest)
        mere, passed = ([each for each in found if (each in tests) == is_wanted] for is_wanted in (False, True))
        runs = resampled_runs()
    else:
        with ahead(own_divisions, proposer):  # a cloud's copies need not wait for them
            runs, (found, parted) = resampled_runs(), own_divisions(proposer, reporter)
        is_stock, mere = stock_rows(view, places, reporter), found
        passed = [replace(each, labels=renumbered(np.where(is_stock, STRAY, each.labels))) for each in parted]
        tests = dict.fromkeys(passed, "valleys")

    # Choose.
    runs = [(plain[:, view.nodes], parted[:, view.nodes]) for plain, parted in runs]
    widths = dict(zip((each for each in found if each.origin == "eigengap"), gaps.values(), strict=False))
    candidates = [
        Candidate(each, tests.get(each), recurrence, widths.get(each, 0.0) * (recurrence >= rule.MIN_RECURRENCE))
        for side, divisions in enumerate((mere, passed))
        for each, recurrence in zip(divisions, recurrences(divisions, [run[side] for run in runs]), strict=True)
        if each.groups > 1
    ]
    copies = tuple(plain if cloud is None else np.vstack([plain, parted]) for plain, parted in runs)
    return Evidence(*_chosen(candidates, partial(merit, is_graph=cloud is None)), copies, places, key)


def merit(candidate: Candidate, is_graph: bool) -> float:
    """Any coarse cut through a cloud's valleys recurs, so there a division gains by the pairs that it tells apart."""
    return candidate.recurrence * (1 if is_graph else 1 - candidate.division.same_group)


def _read_spectrum(view: View, seed: int, reporter: Reporter) -> tuple[int, dict[int, float]]:
    """The signal, and the width of each clear gap under the K that it speaks of.

    A cloud's eigenvalues tell its shape as much as its groups, so they are not asked.
    """
    if not isinstance(view.data, Graph):
        return 0, {}
    values, floor = working_eigensystem(view, reporter).values, noise_floor(view, seed, reporter)
    # Any spectrum's ratios explode where it crosses zero; adding a tenth of the top value tames them.
    widths = -np.diff(values) / (np.maximum(values[1:], 0) + max(values[0], 1e-300) / 10)
    is_clear = (widths >= rule.CLEAR_GAP) & (values[:-1] > floor)
    return int(np.count_nonzero(values > floor)), {int(last) + 2: widths[last] for last in np.flatnonzero(is_clear)}


def _graph_tests(view: View, found: list[Division], signal: int, seed: int, reporter: Reporter) -> dict[Division, str]:
    """The test that each division passes, if any. K groups lift K − 1 eigenvalues over the floor."""
    divided = [each for each in found if each.groups > 1 and each.same_group <= rule.MAX_SAME_GROUP]
    most = np.inf if signal > WINDOW else signal + 1.5 if signal else 0
    tests = {each: "noise floor" for each in divided if each.origin == "eigengap" or 1 / each.same_group <= most}
    if not view.has_probabilities or len(tests) == len(divided):
        return tests
    # Heavy edges, dead ends and long chains lift the floor over real groups, which still beat a rewired graph's.
    resolutions, null = resolutions_for(view), null_view(view.data, view.recipe, True, seed, 0, reporter)
    own = np.array([rung[2] for rung in modularity_ladder(view, resolutions, seed, reporter=reporter)])
    with use_cache(None), ensure_cache():
        rungs = modularity_ladder(replace(null, approximate=True), resolutions, seed, reporter=reporter)
    chance = np.array([rung[2] for rung in rungs])
    assert isinstance(view.data, Graph)
    least = max(rule.MIN_LEAD, rule.MIN_DEPTH / np.sqrt(view.data.arcs.nnz))
    leading = np.array(resolutions)[own - chance >= least * (1 - chance)].tolist()
    return {each: "rewired graph" for each in divided if each.resolution in leading} | tests


def _runs(view: View) -> int:
    runs = next((count for size, count in _RUNS_BY_SIZE if len(view) <= size), 2)
    # Each run of a sampler without sparse pairs forms or approximates its Q.
    return runs if view.operator.has_pairs or len(view) <= _MIN_TO_SPARE_RUNS else max(runs // 2, 2)


def _divided_copy(
    data: Dataset,
    recipe: Recipe,
    cloud: Cloud | None,
    resolutions: tuple[float, ...],
    counts: dict[int, Origin],
    seed: int,
    run: int,
    reporter: Reporter,
) -> tuple[np.ndarray, np.ndarray]:
    """A copy's divisions, as proposed and as parted by valleys, with one label for each node of the data."""
    with use_cache(None), ensure_cache():
        try:
            copy, nodes = copy_of(data, np.random.default_rng([seed, run, 1]))
            view = replace(resampled(recipe, copy, reporter), approximate=True)
        except InputError:  # so little was left that the sampler has nothing to draw
            return np.empty((0, len(data)), np.int32), np.empty((0, len(data)), np.int32)
        nodes = nodes[view.nodes]
        proposer = Proposer(view, cloud and cloud.part(nodes), seed + run + 1, reporter, is_copy=True)
        found = proposer.proposed(resolutions, counts)
        parted = None if cloud is None else proposer.parted(found)

    def stacked(divisions: list[Division]) -> np.ndarray:
        labels = np.full((len(divisions), len(data)), ABSENT, np.int32)
        for row, each in zip(labels, divisions, strict=True):
            row[nodes] = each.labels
        return labels

    plain = stacked(found)
    return plain, plain if parted is None else stacked(parted)


def _chosen(
    candidates: list[Candidate], merit: Callable[[Candidate], float]
) -> tuple[tuple[Candidate, ...], tuple[Candidate, ...], Candidate | None, Candidate | None]:
    """The best candidate for each count, the levels, the default, and without one the steadiest mere division."""

    def is_apart(one: Candidate, other: Candidate) -> bool:
        return max(one.count, other.count) > rule.LEVELS_APART * min(one.count, other.count)

    ranked = sorted(candidates, key=lambda each: (each.holds, each.gap * each.holds, merit(each)), reverse=True)
    ranked = [each for place, each in enumerate(ranked) if all(each.count != other.count for other in ranked[:place])]
    best = ranked[0] if ranked and ranked[0].holds else None
    holding = sorted((each for each in ranked if each.holds), key=lambda each: each.count)
    heights = [0, *(each.recurrence for each in holding), 0]
    peaks = [each for place, each in enumerate(holding) if each.recurrence == max(heights[place : place + 3])]
    levels: list[Candidate] = []
    for each in ranked:
        is_worthy = each is best or each.gap or (each in peaks and each.recurrence >= rule.STEADY * max(heights))
        if each.holds and is_worthy and len(levels) < MAX_LEVELS and all(is_apart(each, other) for other in levels):
            levels.append(each)
    few = (
        each for each in ranked if each.count <= max(rule.COUNTS) and each.division.same_group <= rule.MAX_SAME_GROUP
    )
    by_count = partial(sorted, key=lambda each: each.count)
    return tuple(by_count(ranked)), tuple(by_count(levels)), best, None if best else next(few, None)
