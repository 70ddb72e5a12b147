#!/usr/bin/env python3
"""The time to build large models in Python and hand them to the library. Needs the package stackel."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse

import stackel

PER_ROW = 10


def from_matrix(follower: stackel.Player, y: stackel.Variables, matrix: Any) -> None:
    follower.add(matrix @ y <= 1)


def from_short_sums(follower: stackel.Player, y: stackel.Variables, matrix: Any) -> None:
    for columns, values in zip(matrix.indices.reshape(-1, PER_ROW), matrix.data.reshape(-1, PER_ROW), strict=True):
        follower.add(sum(a * y[j] for j, a in zip(columns.tolist(), values.tolist(), strict=True)) <= 1)


def from_one_sum(follower: stackel.Player, y: stackel.Variables, matrix: Any) -> None:
    follower.add(sum(a * y[j] for j, a in zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True)) <= 1)


def seconds_for(way: Callable[[stackel.Player, stackel.Variables, Any], None], nonzeros: int) -> float:
    random, size = np.random.default_rng(1), nonzeros // PER_ROW
    entries = random.random(nonzeros), random.integers(size, size=nonzeros), np.arange(0, nonzeros + 1, PER_ROW)
    matrix = scipy.sparse.csr_matrix(entries, shape=(size, size))
    start = time.perf_counter()
    model = stackel.Model()
    follower = model.follower()
    y = follower.vars("y", size, lb=0)
    way(follower, y, matrix)
    follower.maximize(y.sum())
    model.leader.minimize(y[0])
    model._build(None)  # what a solve does first
    return time.perf_counter() - start


def main() -> None:
    print("| From | 250,000 nonzeros, s | 1,000,000, s | Ratio |\n|---|---|---|---|")
    ways = {"a SciPy matrix": from_matrix, "a `sum` for each row": from_short_sums, "one `sum`": from_one_sum}
    for name, way in ways.items():
        small, large = seconds_for(way, 250_000), seconds_for(way, 1_000_000)
        print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()
