"""An interdictor cuts three arcs, so that the least can flow from the left of a network to its right."""

import matplotlib.pyplot as plt
import numpy as np

import stackel

LAYERS, WIDTH, CUTS = 6, 4, 3
random = np.random.default_rng(3)
nodes = [(layer, row) for layer in range(LAYERS) for row in range(WIDTH)]
arcs = [(a, b) for a in nodes for b in nodes if b[0] == a[0] + 1 and abs(b[1] - a[1]) <= 1 and random.random() < 0.75]
capacity = random.integers(1, 20, len(arcs))
inner = [node for node in nodes if 0 < node[0] < LAYERS - 1]
incidence = np.array([[(head == node) - (tail == node) for tail, head in arcs] for node in inner])
arrives = np.array([head[0] == LAYERS - 1 for _, head in arcs])

m = stackel.Model("interdiction")
cut = m.leader.vars("cut", len(arcs), binary=True)
m.leader.add(cut.sum() <= CUTS)
smuggler = m.follower("smuggler")
flow = smuggler.vars("flow", len(arcs), lb=0)
smuggler.add(incidence @ flow == 0, name="balance")
smuggler.add(flow <= capacity * (1 - cut), name="capacity")
smuggler.maximize(arrives @ flow)
m.leader.minimize(arrives @ flow)

r = m.solve(quiet=True)
print(r.status, r.objective, [arc for arc, is_cut in zip(arcs, r[cut], strict=True) if is_cut])

axes = plt.figure(figsize=(7, 4), layout="constrained").add_subplot()
for arc, most, used, is_cut in zip(arcs, capacity, r[flow], r[cut], strict=True):
    xs, ys = np.transpose(arc)
    axes.plot(xs, ys, color="tab:red" if is_cut else "lightgray", lw=most / 2, zorder=2 * is_cut)
    axes.plot(xs, ys, color="tab:blue", lw=used / 2, zorder=1)
axes.plot(*np.transpose(nodes), "o", color="black", zorder=3)
axes.set_title(f"Capacity (grey), cut arcs (red), and the {r.objective:g} units that still flow (blue)")
axes.axis("off")
plt.savefig("network_interdiction.png")
