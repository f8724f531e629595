"""The block solver itself: that it answers, stops early when allowed to, and gains from a start."""

import numpy as np
import pytest

import gme_core as gme
from gme_core.runtime.progress import Reporter
from gme_core.spectral.chebyshev import chebyshev_eigenpairs
from gme_core.spectral.problem import Problem
from tests import references, zoo


def solved(spec, count, **options):
    steps, problem = [], Problem.of(gme.sample(zoo.case("hubs").data, spec), balance=True)
    values, vectors = chebyshev_eigenpairs(problem, count, np.random.default_rng(0), Reporter(steps.append), **options)
    return values, vectors, (problem.residuals(values, vectors) / values).max(), len(steps)


def test_exact_and_rough():
    expected = references.spectrum(*references.walk(zoo.case("hubs")), balance=True)[0][:20]
    (exact, _, exact_error, exact_steps), (approximate, _, error, steps) = (
        solved("walk", 20),
        solved("walk", 20, tolerance=0.01),
    )
    np.testing.assert_allclose(exact, expected, rtol=1e-9)
    np.testing.assert_allclose(approximate, expected, rtol=0.01)
    assert exact_error < 1e-6 < error < 0.01
    assert steps < exact_steps / 2


@pytest.mark.parametrize(("earlier", "count"), [("diffusion:time=2", 36), ("diffusion:time=3", 30)])
def test_a_near_view_or_fewer_dimensions_give_a_head_start(earlier, count):
    cold = solved("diffusion:time=3", 36, tolerance=0.01)
    warm = solved("diffusion:time=3", 36, tolerance=0.01, start=solved(earlier, count)[1])
    np.testing.assert_allclose(warm[0], cold[0], rtol=0.01)
    assert warm[3] < cold[3]
