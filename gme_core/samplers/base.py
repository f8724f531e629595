"""The class that every sampler extends."""

from collections.abc import Mapping
from typing import Any, ClassVar

from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.samplers.given import from_matrix
from gme_core.samplers.parameters import Parameter
from gme_core.samplers.sampled import Sampled

Values = Mapping[str, Any]


class Sampler:
    """A way to draw pairs of nodes. A subclass sets `name` and supplies `matrix`; the built-in ones replace `build`.

    Attributes
    ----------
    name : str
        A lower-case word, with which spec strings begin.
    title, summary, formula : str, optional
        What the app shows. The formula is LaTeX.
    parameters : tuple of Parameter, optional
        They become sliders, and keyword arguments of `matrix`.

    Examples
    --------
    >>> class Hops(gme.Sampler):
    ...     name = "hops"
    ...
    ...     def matrix(self, data):
    ...         from scipy.sparse.csgraph import shortest_path
    ...
    ...         return shortest_path(data.adjacency, unweighted=True)
    >>> gme.sample(gme.load("karate"), gme.register(Hops).name).operator.shape
    (34, 34)
    """

    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    title: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    formula: ClassVar[str] = ""  # LaTeX
    symbols: ClassVar[str] = ""  # what the formula's letters stand for
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    position: ClassVar[int] = 100  # in lists of samplers
    contrast: ClassVar[str] = "edge"  # the view beside which it shows what it adds

    def matrix(self, data: Any, **values: Any) -> Any:
        """A joint distribution or a semi-metric, with a row and a column for each of `data.ids`."""
        raise NotImplementedError

    def is_offered_for(self, data: Dataset) -> bool:
        """Whether lists of samplers include it."""
        return True

    def parameters_for(self, kind: str) -> list[Parameter]:
        return [parameter for parameter in self.parameters if kind in parameter.kinds]

    def trials(self, data: Dataset) -> list[tuple[Values, bool]]:
        """The settings that an automatic classification tries, each with whether to balance it."""
        return []

    def build(self, data: Dataset, values: Values, reporter: Reporter) -> Sampled:
        """`values` holds every parameter that applies to this kind of data."""
        return from_matrix(data, self.matrix(data, **values), reporter)
