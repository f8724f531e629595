"""Double-edge swaps, compiled: a–b and c–d become a–d and c–b, unless that makes a loop or repeats an edge."""

import numba
import numpy as np

_MAX_PASSES = 30
_MOVES_AN_EDGE = 4  # a pass tries each edge twice, and a sparse graph needs two


@numba.njit(cache=True, nogil=True)
def exchange_ends(ends: np.ndarray, starts: np.ndarray, size: int, random: np.random.Generator) -> None:
    """Shuffles `ends` in place, within each stretch of `starts`. Edges of the first stretch may also turn round."""
    table = np.full(1 << int(np.log2(3 * len(ends) + 2) + 1), -1, np.int64)
    for edge in range(len(ends)):
        key = _key(ends[edge, 0], ends[edge, 1], size)
        table[_slot(table, key)] = key
    for kind in range(len(starts) - 1):
        low, high, moves = starts[kind], starts[kind + 1], 0
        # In a dense graph it is the missing edges that must move.
        movable = min(high - low, size * (size - 1) // 2 - len(ends))
        for _ in range(_MAX_PASSES):
            for edge in range(low, high):
                other = low + int(random.random() * (high - low))
                a, b, c, d = ends[edge, 0], ends[edge, 1], ends[other, 0], ends[other, 1]
                if kind == 0 and random.random() < 0.5:
                    c, d = d, c
                one, two = _key(a, d, size), _key(c, b, size)
                if a == d or c == b or table[_slot(table, one)] >= 0 or table[_slot(table, two)] >= 0:
                    continue
                _remove(table, _key(a, b, size))
                _remove(table, _key(c, d, size))
                table[_slot(table, one)] = one
                table[_slot(table, two)] = two
                ends[edge, 1], ends[other, 0], ends[other, 1] = d, c, b
                moves += 2
            if moves >= 0.95 * _MOVES_AN_EDGE * movable:
                break


@numba.njit(cache=True, nogil=True, inline="always")
def _key(first: int, second: int, size: int) -> int:
    return int(np.int64(min(first, second)) * size + max(first, second))


@numba.njit(cache=True, nogil=True, inline="always")
def _home(table: np.ndarray, key: int) -> int:
    return ((key * 0x2545F4914F6CDD1D) >> 32) & (len(table) - 1)


@numba.njit(cache=True, nogil=True, inline="always")
def _slot(table: np.ndarray, key: int) -> int:
    """Where `key` is, or the empty place where it would go. numba's own set is several times slower."""
    slot = _home(table, key)
    while table[slot] >= 0 and table[slot] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@numba.njit(cache=True, nogil=True)
def _remove(table: np.ndarray, key: int) -> None:
    """Later keys move up into the hole, so that every key can still be reached from its home."""
    hole = slot = _slot(table, key)
    while True:
        slot = (slot + 1) & (len(table) - 1)
        if table[slot] < 0:
            break
        if (slot - _home(table, table[slot])) & (len(table) - 1) >= (slot - hole) & (len(table) - 1):
            table[hole], hole = table[slot], slot
    table[hole] = -1
