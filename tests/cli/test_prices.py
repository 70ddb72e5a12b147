"""Followers that answer prices, as a user meets them."""

import json

from support import EXAMPLES, Case, run

TOLLS, MARKET, LASSO = (EXAMPLES / "practice" / f"{n}.blp" for n in ("toll-road", "market-offer", "tuned-regression"))
# Two firms choose outputs under a tax. Each makes (12 - tax) / 3, so the revenue peaks at a tax of 6.
COURNOT = """leader
  var tax >= 0
  maximize tax * (q[1,a] + q[2,a])
follower north
  var q[1,a] >= 0
  maximize (12 - q[1,a] - q[2,a] - tax) * q[1,a] + exp(tax - tax) + 2 q[2,a]
follower "south east"
  var q[2,a] >= 0
  maximize (12 - q[1,a] - q[2,a] - tax) * q[2,a]
"""
SWITCH = (
    "leader\n var on binary\n min flow + 2 on\nfollower\n var flow >= 0\n max flow\n flow <= 8\n cap: on * flow <= 3\n"
)


def model(leader="min x", follower="min y"):
    """The leader's line is line 3, and the follower's line 7."""
    return f"leader\n var x >= 0 <= 4\n {leader}\nfollower\n var y, z >= 0\n need: y + z >= 1\n {follower}\n"


def tariff(homes, hours):
    """Enough for a tree of some hundred nodes."""
    prices = [f"p{t}" for t in range(hours)]
    bills, margins = [], []
    for k in range(homes):
        uses = {t: f"u{k}_{t}" for t in range(k % (hours // 2), k % (hours // 2) + hours // 2)}
        cost = " + ".join(f"(p{t} + {(7 * k + 5 * t * t) % 13}) * {u}" for t, u in uses.items())
        bills.append(f"follower h{k}\n var {', '.join(uses.values())} >= 0 <= {2 + k % 3}\n min {cost}")
        bills.append(f" {' + '.join(uses.values())} = {5 + k % 4}")
        margins += [f"(p{t} - {5 + 11 * t % 23}) * {u}" for t, u in uses.items()]
    leader = f"leader\n var {', '.join(prices)} >= 5 <= 40\n max {' + '.join(margins)}"
    return "\n".join([leader, f" {' + '.join(prices)} <= {22 * hours}", *bills, ""])


class Prices(Case):
    def test_a_game_reports_each_follower(self):
        path = self.write("cournot.blp", COURNOT)
        result = self.solve(path)
        self.assert_optimum(result, 24)
        self.assertEqual(list(result["lower_level_decisions"]), ["q[1,a]", "q[2,a]"])
        self.assert_near(result["follower_objectives"]["north"], 9, 1e-2)
        self.assert_near(result["follower_objectives"]["south east"], 4, 1e-2)
        self.assert_near(result["follower_objective"], sum(result["follower_objectives"].values()))
        self.assertIn("followers 2, with 2 variables", self.succeed("solve", path).stdout)

    def test_a_game_without_an_equilibrium(self):
        chase = "leader\n min 0\nfollower a\n var u\n min (u - v)^2\nfollower b\n var v\n min (v - u - 1)^2\n"
        self.assertEqual(self.solve(self.write("chase.blp", chase))["status"], "infeasible")

    def test_a_follower_needs_no_objective(self):
        self.assert_optimum(self.solve(self.write("m.blp", model("max x - y - z", ""))), 3)

    def test_verify_checks_the_multipliers_that_are_paid(self):
        path = self.write("m.blp", model("max dual(need)", "min 2 y + 9 z\n y <= 1"))
        result = self.solve(path)
        self.assert_optimum(result, 9)
        self.assertEqual(list(result["upper_level_decisions"]), ["x"])
        for price, code in ((9, 0), (2, 0), (5, 0), (9.01, 1), (1.99, 1), (-1, 1)):
            result["follower_duals"]["need"] = result["objective_value"] = price
            done = run("verify", path, self.write("r.json", json.dumps(result)), "--exact")
            self.assertEqual(done.returncode, code, done.stdout)

    def test_verify_catches_a_response_that_is_not_optimal(self):
        for path, name in ((TOLLS, "bridge_toll"), (LASSO, "penalty")):
            result = self.solve(path)
            self.assert_verified(path, result, "--exact")
            result["upper_level_decisions"][name] += 0.01
            done = run("verify", path, self.write("r.json", json.dumps(result)))
            self.assertEqual(done.returncode, 1)
            self.assertIn("not bilevel feasible", done.stdout)

    def test_a_price_that_nothing_limits_is_unbounded(self):
        path = self.write("m.blp", "leader\n var p >= 0\n max p * y\nfollower\n var y >= 1 <= 2\n min p * y\n")
        result = self.solve(path)
        self.assertEqual(result["status"], "unbounded")
        self.assert_verified(path, result)

    def test_a_switch_with_an_implied_bound(self):
        result = self.solve(self.write("switch.blp", SWITCH))
        self.assert_optimum(result, 5)
        self.assertEqual(result["follower_duals"], {"row1": 0, "cap": 1})

    def test_a_product_whose_optimum_is_not_isolated(self):
        for cost in ("y", "x * y"):
            text = f"leader\n var x >= 0 <= 6e6\n var w >= 0 <= 5\n min x * w\nfollower\n var y >= 0\n min {cost}\n"
            self.assert_optimum(self.solve(self.write("m.blp", text), "--node-limit", 100), 0)

    def test_refusals_name_the_term_and_the_reason(self):
        for text, line, *fragments in [
            (model(follower="min y^2 + 3 y * z + z^2"), 7, "y * z", "convex"),
            (model(follower="min x * y^2"), 7, "neither linear nor quadratic"),
            (model(follower="sqrt(y^2 + z^2) <= x"), 7, "'y'", "conic"),
            (model(follower="y^2 + z^2 <= 4"), 7, "y * y", "binary of the leader"),
            (model("var b binary\n min x", "b * y <= 2"), 8, "'y' has both bounds"),
            (model(follower="min dual(need) * y"), 7, "only in the leader's"),
            (model(follower="y <= dual(need)"), 7, "only in the leader's"),
            (model("min dual(nead)"), 3, "did you mean 'need'"),
            (model("min dual(own)\n own: x <= 1"), 3, "a row of the leader"),
            (model("min dual(need)", "var k integer >= 0 <= 1"), 3, "continuous followers"),
            (model("min exp(x)", "min x * y"), 3, "neither linear nor quadratic"),
            (model("x * y <= 1\n min x", "min x * y"), 3, "leader's row 'row1' is not linear"),
            (COURNOT + "follower north\n", 10, "already began on line 4"),
        ]:
            with self.subTest(text):
                self.assert_refused(["solve", self.write("m.blp", text)], f"m.blp:{line}: ", *fragments)

    def test_published_methods_name_bnb(self):
        for method in ("slcp", "eslp", "benders"):
            self.assert_refused(["solve", MARKET, "--method", method], "--method bnb")

    def test_convert(self):
        for path in (TOLLS, MARKET, LASSO, self.write("cournot.blp", COURNOT), self.write("switch.blp", SWITCH)):
            copy = self.folder / "copy.blp"
            self.succeed("convert", path, copy)
            before, after = self.solve(path), self.solve(copy)
            self.assert_optimum(after, before["objective_value"])
            for name, value in before["follower_objectives"].items():
                self.assert_near(after["follower_objectives"][name], value, 1e-2)
            self.assert_refused(["convert", path, self.folder / "m.mps"], "cannot hold", ".blp")
        self.succeed("convert", MARKET, self.folder / "m.lp", "--kkt")
        rows = " ".join((self.folder / "m.lp").read_text().split())
        self.assertIn("stationary_own: - 1 offer + 1 dual_demand + 1 dual_lb_own - 1 dual_ub_own = 0", rows)
        self.assertIn("price_of_demand: - 1 dual(demand) + 1 dual_demand = 0", rows)

    def test_a_checkpoint_resumes_on_three_ranks(self):
        path, checkpoint = self.write("tariff.blp", tariff(9, 14)), self.folder / "state"
        whole = self.solve(path)
        stopped = self.solve(path, "--node-limit", whole["nodes"] // 3, "--checkpoint", checkpoint)
        self.assertEqual(stopped["stopped_by"], "nodes")
        self.assert_optimum(self.solve(path, "--resume", checkpoint, ranks=3), whole["objective_value"])

    def test_a_sweep(self):
        rows = self.folder / "rows.jsonl"
        self.succeed("sweep", TOLLS, MARKET, "--output", rows)
        values = sorted(json.loads(line)["objective_value"] for line in rows.read_text().splitlines())
        self.assertEqual([round(value) for value in values], [1260, 1400])
