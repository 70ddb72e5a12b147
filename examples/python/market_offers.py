"""A producer chooses its offer prices for each hour. The market takes the cheapest offers, and pays all of them
the clearing price, which is the dual of its balance row."""

import numpy as np

import stackel

DEMAND = np.array([70, 110, 150, 190, 160, 95])  # MW, by hour
OWN_SIZE, OWN_COST = np.array([50, 40]), np.array([12, 28])  # by plant
RIVAL_SIZE, RIVAL_OFFER = np.array([60, 50, 40, 60]), np.array([15, 30, 45, 80])
hours = len(DEMAND)

m = stackel.Model("offers")
offer = m.leader.vars("offer", (hours, len(OWN_SIZE)), lb=0, ub=100)
market = m.follower("market")
own = market.vars("own", offer.shape, lb=0, ub=OWN_SIZE)
rival = market.vars("rival", (hours, len(RIVAL_SIZE)), lb=0, ub=RIVAL_SIZE)
balance = market.add(own.sum(axis=1) + rival.sum(axis=1) == DEMAND, name="balance")
market.minimize((offer * own).sum() + (rival @ RIVAL_OFFER).sum())
price = balance.dual
m.leader.maximize(price @ own.sum(axis=1) - (own @ OWN_COST).sum())

r = m.solve(quiet=True)
print(r.status, r.objective)
print("price ", r[price])
print("output", r[own.sum(axis=1)])
