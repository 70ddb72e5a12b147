"""Bilevel models from practice, as written, against HiGHS on the MILP that strong duality gives by hand.

PRACTICE is a folder with the modules bilevel and families and the script race. Beside its families,
these are known: matching, median, commodities, project and depots.
"""

import argparse
import importlib
import math
import random
import runpy
import sys
from pathlib import Path
from typing import Any

from common import PROGRAM

Pair = tuple[Any, Any]


def matching(b: Any, r: random.Random, side: int, budget: int) -> Pair:
    """The leader removes edges of a graph in which the follower finds the heaviest fractional matching."""
    m = b.Bilevel("matching interdiction")
    f = m.follower()
    edges = sorted({tuple(sorted(r.sample(range(2 * side), 2))) for _ in range(4 * side)})
    y, x = [f.var(f"y{e}") for e in range(len(edges))], [m.leader.binary(f"x{e}") for e in range(len(edges))]
    for e in range(len(edges)):
        f.row(f"open{e}", y[e] + x[e], "<=", 1)
    for node in sorted({n for edge in edges for n in edge}):
        f.row(f"node{node}", b.total(v for v, edge in zip(y, edges, strict=True) if node in edge), "<=", 1)
    weight = b.total(r.randint(1, 50) * v for v in y)
    f.maximize(weight)
    m.leader.minimize(weight)
    m.leader.row("budget", b.total(x), "<=", budget)
    return m, b.dualised(m, 50)


def median(b: Any, r: random.Random, sites: int, budget: int) -> Pair:
    """The leader closes facilities, and each customer goes to the nearest that is left."""
    m = b.Bilevel("r-interdiction median")
    f, cost = m.follower(), []
    places = [(r.randint(0, 100), r.randint(0, 100)) for _ in range(4 * sites)]
    x = [m.leader.binary(f"x{j}") for j in range(sites)]
    for i, town in enumerate(places[sites:]):
        y, people = [f.var(f"y{i}_{j}") for j in range(sites)], r.randint(1, 9)
        f.row(f"served{i}", b.total(y), "=", 1)
        for j in range(sites):
            f.row(f"open{i}_{j}", y[j] + x[j], "<=", 1)
            cost.append(people * round(math.dist(town, places[j]), 1) * y[j])
    f.minimize(b.total(cost))
    m.leader.maximize(b.total(cost))
    m.leader.row("budget", b.total(x), "<=", budget)
    return m, b.dualised(m, 9 * 142)


def commodities(b: Any, r: random.Random, side: int, budget: int) -> Pair:
    """The leader cuts roads that four commodities share."""
    families = importlib.import_module("families")
    m, arcs = b.Bilevel("multicommodity flow interdiction"), families.roads(side)
    f, flows, sent = m.follower(), [], []
    for k in range(4):
        start, end = r.sample(sorted({i for i, _ in arcs}), 2)
        flows.append([f.var(f"y{k}_{a}") for a in range(len(arcs))])
        sent.append(f.var(f"sent{k}"))
        families.conserve(f, f"at{k}_", [*arcs, (end, start)], [*flows[-1], sent[-1]], {})
    half = len(arcs) // 2
    x = [m.leader.binary(f"x{a}") for a in range(half)]
    for a in range(half):
        room = r.randint(10, 60)
        f.row(f"room{a}", b.total(y[a] + y[a + half] for y in flows) + room * x[a], "<=", room)
    f.maximize(b.total(sent))
    m.leader.minimize(b.total(sent))
    m.leader.row("budget", b.total(r.randint(1, 3) * v for v in x), "<=", budget)
    return m, b.dualised(m, 1)


def project(b: Any, r: random.Random, tasks: int, budget: int) -> Pair:
    """The leader delays tasks, and the follower hurries some within its means to end the project early."""
    m = b.Bilevel("project interdiction")
    f = m.follower()
    end, start = f.var("end"), [f.var(f"start{t}") for t in range(tasks)]
    x, hurry = [m.leader.binary(f"x{t}") for t in range(tasks)], [f.var(f"hurry{t}", 0, 3) for t in range(tasks)]
    for t in range(tasks):
        done = start[t] + r.randint(4, 20) + r.randint(1, 12) * x[t] - hurry[t]
        for later in sorted({min(t + r.randint(1, 12), tasks) for _ in range(3)}):
            f.row(f"after{t}_{later}", start[later] if later < tasks else end, ">=", done)
    f.row("means", b.total(r.randint(1, 5) * v for v in hurry), "<=", tasks // 2)
    f.minimize(end)
    m.leader.maximize(end)
    m.leader.row("budget", b.total(r.randint(1, 4) * v for v in x), "<=", budget)
    return m, b.dualised(m, 1)


def depots(b: Any, r: random.Random, sites: int, towns: int) -> Pair:
    """The leader pays for depots and for emissions, and a carrier ships at the least cost to itself."""
    m = b.Bilevel("depots for a carrier with other aims")
    f = m.follower()
    x = [m.leader.binary(f"x{i}") for i in range(sites)]
    y = [[f.var(f"y{i}_{j}") for j in range(towns)] for i in range(sites)]
    need = [r.randint(5, 35) for _ in range(towns)]
    for i in range(sites):
        f.row(f"room{i}", b.total(y[i]), "<=", r.randint(2, 5) * (sum(need) // sites) * x[i])
    for j in range(towns):
        f.row(f"need{j}", b.total(row[j] for row in y), "=", need[j])
    prices = [(r.randint(1, 30), v) for row in y for v in row]
    f.minimize(b.total(price * v for price, v in prices))
    emitted = b.total((price + r.randint(0, 20)) * v for price, v in prices)
    m.leader.minimize(emitted + b.total(r.randint(200, 600) * v for v in x))
    return m, b.dualised(m, 30 * sites)


def by_name(name: str) -> Pair:
    family, *size, _ = name.split("-")
    own = {make.__name__: make for make in (matching, median, commodities, project, depots)}
    if family in own:
        return own[family](importlib.import_module("bilevel"), random.Random(name), *map(int, size))
    model, milp = importlib.import_module("families").by_name(name)
    return model, milp


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("practice", type=Path)
    parser.add_argument("names", nargs="+", help="family-size...-seed")
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    race = runpy.run_path(str(arguments.practice / "race"))["race"]
    race(str(PROGRAM), arguments.names, arguments.time_limit, by_name)


if __name__ == "__main__":
    main()
