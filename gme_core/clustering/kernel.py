"""One softmax iteration, compiled. Nodes are updated in turn, each seeing all earlier updates."""

import numba
import numpy as np

_FAST = {"reassoc", "contract", "nsz"}


@numba.njit(cache=True, nogil=True, fastmath=_FAST)
def iteration(
    first: int,
    outside: np.ndarray,
    block: np.ndarray,
    pairs: tuple[np.ndarray, np.ndarray, np.ndarray],
    factor: tuple[np.ndarray, np.ndarray, np.ndarray],
    signs: np.ndarray,
    totals: np.ndarray,
    diagonal: np.ndarray,
    rates: np.ndarray,
    logs: np.ndarray,
    memberships: np.ndarray,
) -> tuple[float, int]:
    """Update the nodes from `first` on, one for each row of `outside`.

    `pairs` and `factor` are CSR triples, and `totals` is the running sum factorᵀ·H. A dense Q comes in
    blocks of rows instead: `outside` is their product with H as it was, and `block` their own square
    of Q, which carries each update on to the rest of the block.

    Returns the rise of the objective, and how many nodes are still pulled away from their cluster.
    """
    pair_starts, pair_nodes, pair_values = pairs
    factor_starts, factor_columns, factor_values = factor
    count = memberships.shape[1]
    affinity = np.empty(count)
    change = np.empty(count)
    rise, unsettled = 0.0, 0
    for offset in range(len(outside)):
        node = first + offset
        own, own_logs = memberships[node], logs[node]
        for k in range(count):
            affinity[k] = outside[offset, k] - diagonal[node] * own[k]
        for entry in range(pair_starts[node], pair_starts[node + 1]):
            value, other = pair_values[entry], pair_nodes[entry]
            for k in range(count):
                affinity[k] += value * memberships[other, k]
        for entry in range(factor_starts[node], factor_starts[node + 1]):
            column = factor_columns[entry]
            value = factor_values[entry] * signs[column]
            for k in range(count):
                affinity[k] += value * totals[column, k]

        before = own_logs.argmax()
        for k in range(count):
            own_logs[k] += rates[node] * affinity[k]
        after = own_logs.argmax()
        top, mass = own_logs[after], 0.0
        for k in range(count):
            own_logs[k] -= top
            # Shares below e⁻⁶⁰ change no sum, and would slow the processor down as subnormals.
            change[k] = np.exp(own_logs[k]) if own_logs[k] > -60 else 0.0
            mass += change[k]
        for k in range(count):
            share = change[k] / mass
            change[k] = share - own[k]
            own[k] = share
            rise += 2 * (affinity[k] - affinity[after]) * change[k]
        if before != after or rates[node] * (affinity.max() - affinity[after]) > 0.5:
            unsettled += 1

        for entry in range(factor_starts[node], factor_starts[node + 1]):
            value, column = factor_values[entry], factor_columns[entry]
            for k in range(count):
                totals[column, k] += value * change[k]
        for later in range(offset + 1, len(block)):
            for k in range(count):
                outside[later, k] += block[offset, later] * change[k]
    return rise, unsettled
