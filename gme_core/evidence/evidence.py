"""What a comparison with chance supports: the result type that graphs and clouds share."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Evidence:
    """`starts` are the supported groupings, coarse to fine, and `best` is the position of the best supported.

    `unfolded` is the position of the one that fast unfolding found, where the eigenvalues could not tell K.
    `is_sharp` says that the best stands out from the next finer grouping, and so fixes the dimension.
    `is_strong` says that the groups pass the test with room to spare.
    """

    starts: tuple[np.ndarray, ...] = ()
    best: int = 0
    is_sharp: bool = False
    is_strong: bool = False
    unfolded: int | None = None
    key: tuple[object, ...] = ()

    @property
    def counts(self) -> list[int]:
        return [int(groups.max()) + 1 for groups in self.starts]


def thinned(counts: list[int]) -> list[int]:
    """`counts` come most wanted first. One that is within a third of an earlier one is no level of its own."""
    kept: list[int] = []
    for count in counts:
        if all(max(count, other) > 1.34 * min(count, other) for other in kept):
            kept.append(count)
    return sorted(kept)
