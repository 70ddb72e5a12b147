"""The leader removes items within a budget. The follower then packs the most valuable knapsack of the rest."""

import numpy as np

import stackel

ITEMS = 30
random = np.random.default_rng(1)
value, weight, price = random.integers(1, 100, (3, ITEMS))

m = stackel.Model("knapsack")
removed = m.leader.vars("removed", ITEMS, binary=True)
m.leader.add(price @ removed <= price.sum() // 5)
packer = m.follower("packer")
packed = packer.vars("packed", ITEMS, binary=True)  # an integer follower has no dual to reformulate with
packer.add(weight @ packed <= weight.sum() // 4)
packer.add(packed <= 1 - removed)
packer.maximize(value @ packed)
m.leader.minimize(value @ packed)

r = m.solve(quiet=True)
print(r.status, r.objective)
print("removed", np.flatnonzero(r[removed]))
print("packed ", np.flatnonzero(r[packed]))
