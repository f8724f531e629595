"""`sample`: data seen through one sampler."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.graph import Graph
from gme_core.runtime.errors import InputError, checked_seed
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.given import from_matrix
from gme_core.samplers.inputs import STANDARDIZE
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.spec import format_spec, parse_spec


@dataclass(frozen=True, eq=False)
class View:
    """`operator` is Q, with one row for each of `ids`. `nodes` are their positions in `data`."""

    spec: str
    operator: QOperator
    ids: np.ndarray = field(repr=False)
    marginals: np.ndarray = field(repr=False)
    notes: tuple[str, ...]
    data: Dataset
    nodes: np.ndarray = field(repr=False)
    has_probabilities: bool = field(repr=False)
    geometric: bool = field(repr=False)
    beyond_edges: bool = field(repr=False)
    is_signed: bool = field(repr=False)
    arcs: sparse.csr_array | None = field(repr=False)
    _maker: object = field(repr=False)  # tells apart matrices, and classes, that go by one name
    approximate: bool = field(default=False, repr=False)  # whether its spectra may stop short of exact

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def key(self) -> tuple[object, ...]:
        return self.data.digest, self.spec, self._maker

    @property
    def labels(self) -> pd.DataFrame:
        return self.data.labels.reindex(self.nodes).reset_index(drop=True)

    @property
    def names(self) -> np.ndarray:
        return self.data.names[self.nodes]

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {"marginal": self.marginals})


def default_sampler(data: Dataset) -> str:
    """The paper's starting point for this kind of data."""
    return "edge" if data.kind == "graph" else "pca"


def sample(data: Dataset, sampler: Any = None, *, seed: int = 0, on_step: OnStep = None) -> View:
    """Turn `data` into Q with the sampler that a spec string names, such as "walk:length=3".

    Without one, graphs take `edge`, and points and distances take `pca`. `sampler` may also be a matrix in the order
    of `data.ids`: a joint distribution or a semi-metric. No built-in sampler draws by `seed`.
    """
    if not isinstance(data, Dataset):
        raise InputError(f"sample() cannot take a {type(data).__name__}; pass it through gme.load() first.")
    checked_seed(seed)
    reporter = Reporter(on_step, list(data.notes))
    reporter.step("Building Q")
    if not (sparse.issparse(sampler) or pd.api.types.is_list_like(sampler)):
        chosen, values = parse_spec(default_sampler(data) if sampler is None else sampler, data.kind, reporter)
        if values.get(STANDARDIZE.name):
            reporter.note("Each column was standardized to the same spread.")
        elif STANDARDIZE.name in values and STANDARDIZE.advised(data):
            reporter.note("The columns differ widely in scale, so the widest decides; standardize=true evens them.")
        built, spec, maker = chosen.build(data, values, reporter), format_spec(chosen, values, data.kind), id(chosen)
    else:
        built, spec, maker = from_matrix(data, sampler, reporter), "matrix", uuid4().int
    nodes = np.arange(len(data)) if built.nodes is None else built.nodes
    return View(
        spec=spec,
        operator=built.operator,
        ids=data.ids[nodes],
        marginals=np.full(len(nodes), 1 / len(nodes)) if built.marginals is None else built.marginals,
        notes=tuple(reporter.notes),
        data=data,
        nodes=nodes,
        has_probabilities=built.marginals is not None,
        geometric=built.geometric,
        beyond_edges=built.beyond_edges,
        is_signed=built.is_signed,
        arcs=data.arcs if built.arcs is None and isinstance(data, Graph) and data.directed else built.arcs,
        _maker=maker,
        approximate=built.is_approximate,
    )


def checked_view(view: object, caller: str) -> View:
    if not isinstance(view, View):
        raise InputError(f"{caller}() cannot take a {type(view).__name__}; pass the result of gme.sample().")
    return view
