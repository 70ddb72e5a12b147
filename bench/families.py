"""Models from practice, each as it is written and as a specialist would reformulate it for another solver."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator
from scipy.sparse.csgraph import dijkstra

import stackel


class Pair(NamedTuple):
    bilevel: stackel.Model
    expert: stackel.Model
    is_milp: bool = True  # or else a bilevel model with a linear objective, for its SOS1 form


def single_level() -> stackel.Model:
    model = stackel.Model()
    model.follower()
    return model


def grid(side: int) -> tuple[Any, Any, Any]:
    """Tails, heads and the incidence matrix of a square of two-way streets."""
    node = np.arange(side * side).reshape(side, side)
    first = np.r_[node[:, :-1].ravel(), node[:-1].ravel()]
    second = np.r_[node[:, 1:].ravel(), node[1:].ravel()]
    tails, heads, nodes = np.r_[first, second], np.r_[second, first], sp.eye(side * side, format="csc")
    return tails, heads, (nodes[:, tails] - nodes[:, heads]).tocsr()


class Interdiction(NamedTuple):
    """The follower maximises profit @ y over y >= 0, rows @ y <= sides, balance @ y = supply and
    blocked @ y <= room * (1 - x[blocker]). No multiplier of the last need exceed `most`."""

    profit: Any
    blocked: Any
    room: Any
    blocker: Any
    most: Any
    price: Any
    budget: float
    rows: Any = None
    sides: Any = None
    balance: Any = None
    supply: Any = None

    def pair(self) -> Pair:
        m, expert = stackel.Model(), single_level()
        x, z = (model.leader.vars("x", len(self.price), binary=True) for model in (m, expert))
        m.leader.add(self.price @ x <= self.budget)
        expert.leader.add(self.price @ z <= self.budget)
        f = m.follower()
        y, w = f.vars("y", len(self.profit), lb=0), expert.leader.vars("w", len(self.room), lb=0)
        f.add(self.blocked @ y <= self.room * (1 - x[self.blocker]))
        covered, value = self.blocked.T @ (w + self.most * z[self.blocker]), self.room @ w
        for matrix, sides, lower in ((self.rows, self.sides, 0), (self.balance, self.supply, None)):
            if matrix is not None:
                f.add(matrix @ y, lb=sides if lower is None else None, ub=sides)
                u = expert.leader.vars(f"u{lower}", len(sides), lb=lower)
                covered, value = covered + matrix.T @ u, value + sides @ u
        f.maximize(self.profit @ y)
        m.leader.minimize(self.profit @ y)
        expert.leader.add(covered >= self.profit)
        expert.leader.minimize(value)
        return Pair(m, expert)


def one_each(count: int) -> tuple[Any, Any, Any]:
    return sp.eye(count), np.ones(count), np.arange(count)


def path(r: Generator, side: int, budget: int) -> Pair:
    """Delays on a shortest path. Each arc has a quick copy that can be blocked, and a slow one."""
    tails, _, incidence = grid(side)
    length, delay = r.integers(1, 11, (2, len(tails)))
    supply = np.r_[1, np.zeros(side * side - 2), -1]
    _, room, blocker = one_each(len(tails))
    quick = sp.eye(len(tails), 2 * len(tails))
    game = Interdiction(-np.r_[length, length + delay], quick, room, blocker, delay, room, budget)
    return game._replace(balance=sp.hstack([incidence, incidence]), supply=supply).pair()


def flow(r: Generator, side: int, budget: int) -> Pair:
    """Cuts in a maximum flow from the top row to the bottom one."""
    tails, _, incidence = grid(side)
    sent, arcs = np.asarray(incidence[:side].sum(axis=0)).ravel(), len(tails)
    game = Interdiction(
        sent, sp.eye(arcs), r.integers(10, 50, arcs), np.arange(arcs), 1, r.integers(1, 4, arcs), budget
    )
    return game._replace(balance=incidence[side:-side], supply=np.zeros(side * (side - 2))).pair()


def knapsack(r: Generator, items: int, rows: int) -> Pair:
    """Removed items of a continuous knapsack."""
    profit, price, *weights = r.integers(1, 101, (2 + rows, items))
    sides = np.sum(weights, axis=1) // 3
    return Interdiction(profit, *one_each(items), profit, price, price.sum() // 4, np.array(weights), sides).pair()


def matching(r: Generator, nodes: int, budget: int) -> Pair:
    """Removed edges of the heaviest fractional matching."""
    ends = np.array([r.choice(nodes, 2, replace=False) for _ in range(2 * nodes)])
    weight, touches = r.integers(1, 51, len(ends)), np.eye(nodes)[ends].sum(axis=1).T
    return Interdiction(
        weight, *one_each(len(ends)), weight, np.ones(len(ends)), budget, touches, np.ones(nodes)
    ).pair()


def median(r: Generator, sites: int, budget: int) -> Pair:
    """Closed facilities, with each of three times as many towns going to the nearest that is left."""
    towns, places = 3 * sites, r.integers(0, 101, (4 * sites, 2))
    cost = (np.linalg.norm(places[sites:, None] - places[:sites], axis=2) * r.integers(1, 10, (towns, 1))).round(1)
    blocked, room, _ = one_each(cost.size)
    most = (cost.max(axis=1, keepdims=True) - cost).ravel()
    game = Interdiction(-cost.ravel(), blocked, room, np.tile(np.arange(sites), towns), most, np.ones(sites), budget)
    return game._replace(balance=sp.kron(sp.eye(towns), np.ones((1, sites))), supply=np.ones(towns)).pair()


def depots(r: Generator, sites: int, towns: int) -> Pair:
    """The leader pays for depots and for emissions, and a carrier ships at the least cost to itself."""
    need, fee, cost = r.integers(5, 36, towns), r.integers(200, 601, sites), r.integers(1, 31, (sites, towns))
    room, emitted = r.integers(2, 6, sites) * (need.sum() // sites), cost + r.integers(0, 21, cost.shape)
    m, expert = stackel.Model(), single_level()
    for model, carrier in ((m, m.follower()), (expert, expert.leader)):
        x, y = model.leader.vars("x", sites, binary=True), carrier.vars("y", cost.shape, lb=0)
        carrier.add([y.sum(axis=1) <= room * x, y.sum(axis=0) == need])
        carrier.minimize((cost * y).sum())
        model.leader.minimize(fee @ x + (emitted * y).sum())
    # Strong duality. A rent pays for a chain of reroutings, and a closed depot's counts for nothing.
    rent, worth = expert.leader.vars("rent", sites, lb=0), expert.leader.vars("worth", towns)
    expert.leader.add(worth - (rent + 30 * sites * (1 - x)).reshape(-1, 1) <= cost)
    expert.leader.add((cost * y).sum() <= need @ worth - room @ rent)
    return Pair(m, expert)


def toll(r: Generator, side: int, trips: int) -> Pair:
    """Tolls without bounds on a fifth of the arcs. The expert's are bounded by each trip's saving."""
    tails, heads, incidence = grid(side)
    cost, tolled = r.integers(2, 21, len(tails)), r.random(len(tails)) < 0.2
    tolled &= (tails % side > 0) | (heads % side > 0)
    tolled &= (abs(tails - heads) > 1) | (tails // side % 2 > 0)  # free streets reach most places
    cost = np.where(tolled, cost // 2, cost)
    least, free = (
        dijkstra(sp.csr_matrix((cost[k], (tails[k], heads[k])), (side**2,) * 2)) for k in (cost > 0, ~tolled)
    )
    pairs = r.permutation(np.argwhere(np.isfinite(free) & (free > least)))[:trips]
    saving = (free - least)[tuple(pairs.T)]
    m, expert = stackel.Model(), single_level()
    t, s = m.leader.vars("t", tolled.sum(), lb=0), expert.leader.vars("t", tolled.sum(), lb=0, ub=saving.max())
    revenues, linear_revenues = [], []
    for k, ((start, end), drivers) in enumerate(zip(pairs, r.integers(1, 10, trips), strict=True)):
        supply, f, e = np.eye(side**2)[start] - np.eye(side**2)[end], m.follower(f"trip{k}"), expert.leader
        y = f.vars(f"y{k}", len(cost), lb=0)
        f.add(incidence @ y == supply)
        f.minimize(cost @ y + t @ y[tolled])
        revenues.append(drivers * (t @ y[tolled]))
        z, used = e.vars(f"y{k}", len(cost), lb=0), e.vars(f"used{k}", len(s), binary=True)
        paid, label = e.vars(f"paid{k}", len(s), lb=0), e.vars(f"label{k}", side**2)
        e.add([incidence @ z == supply, z[tolled] == used, cost @ z + paid.sum() == supply @ label])
        e.add(incidence.T @ label <= cost + sp.eye(len(cost), format="csc")[:, tolled] @ s)
        e.add([paid <= saving[k] * used, paid <= s, s - paid <= saving.max() * (1 - used)])
        linear_revenues.append(drivers * paid.sum())
    m.leader.maximize(stackel.sum(revenues))
    expert.leader.maximize(stackel.sum(linear_revenues))
    return Pair(m, expert)


def offers(r: Generator, rivals: int, hours: int) -> Pair:
    """A producer's offers to a market whose plants ramp slowly, paid at the clearing prices."""
    size, bid = r.integers(20, 80, rivals), r.integers(10, 90, rivals)
    own_size, own_cost = r.integers(40, 100, 3), r.integers(5, 40, 3)
    demand = (size.sum() * (0.6 + 0.1 * np.cumsum(r.uniform(-1, 1, hours))).clip(0.3, 0.9)).round()
    models = stackel.Model(), stackel.Model()
    for m, is_linear in zip(models, (False, True), strict=True):
        offer, f = m.leader.vars("offer", (hours, 3), lb=0, ub=100), m.follower()
        own, other = f.vars("own", (hours, 3), lb=0, ub=own_size), f.vars("other", (hours, rivals), lb=0)
        price = f.add(own.sum(axis=1) + other.sum(axis=1) == demand).dual
        limits = [(other, size), (other[1:] - other[:-1], size // 3), (other[:-1] - other[1:], size // 3)]
        rents = [(f.add(level <= most).dual * most).sum() for level, most in limits]
        f.minimize((offer * own).sum() + (other @ bid).sum())
        revenue = demand @ price + stackel.sum(rents) - (other @ bid).sum() if is_linear else price @ own.sum(axis=1)
        m.leader.maximize(revenue - (own @ own_cost).sum())
    return Pair(*models, is_milp=False)


def tariff(r: Generator, homes: int, hours: int) -> Pair:
    """A retailer's hourly prices with a capped mean, and homes that shift their load."""
    wholesale, bother = r.integers(2, 12, hours), r.integers(0, 8, (homes, hours))
    most = r.integers(1, 5, homes)
    need = most * r.integers(2, hours // 2, homes)
    models = stackel.Model(), stackel.Model()
    for m, is_linear in zip(models, (False, True), strict=True):
        price, f = m.leader.vars("price", hours, lb=0, ub=25), m.follower()
        m.leader.add(price.sum() <= 14 * hours)
        load = f.vars("load", (homes, hours), lb=0)
        bill = need @ f.add(load.sum(axis=1) == need).dual + (most @ f.add(load <= most[:, None]).dual).sum()
        f.minimize(((price + bother) * load).sum())
        revenue = bill - (bother * load).sum() if is_linear else price @ load.sum(axis=0)
        m.leader.maximize(revenue - wholesale @ load.sum(axis=0))
    return Pair(*models, is_milp=False)


FAMILIES: list[Callable[[Generator, int, int], Pair]] = [
    path,
    flow,
    knapsack,
    matching,
    median,
    depots,
    toll,
    offers,
    tariff,
]


def by_name(name: str) -> Pair:
    """family-size-size-seed"""
    family, first, second, seed = name.split("-")
    make = next(make for make in FAMILIES if make.__name__ == family)
    return make(np.random.default_rng(int(seed)), int(first), int(second))
