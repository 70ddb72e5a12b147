"""Followers with integer variables, as a user meets them."""

import json
import random
import signal
import time

from support import PATIENCE, Case, run, wait_until

MOORE_BARD = """leader
 var x integer >= 0 <= 10
 min -x - 10 y
follower
 var y integer >= 0 <= 5
 min y
 -25 x + 20 y <= 30
 x + 2 y <= 10
 2 x - y <= 15
 2 x + 10 y >= 15
"""

# A knapsack of 4, from which the leader may bar one of three items.
COMPACT_MPS = """NAME knapsack
ROWS
 N profit
 L room
COLUMNS
 M1 'MARKER' 'INTORG'
 a profit -4 room 4
 b profit -3 room 3
 c profit -3 room 2
 M2 'MARKER' 'INTEND'
RHS
 RHS room 4
BOUNDS
 UP B a 1
 UP B b 1
 UP B c 1
ENDATA
"""
COMPACT_AUX = "N 3,M 4,LC 3,LC 4,LC 5,LR 1,LR 2,LR 3,LR 4,LO -4,LO -3,LO -3,OS 1,IC 2,IC 1,IC 1,IB 2,".replace(
    ",", "\n"
)


def market_split():
    """The follower's MILP is far beyond what any test waits for."""
    draw, items = random.Random(1), [f"y{j}" for j in range(60)]
    rows = [[draw.randrange(100) for _ in items] for _ in range(7)]
    lines = ["leader", " var x binary", " min x - s0", "follower", f" var {', '.join(items)} binary"]
    lines += [f" var s{i}, t{i} >= 0" for i in range(len(rows))]
    lines += [" min " + " + ".join(f"s{i} + t{i}" for i in range(len(rows)))]
    for i, row in enumerate(rows):
        terms = " + ".join(f"{weight} {item}" for weight, item in zip(row, items, strict=True))
        lines += [f" {terms} + s{i} - t{i} + x = {sum(row) // 2}"]
    return "\n".join(lines) + "\n"


class IntegerFollowers(Case):
    def test_solve_and_verify(self):
        model = self.write("m.blp", MOORE_BARD)
        result = self.solve(model)
        self.assert_optimum(result, -22)
        self.assertEqual((result["formulation"], set(result["follower_duals"].values())), ("integer", {0}))
        self.assert_verified(model, result)
        self.assert_optimum(self.solve(model, "--relax", "follower"), -18)
        high_point = result | {"objective_value": -42, "lower_level_decisions": {"y": 4}}
        done = run("verify", model, self.write("wrong.json", json.dumps(high_point)))
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, "Follower's regret +2")

    def test_interdiction_is_recognised_in_either_form(self):
        self.write("k.aux", COMPACT_AUX)
        compact, written = self.write("k.mps", COMPACT_MPS), self.folder / "k.blp"
        self.succeed("convert", compact, written)
        for model in (compact, written):
            result = self.solve(model)
            self.assert_optimum(result, 3)
            self.assertEqual(result["formulation"], "down-closed")
            self.assert_optimum(self.solve(model, "--formulation", "integer"), 3)

    def test_refusals_name_their_cause(self):
        seen = self.write("seen.blp", MOORE_BARD.replace("x integer", "x"))
        self.assert_refused(["solve", seen], "seen.blp:7:", "'x' is continuous", "--relax follower")
        priced = self.write("priced.blp", MOORE_BARD.replace("min y", "min x * y"))
        self.assert_refused(["solve", priced], "not linear in 'y'")
        game = self.write("game.blp", MOORE_BARD + "follower other\n var z binary\n max z\n z <= y\n")
        game.write_text(game.read_text().replace("follower\n", "follower first\n"))
        self.assert_refused(["solve", game], "'y' of another follower")
        model = self.write("m.blp", MOORE_BARD)
        self.assert_refused(["solve", model, "--formulation", "kkt"], "needs continuous followers")
        self.assert_refused(["solve", model, "--formulation", "down-closed"], "does not fit")
        self.assert_refused(["solve", model, "--method", "benders"], "--method bnb")
        self.assert_refused(["solve", model, "--relax", "all", "--formulation", "integer"], "has none")

    def test_ranks_and_checkpoints(self):
        for family, size in (("integer", "5,15,20"), ("knapsack-interdiction", "35,35,10")):
            with self.subTest(family):
                model, saved = self.generate(family, size), self.folder / f"{family}.checkpoint"
                whole = self.solve(model)
                self.assertEqual(whole["status"], "optimal")
                part = self.solve(model, "--node-limit", 40, "--checkpoint", saved)
                self.assertEqual(part["stopped_by"], "nodes")
                self.assert_optimum(self.solve(model, "--resume", saved, ranks=3), whole["objective_value"])

    def test_sweep(self):
        rows = self.folder / "rows.jsonl"
        self.succeed("sweep", "--family", "integer", "--size", "4,4,5", "--seeds", "1-4", "--output", rows)
        self.assertEqual([json.loads(line)["status"] for line in rows.read_text().splitlines()], ["optimal"] * 4)

    def test_a_limit_inside_the_follower_proves_nothing(self):
        started = time.monotonic()
        result = self.solve(self.write("m.blp", market_split()), "--time-limit", 0.3)
        self.assertEqual((result["status"], result["stopped_by"]), ("open", "time"))
        self.assertLess(time.monotonic() - started, 20)

    def test_a_signal_inside_the_follower(self):
        model, output = self.write("m.blp", market_split()), self.folder / "result.json"
        process = self.start("solve", model, "--json", output)
        wait_until(lambda: "Method" in process.stdout.readline())
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=PATIENCE)
        result = json.loads(output.read_text())
        self.assertEqual((result["status"], result["stopped_by"]), ("open", "signal"))
