"""Sums are kept as they were written and flattened when needed, so that `+` takes constant time."""

import math
import sys
from collections.abc import Iterator
from typing import Any

# A sum within this share of its terms' sizes is rounding residue, as in 0.1 + 0.2 - 0.3.
RESIDUE = 2 * sys.float_info.epsilon

Parts = tuple[Any, ...]  # weight, operand, weight, operand, ...


class Node:
    """A weighted sum of nodes, or else a leaf."""

    __slots__ = ()
    _parts: Parts | None = None


def count_uses(root: Node) -> dict[int, int]:
    uses: dict[int, int] = {}
    pending = [root]
    while pending:
        for operand in (pending.pop()._parts or ())[1::2]:
            if operand._parts is not None:
                key = id(operand)
                uses[key] = seen = uses.get(key, 0) + 1
                if seen == 1:
                    pending.append(operand)
    return uses


def total(weights: list[float]) -> float:
    size = sum(map(abs, weights))
    if not math.isfinite(size):
        return sum(weights)
    value = math.fsum(weights)
    return value if abs(value) > RESIDUE * size else 0.0


def leaves(root: Node) -> Iterator[tuple[float, Any]]:
    """A sum that is used several times is walked once, after its last use: a recurrence stays linear."""
    if root._parts is None:
        yield 1.0, root
        return
    uses = count_uses(root)
    gathered: dict[int, list[float]] = {}
    pending = [(1.0, root)]
    while pending:
        weight, node = pending.pop()
        parts = node._parts or ()
        for at in range(0, len(parts), 2):
            share, operand = weight * parts[at], parts[at + 1]
            if operand._parts is None:
                yield share, operand
            elif (needed := uses[key := id(operand)]) == 1:
                pending.append((share, operand))
            else:
                gathered.setdefault(key, []).append(share)
                if len(gathered[key]) == needed:
                    pending.append((total(gathered.pop(key)), operand))
