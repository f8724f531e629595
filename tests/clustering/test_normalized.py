import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.clustering.scores import adjusted_rand, normalized_bound, own_affinities
from gme_core.runtime.progress import Reporter
from tests import references, zoo


def normalized(q, labels):
    return sum(q[np.ix_(labels == label, labels == label)].sum() / np.sum(labels == label) for label in set(labels))


@pytest.mark.parametrize("name", list(zoo.GENERAL_SAMPLERS))
@pytest.mark.parametrize("case", ["untidy", "cloud", "duplicate points", "bipartite"])
@pytest.mark.parametrize("k", [1, 3, 13])
def test_exactly_k_clusters_stay_under_their_bound_and_no_move_helps(name, case, k):
    q, view = getattr(references, name)(zoo.case(case))[0], gme.sample(zoo.case(case).data, name)
    found, tolerance = gme.cluster(view, k, method="normalized"), 1e-9 * abs(q).sum()
    reached, bound = normalized(q, found.labels), np.linalg.eigvalsh(q)[-k:].sum()
    assert len(set(found.labels)) == k
    assert [found.objective[-1], found._normalized] == pytest.approx([reached] * 2, abs=tolerance)
    assert normalized_bound(view, k, Reporter()) == pytest.approx(bound, abs=tolerance)
    assert reached <= bound + tolerance
    if k == 3:
        for node in np.flatnonzero(found.sizes[found.labels] > 1):
            moves = (np.where(np.arange(len(q)) == node, label, found.labels) for label in range(k))
            assert max(normalized(q, moved) for moved in moves) <= reached + tolerance


@pytest.mark.parametrize("name", list(zoo.GENERAL_SAMPLERS))
def test_own_pulls_for_clusters_that_span_components(name):
    case = zoo.case("untidy")
    q = getattr(references, name)(case)[0]
    for count in (3, 40):
        labels = np.random.default_rng(0).integers(count, size=len(q))
        expected = (q * (labels[:, None] == labels)).sum(axis=1)
        np.testing.assert_allclose(own_affinities(gme.sample(case.data, name).operator, labels), expected, atol=1e-10)


@given(st.lists(st.tuples(st.integers(-1, 4), st.integers(0, 3)), max_size=30))
def test_the_adjusted_rand_index_is_scikit_learns(pairs):
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    assert adjusted_rand(first, second) == pytest.approx(adjusted_rand_score(first, second))
