"""The eigenvalues beside their noise floor."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gme_core.runtime.phrases import first_few

_SIGNAL, _NOISE = "#0077BB", "#A9B0BA"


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

    def plot(self, ax: Any = None) -> Any:
        """Draw the eigenvalues as bars over their noise floor, with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default it is a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> gme.analyze("six_clusters").spectrum.plot().figure.savefig("spectrum.pdf")
        """
        from matplotlib import pyplot, ticker

        axes = pyplot.figure(figsize=(5, 2.8), layout="constrained").add_subplot() if ax is None else ax
        ranks = np.arange(1, len(self.eigenvalues) + 1)
        axes.axhspan(0, self.noise_floor, color=_NOISE, alpha=0.2, linewidth=0)
        axes.bar(ranks, self.eigenvalues, color=np.where(ranks <= self.signal, _SIGNAL, _NOISE))
        floor = axes.axhline(
            self.noise_floor, color="#444444", linewidth=1, label=f"noise floor {self.noise_floor:.3g}"
        )
        axes.legend(handles=[floor], loc="lower right", bbox_to_anchor=(1, 0.93), frameon=False)
        axes.set(xlabel="rank", ylabel="eigenvalue", xlim=(0.3, len(ranks) + 0.7))
        axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        axes.spines[["top", "right"]].set_visible(False)
        return axes

    @property
    def signal(self) -> int:
        return int(np.count_nonzero(self.eigenvalues > self.noise_floor))

    @property
    def _signal_in_words(self) -> str:
        return f"at least {self.signal}" if self.is_cut_short else str(self.signal or "none")
