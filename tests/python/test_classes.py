"""Each class of problem, built in Python, against the same one in a file."""

import copy
import pickle

import numpy as np
from models import tolls
from support import DATA, EXAMPLES, Case

import stackel


class Classes(Case):
    def assert_same(self, model, text):
        """As built, as written and read again, and as the command solves the text."""
        expected = self.solve(self.write("text.blp", text))
        model.write(self.folder / "written.blp")
        for problem in (model, stackel.read(self.folder / "written.blp")):
            result = problem.solve(quiet=True)
            self.assertEqual(result.status, expected["status"])
            self.assert_near(result.objective, expected["objective_value"])
            self.assert_verified(self.folder / "written.blp", result.to_dict())

    def test_tolls_by_variable_name_and_dict(self):
        m, _, toll, y, need = tolls()
        r = m.solve(time_limit=10, quiet=True)
        self.assertEqual((r.status, r.objective, r[toll], list(r[y]), r[need.dual]), ("optimal", 70, 7, [10, 0], 9))
        self.assert_near(r.bound, 70)
        self.assertEqual(dict(r), {"toll": 7, "y[0]": 10, "y[1]": 0})
        self.assertEqual((r["toll"], list(r["y"]), r["dual(need)"], r[toll * y[0] + 1]), (7, [10, 0], 9, 71))
        self.assertEqual((r.to_dict()["name"], r.follower_objectives), ("tolls", {"commuter": 90}))
        self.assertEqual({toll: 1, y[0]: 2}[y[0]], 2)
        self.assertEqual(repr((2 + toll) * y[0] - y[1] + need.dual).count("dual(need)"), 1)

    def test_a_model_may_change_and_be_copied(self):
        m, f, toll, y, need = tolls()
        first = m.solve(quiet=True)
        toll.ub = 5
        self.assertEqual(m.solve(quiet=True).objective, 50)
        y.ub = [4, None]
        m.leader.maximize(toll * y[0] + need.dual)
        for model in (m, copy.deepcopy(m), pickle.loads(pickle.dumps(m))):
            self.assertEqual(model.solve(quiet=True).objective, 29)
        self.assertEqual(first[toll], 7)

    def test_a_game_of_quadratic_followers(self):
        m = stackel.Model()
        tax = m.leader.var("tax", lb=0, ub=10)
        firms = [m.follower(name) for name in "ab"]
        q = [firm.var(f"q{firm.name}", lb=0) for firm in firms]
        for firm, own in zip(firms, q, strict=True):
            firm.maximize((12 - sum(q) - tax) * own)
        m.leader.maximize(tax * sum(q))
        self.assert_same(
            m,
            "leader\nvar tax >= 0 <= 10\nmax tax * (qa + qb)\n"
            + "".join(f"follower {n}\nvar q{n} >= 0\nmax (12 - qa - qb - tax) * q{n}\n" for n in "ab"),
        )
        self.assert_near(m.solve(quiet=True).objective, 24)

    def test_least_squares_with_a_singular_hessian(self):
        data, target = np.array([[0.1, 0.7, 0.3], [0.2, 0.9, 1.1]]), np.array([1, 0.3])
        m = stackel.Model()
        price, f = m.leader.var("price", lb=0, ub=1), m.follower()
        w = f.vars("w", 3, lb=0, ub=5)
        f.minimize(((data @ w - target) ** 2).sum() + price * w.sum())
        m.leader.minimize((w[1] - 0.5) ** 2)
        self.assert_near(m.solve(quiet=True).objective, 0)

    def test_an_integer_follower_and_its_relaxation(self):
        m = stackel.Model()
        x, f = m.leader.var("x", lb=0, ub=10, integer=True), m.follower()
        y = f.var("y", lb=0, ub=5, integer=True)
        f.add([-25 * x + 20 * y <= 30, x + 2 * y <= 10, 2 * x - y <= 15, 2 * x + 10 * y >= 15])
        f.minimize(y)
        m.leader.minimize(-x - 10 * y)
        m.write(self.folder / "moore.mps")
        for problem in (m, stackel.read(self.folder / "moore.aux")):
            relaxed = problem.solve(quiet=True, relax="follower")
            self.assertEqual((relaxed.objective, relaxed.to_dict()["relaxed"]), (-18, "follower"))
            self.assertEqual(problem.solve(quiet=True).objective, -22)

    def test_a_general_nonlinear_leader(self):
        m = stackel.Model()
        x, f = m.leader.var("x", lb=0.5, ub=3), m.follower()
        y = f.var("y")
        f.add(y - 2 * x, lb=-1, ub=4)
        f.minimize(y)
        m.leader.add(stackel.sqrt(x) * y <= 4)
        m.leader.minimize(stackel.exp(-x) + stackel.log(x) / 9 + stackel.sin(y) / x + stackel.cos(x) + abs(y - 1))
        self.assert_same(
            m,
            "leader\nvar x >= 0.5 <= 3\nmin exp(-x) + log(x) / 9 + sin(y) / x + cos(x) + abs(y - 1)\n"
            "sqrt(x) * y <= 4\nfollower\nvar y\nmin y\n-1 <= y - 2 x <= 4\n",
        )

    def test_a_small_budget_of_switches_costs_no_more_than_its_choices(self):
        ring = np.eye(12) - np.roll(np.eye(12), 1, axis=1)
        lines = np.vstack([ring, (ring + np.roll(ring, 1, axis=1))[::2]])
        m = stackel.Model()
        closed, f = m.leader.vars("closed", 18, binary=True), m.follower()
        m.leader.add(closed.sum() >= 16)
        angle, shed = f.vars("angle", 12, lb=-1, ub=1), f.vars("shed", 12, lb=0, ub=np.arange(12))
        made = f.vars("made", 12, lb=0, ub=[70] + [0] * 11)
        flow = f.vars("flow", 18, lb=-20, ub=20)
        f.add([flow == 300 * closed * (lines @ angle), made + shed - np.arange(12) == lines.T @ flow])
        f.minimize(shed.sum())
        m.leader.maximize(shed.sum())
        best = m.solve(quiet=True, node_limit=1 + 18 + 18 * 17 // 2)
        self.assertEqual(best.status, "optimal")
        self.assertEqual(m.solve(quiet=True, debug_optimum=best).status, "optimal")
        tried = []
        for pair in zip(*np.triu_indices(18), strict=True):
            closed.lb = closed.ub = ~np.isin(np.arange(18), pair)
            tried.append(m.solve(quiet=True).objective)
        self.assert_near(best.objective, max(tried))

    def test_statuses_without_a_point(self):
        for name, status in (("coupling-infeasible", "infeasible"), ("unbounded", "unbounded")):
            result = stackel.read(EXAMPLES / "corners" / f"{name}.blp").solve(quiet=True)
            self.assertEqual((result.status, result.objective, dict(result)), (status, None, {}))
            self.assertRaisesRegex(stackel.NoSolutionError, status, lambda result=result: result["x"])

    def test_a_checkpoint_of_the_command_resumes(self):
        result = stackel.read(DATA / "resumable.blp").solve(quiet=True, resume=DATA / "checkpoint-1-bnb")
        self.assert_optimum(result.to_dict(), self.solve(DATA / "resumable.blp")["objective_value"])
