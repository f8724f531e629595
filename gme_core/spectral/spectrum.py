"""The eigenvalues beside their noise floor."""

from dataclasses import dataclass

import numpy as np

from gme_core.runtime.phrases import first_few


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """The top eigenvalues of an analysis, and how high chance would lift them.

    Attributes
    ----------
    eigenvalues : ndarray
        Up to 48, largest first. They are balanced wherever Q has probabilities.
    noise_floor : float
        The top eigenvalue of the same sampler on like data without groups, plus a margin for its spread.
    signal : int
        How many of `eigenvalues` stand above the floor.
    is_cut_short : bool
        Whether further eigenvalues do too, so that `signal` means "at least".

    Examples
    --------
    >>> gme.analyze("six_clusters").spectrum.signal, gme.analyze("random_graph").spectrum.signal
    (5, 0)
    """

    eigenvalues: np.ndarray
    noise_floor: float
    is_cut_short: bool = False

    def __repr__(self) -> str:
        values = first_few(self.eigenvalues.tolist(), ".3g")
        return f"<Spectrum {values}; {self._signal_in_words} above the noise floor of {self.noise_floor:.3g}>"

    @property
    def signal(self) -> int:
        return int(np.count_nonzero(self.eigenvalues > self.noise_floor))

    @property
    def _signal_in_words(self) -> str:
        return "at least " * self.is_cut_short + str(self.signal or "none")
