"""An attacker opens two lines of a made-up power grid. The operator then sheds the least load that DC flow allows."""

import matplotlib.pyplot as plt
import numpy as np

import stackel

PLACES = np.array([(0, 1), (1, 2), (1, 0), (2, 1), (3, 2), (3, 0), (4, 1), (5, 2), (5, 0)])
SUPPLY = np.array([260, 0, 0, 0, 0, 90, 0, 110, 0])
LOAD = np.array([0, 50, 40, 70, 60, 0, 80, 0, 60])
LINES = np.array([(0, 1), (0, 2), (0, 3), (1, 3), (2, 3), (1, 4), (2, 5), (3, 4), (3, 5), (4, 6), (5, 6), (4, 7)])
LINES = np.vstack([LINES, [(5, 8), (6, 7), (6, 8)]])
LIMIT = np.array([100, 100, 120, 60, 60, 70, 70, 70, 70, 60, 60, 80, 70, 80, 50])
SUSCEPTANCE = 500  # MW for each radian
buses = len(PLACES)
incidence = np.eye(buses)[LINES[:, 0]] - np.eye(buses)[LINES[:, 1]]

m = stackel.Model("grid")
closed = m.leader.vars("closed", len(LINES), binary=True)
m.leader.add((1 - closed).sum() <= 2)
operator = m.follower("operator")
made = operator.vars("made", buses, lb=0, ub=SUPPLY)
shed = operator.vars("shed", buses, lb=0, ub=LOAD)
angle = operator.vars("angle", buses, lb=-1, ub=1)
flow = operator.vars("flow", len(LINES), lb=-LIMIT, ub=LIMIT)
operator.add(flow == SUSCEPTANCE * closed * (incidence @ angle), name="ohm")  # a product, so no big-M
operator.add(made + shed - LOAD == incidence.T @ flow, name="balance")
operator.minimize(shed.sum())
m.leader.maximize(shed.sum())

r = m.solve(quiet=True)
print(r.status, r.objective, LINES[r[closed] == 0].tolist())

axes = plt.figure(figsize=(7, 4), layout="constrained").add_subplot()
for line, power, is_closed in zip(LINES, r[flow], r[closed], strict=True):
    style = ("tab:blue", "-", 0.5 + abs(power) / 20) if is_closed else ("tab:red", ":", 3)
    axes.plot(*PLACES[line].T, color=style[0], linestyle=style[1], lw=style[2])
for (x, y), supply, load, lost in zip(PLACES, r[made], LOAD, r[shed], strict=True):
    label = f"{load - lost:.0f} of {load}" if load else f"makes {supply:.0f}"
    colour = "mistyrose" if lost > 0.5 else "white" if load else "honeydew"
    axes.text(x, y, label, ha="center", va="center", bbox={"boxstyle": "round", "fc": colour})
axes.set_title(f"Opening the dotted lines sheds {r.objective:.0f} MW")
axes.margins(0.08)
axes.axis("off")
plt.savefig("grid_attack.png")
