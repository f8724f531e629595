"""Points whose halved squared distances are a graph's resistances on average."""

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.far_field import orthonormal
from gme_core.samplers.operators.laplacian import InverseLaplacianQ

_AT_ONCE = 16


def voltage_points(adjacency: sparse.csr_array, reporter: Reporter) -> tuple[np.ndarray, np.ndarray]:
    """Two sets from independent random currents (Spielman and Srivastava), so that one can check the other.

    Random currents would misjudge the few widest directions of L⁺, so both sets take those from exact solves.
    """
    edges, currents = sparse.triu(adjacency, 1, "coo"), _AT_ONCE * int(np.clip(2**19 // adjacency.shape[0], 3, 16))
    layout, roots = np.arange(edges.nnz), edges.data**0.5
    wires = sparse.csr_array((np.r_[roots, -roots], (np.concatenate(edges.coords), np.r_[layout, layout])))
    random, solver, parts = np.random.default_rng(0), InverseLaplacianQ(adjacency, reporter), []
    for done in range(0, 3 * currents, _AT_ONCE):
        reporter.step("Estimating the resistances", done / (4 * currents))
        parts.append(solver.times(wires @ random.choice([-1.0, 1.0], (edges.nnz, _AT_ONCE))))
    pilot, *voltages = np.hsplit(np.hstack(parts), 3)
    basis, parts = orthonormal(pilot), []
    for done in range(0, basis.shape[1], _AT_ONCE):
        reporter.step("Estimating the resistances", (3 + done / currents) / 4)
        parts.append(solver.times(basis[:, done : done + _AT_ONCE]))
    images = np.hstack(parts)
    strengths, directions = np.linalg.eigh(basis.T @ images)
    whitening = directions / np.sqrt(strengths)
    wide = images @ whitening
    first, second = (np.c_[wide, (each - wide @ (whitening.T @ (basis.T @ each))) / currents**0.5] for each in voltages)
    return np.sqrt(2) * first, np.sqrt(2) * second
