"""Models that several tests use."""

import subprocess
import sys

import numpy as np
from support import PATIENCE, command, environment

import stackel


def tolls():
    m = stackel.Model("tolls")
    toll = m.leader.var("toll", lb=0)
    f = m.follower("commuter")
    y = f.vars("y", 2, lb=0)
    need = f.add(y[0] + y[1] == 10, name="need")
    f.minimize((2 + toll) * y[0] + 9 * y[1])
    m.leader.maximize(toll * y[0])
    return m, f, toll, y, need


def interdiction(items, rows, seed=1):
    """With 150 items and 25 rows, far beyond what any test waits for."""
    random = np.random.default_rng(seed)
    profit, weight = random.integers(1, 100, items), random.integers(1, 100, (rows, items))
    m = stackel.Model("interdiction")
    x = m.leader.vars("x", items, binary=True)
    m.leader.add(random.integers(1, 100, items) @ x <= 12 * items)
    f = m.follower()
    y = f.vars("y", items, lb=0)
    f.add(weight @ y <= weight.sum(axis=1) // 3)
    f.add(y + x <= 1)
    f.maximize(profit @ y)
    m.leader.minimize(profit @ y)
    return m, x


def run_python(*words, ranks=1, **options):
    words = [*command([], ranks)[:-1], sys.executable, *words]
    options = {"env": environment(ranks), "timeout": PATIENCE, "stdin": subprocess.DEVNULL} | options
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)
