"""The block solver itself: that it answers, and stops early when allowed to."""

import numpy as np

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
