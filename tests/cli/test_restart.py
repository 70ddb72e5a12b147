"""A tree that is begun anew part of the way in, as it is by default on many ranks."""

import json

from support import ON_PAIRS, Case, listed_examples

LAUNCHES = ((1, ()), (3, ()), (6, ("--team-size", 3)), (21, ("--team-size", 19)))


class Restart(Case):
    def test_the_optimum_survives_a_restart_at_any_point(self):
        for model in (self.generate("interdiction", "50,50,4"), self.generate("etoa", "60,60,30")):
            plain = self.solve(model)
            known = self.write("known.json", json.dumps(plain))
            for ranks, teams in LAUNCHES:
                for nodes in (20, plain["nodes"] // 2):
                    with self.subTest(model.name, ranks=ranks, nodes=nodes):
                        result = self.solve(model, *teams, "--restart-after", nodes, ranks=ranks)
                        self.assert_optimum(result, plain["objective_value"])
            self.assert_optimum(
                self.solve(model, "--restart-after", 100, "--debug-optimum", known), plain["objective_value"]
            )

    def test_every_kind_of_problem_keeps_its_answer(self):
        for model, statuses, value in listed_examples("corners"):
            with self.subTest(model.name):
                result = self.solve(model, "--restart-after", 1)
                self.assertIn(result["status"], statuses)
                if value is not None:
                    self.assert_near(result["objective_value"], value)

    def test_a_late_restart_searches_the_tree_again(self):
        model = self.generate("etoa", "60,60,30")
        nodes = self.solve(model)["nodes"]
        self.assertEqual(self.solve(model, "--restart-after", 0)["nodes"], nodes)
        self.assertGreater(self.solve(model, "--restart-after", nodes * 3 // 4)["nodes"], nodes)

    def test_a_stop_around_the_restart_keeps_the_bound_and_resumes(self):
        model, path = self.generate("interdiction", "50,50,4"), self.folder / "run.checkpoint"
        optimum = self.solve(model)["objective_value"]
        before = self.solve(model, *ON_PAIRS, "--node-limit", 100)["bound"]
        for ranks in (1, 3):
            for limit in (301, 350, 400, 600):
                with self.subTest(ranks=ranks, limit=limit):
                    path.unlink(missing_ok=True)
                    words = [*ON_PAIRS, "--restart-after", 300, "--node-limit", limit, "--checkpoint", path]
                    stopped = self.solve(model, *words, ranks=ranks)
                    self.assertEqual((stopped["stopped_by"], stopped["nodes"]), ("nodes", limit))
                    self.assertLessEqual(stopped["bound"], optimum + 1e-6)
                    self.assertTrue(ranks > 1 or stopped["bound"] >= before)
                    self.assert_optimum(self.solve(model, "--resume", path), optimum)

    def test_a_resumed_tree_is_not_thrown_away(self):
        model, path = self.generate("etoa", "60,60,30"), self.folder / "run.checkpoint"
        self.solve(model, "--node-limit", 2000, "--checkpoint", path)
        plain = self.solve(model, "--resume", path)
        self.assertEqual(self.solve(model, "--resume", path, "--restart-after", 1000)["nodes"], plain["nodes"])

    def test_other_methods_ignore_it(self):
        model = self.generate("etoa", "30,30,15")
        for method in ("slcp", "benders"):
            plain = self.solve(model, "--method", method)
            self.assertEqual(self.solve(model, "--method", method, "--restart-after", 5)["nodes"], plain["nodes"])

    def test_a_negative_count_is_refused(self):
        self.assert_refused(["solve", self.generate("etoa", "5,5,3"), "--restart-after", -1], "restart-after")
