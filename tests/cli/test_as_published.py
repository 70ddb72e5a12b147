"""--as-published, the departures from the papers, and the counters that people cite."""

import json
import re

from support import EXAMPLES, ROOT, Case

PAPERS = EXAMPLES / "papers"
METHODS = ("slcp", "eslp", "dca", "eadp", "benders")
PUBLISHED = "--as-published"


class AsPublished(Case):
    def test_each_method_solves_its_papers_problem_without_departures(self):
        names = ("radjef-p01", "etoa-problem1", "radjef-p10", "li-example1", "sadeghi-example")
        for method, name in zip(METHODS, names, strict=True):
            model = PAPERS / f"{name}.blp"
            optimum = self.solve(model)["objective_value"]
            for ranks in (1, 3):
                with self.subTest(method, ranks=ranks):
                    result = self.solve(model, "--method", method, PUBLISHED, ranks=ranks)
                    self.assertEqual(result["departures"], [])
                    self.assert_near(result["objective_value"], optimum)
                    self.assert_verified(model, result)

    def test_no_bound_or_point_passes_the_optimum(self):
        for seed in range(1, 7):
            model = self.generate("etoa", "8,8,6", seed)
            optimum = self.solve(model)["objective_value"]
            slack = 2e-6 * max(1, abs(optimum))
            for method in METHODS:
                with self.subTest(method, seed=seed):
                    result = self.solve(model, "--method", method, PUBLISHED, "--eadp-generations", 20)
                    if result["bound"] is not None:
                        self.assertLessEqual(result["bound"], optimum + slack)
                    if result["objective_value"] is not None:
                        self.assertGreaterEqual(result["objective_value"], optimum - slack)
                    if result["status"] == "optimal":
                        self.assert_optimum(result, optimum)

    def test_the_manual_states_every_departure(self):
        manual = (ROOT / "docs" / "methods.md").read_text()
        stated, listed = set(re.findall(r"^\| `([a-z]+(?:-[a-z]+)*)` \|", manual.split("\n## slcp")[1], re.M)), set()
        models = [self.generate("etoa", "8,8,6"), self.generate("multiplicative", "4,4,3", 1, "--binaries", 0)]
        models.append(PAPERS / "sadeghi-example.blp")
        for method, picks in zip(METHODS, ([0], [0, 1], [0], [0, 1], [0, 2]), strict=True):
            for pick in picks:
                words = [models[pick], "--method", method, "--eadp-generations", 3]
                departures = self.solve(*words)["departures"]
                self.assertTrue(departures)
                self.assertIn(departures[0], self.succeed("solve", *words).stdout)
                listed.update(departures)
        self.assertLessEqual(listed, stated)
        self.assertEqual(self.solve(models[0])["departures"], [])

    def test_a_checkpoint_keeps_the_mode(self):
        model = self.generate("etoa", "14,14,10", 2)
        for method in METHODS[:4]:
            with self.subTest(method):
                saved = self.folder / f"{method}.checkpoint"
                words = [model, "--method", method, "--eadp-generations", 20, PUBLISHED]
                self.solve(*words, "--node-limit", 1, "--checkpoint", saved)
                resumed = self.solve(model, "--resume", saved, ranks=3)
                self.assertEqual((resumed["departures"], resumed["stopped_by"]), ([], None))
        saved = self.folder / "default.checkpoint"
        self.solve(model, "--method", "slcp", "--node-limit", 1, "--checkpoint", saved)
        self.assert_refused(["solve", model, "--resume", saved, PUBLISHED], PUBLISHED)

    def test_eslp_counts_the_papers_rotations_on_kernels(self):
        each = range(1, 11)
        lines = ["leader", *(f"var 1 <= x{k} <= 3" for k in each), "min " + " + ".join(f"y{k} - x{k}" for k in each)]
        lines += ["follower", *(f"var y{k} >= 0" for k in each), "max " + " + ".join(f"y{k}" for k in each)]
        lines += [f"y{k} <= 2 x{k}; x{k} + y{k} <= {k % 5 + 4}" for k in each]
        result = self.solve(self.write("kernels.blp", "\n".join(lines)), "--method", "eslp", PUBLISHED)
        self.assertEqual(result["method_counters"]["Ro"], 10)

    def test_eadp_offers_points_early_and_reruns_from_one(self):
        model = self.generate("lifang", "100,60,40")
        early = self.solve(model, "--method", "eadp", "--node-limit", 50)
        self.assert_verified(model, early)
        best = self.solve(model)
        start = self.write("start.json", json.dumps(best))
        words = [model, "--method", "eadp", PUBLISHED, "--eadp-generations", 2]
        self.assert_near(self.solve(*words, "--start", start)["objective_value"], best["objective_value"])

    def test_every_dca_run_ends_with_a_point(self):
        counters = self.solve(self.generate("etoa", "30,30,20"), "--method", "dca")["method_counters"]
        self.assertGreater(counters["runs"], 50)
        self.assertEqual(counters["runs_without_point"], 0)

    def test_benders_ranks_add_few_subproblems(self):
        model = self.generate("multiplicative", "50,30,20")
        alone, shared = (self.solve(model, "--method", "benders", ranks=n)["method_counters"] for n in (1, 3))
        self.assertLessEqual(shared["subproblems"], 1.5 * alone["subproblems"] + 6)
        self.assertLessEqual(alone["exclusion_cuts"], alone["subproblems"])
