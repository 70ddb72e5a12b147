"""A road operator sets tolls on its motorways. Each group of drivers takes its cheapest route."""

import matplotlib.pyplot as plt

import stackel

PLACES = {"A": (0, 2), "B": (0, 0), "C": (1.5, 1), "D": (3.5, 1), "E": (5, 2), "F": (5, 0), "G": (2.5, 2.6)}
MOTORWAYS = {("C", "D"): 2, ("A", "G"): 3, ("D", "F"): 1}
ROADS = {("A", "C"): 2, ("B", "C"): 2, ("D", "E"): 2, ("G", "E"): 9, ("B", "F"): 14, ("A", "E"): 15, ("E", "F"): 4}
COST = MOTORWAYS | ROADS
TRIPS = {("A", "E"): 30, ("B", "F"): 20, ("A", "F"): 10}

m = stackel.Model("tolls")
toll = m.leader.vars("toll", MOTORWAYS, lb=0)  # no upper bound is needed
revenue, flows = [], []
for (origin, goal), drivers in TRIPS.items():
    group = m.follower(f"{origin}{goal}")
    flow = group.vars(f"flow_{origin}{goal}", COST, lb=0)
    for place in PLACES:
        net = sum(flow[a] for a in COST if a[0] == place) - sum(flow[a] for a in COST if a[1] == place)
        group.add(net == drivers * ((place == origin) - (place == goal)))
    paid = toll @ flow[list(MOTORWAYS)]
    group.minimize(flow @ COST + paid)
    revenue.append(paid)
    flows.append(flow)
m.leader.maximize(sum(revenue))

r = m.solve(quiet=True)
print(r.status, r.objective, r[toll])

axes = plt.figure(figsize=(7, 4), layout="constrained").add_subplot()
for (tail, head), cost in COST.items():
    (x, y), (u, v) = PLACES[tail], PLACES[head]
    traffic = sum(r[flow[tail, head]] for flow in flows)
    tolled = (tail, head) in MOTORWAYS
    colour = "tab:red" if tolled else "tab:gray"
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1 + traffic / 12, "shrinkA": 14, "shrinkB": 14}
    axes.annotate("", (u, v), (x, y), arrowprops=arrow)
    label = f"{cost} + {r[toll[tail, head]]:g}" if tolled else str(cost)
    axes.text((x + u) / 2, (y + v) / 2, label, color=colour, ha="center", va="center", backgroundcolor="white")
for place, (x, y) in PLACES.items():
    axes.text(x, y, place, ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white"})
axes.set(xlim=(-0.3, 5.3), ylim=(-0.3, 2.9), title=f"Cost + toll, and traffic as width: revenue {r.objective:g}")
axes.axis("off")
plt.savefig("toll_setting.png")
