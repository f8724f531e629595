"""The class that every sampler extends."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.progress import Job
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.parameters import Parameter

Values = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Sampled:
    """What a sampler builds."""

    operator: QOperator
    marginals: np.ndarray | None = None  # None where Q does not come from probabilities
    nodes: np.ndarray | None = None  # positions in the data, if some nodes are left out
    geometric: bool = False  # whether the embedding keeps a point cloud's shape


class Sampler(ABC):
    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    title: ClassVar[str]
    summary: ClassVar[str]
    formula: ClassVar[str]  # LaTeX
    symbols: ClassVar[str]  # what the formula's letters stand for
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    position: ClassVar[int] = 100  # in lists of samplers

    def parameters_for(self, kind: str) -> list[Parameter]:
        return [parameter for parameter in self.parameters if kind in parameter.kinds]

    @abstractmethod
    def build(self, data: Dataset, values: Values, job: Job) -> Sampled:
        """`values` holds every parameter that applies to this kind of data."""
