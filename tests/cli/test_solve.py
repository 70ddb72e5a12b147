import json
import signal

from support import DATA, EXAMPLES, PATIENCE, Case, run

INTEGER_LEADER = EXAMPLES / "corners" / "integer-leader.blp"


def wait_for_incumbent(process):
    for line in process.stdout:
        if line.startswith("*"):
            return
    raise AssertionError(process.stderr.read())


class Solve(Case):
    def test_the_result_keeps_every_released_key(self):
        sample = json.loads((DATA / "result-1.json").read_text())
        result = self.solve(INTEGER_LEADER)
        self.assertEqual(list(result)[:6], list(sample)[:6])
        for key, value in sample.items():
            self.assertIsInstance(result[key], type(value), key)
        self.assertLessEqual(set(sample["counters"]), set(result["counters"]))
        self.assertEqual(result["upper_level_decisions"], {"x": 17})
        self.succeed("verify", INTEGER_LEADER, DATA / "result-1.json")

    def test_the_log(self):
        log = self.succeed("solve", INTEGER_LEADER).stdout
        self.assertIn("leader    minimises, 1 variable (1 integer), 0 rows", log)
        self.assertRegex(log, r"time +nodes +open +bound +incumbent +gap +busy")
        self.assertRegex(log, r"Status +optimal\nObjective +-76\n")
        self.assertRegex(log, r"\n  x +17\n")
        self.assertEqual(self.succeed("solve", INTEGER_LEADER, "--quiet").stdout, "")

    def test_a_result_that_cannot_be_saved_is_printed(self):
        done = run("solve", INTEGER_LEADER, "--quiet", "--json", "/dev/full")
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)
        self.assert_optimum(json.loads(done.stdout), -76)

    def test_any_rank_count_proves_the_same_optimum(self):
        model = self.generate("interdiction", "30,30,3")
        alone = self.solve(model)
        for ranks in (2, 5, 18):
            result = self.solve(model, ranks=ranks)
            self.assert_optimum(result, alone["objective_value"])
            self.assert_verified(model, result)

    def assert_stopped(self, model, result, reason):
        self.assertEqual((result["status"], result["stopped_by"]), ("feasible", reason))
        self.assertLess(result["bound"], result["objective_value"])
        self.assert_verified(model, result)

    def test_limits(self):
        model = self.endless_model()
        for ranks in (1, 3):
            result = self.solve(model, "--node-limit", 150, ranks=ranks)
            self.assert_stopped(model, result, "nodes")
            self.assertEqual(result["nodes"], 150)
            self.assertEqual(self.solve(model, "--time-limit", 0.3, ranks=ranks)["stopped_by"], "time")
        result = self.solve(model, "--time-limit", 0)
        self.assertEqual((result["status"], result["objective_value"], result["bound"]), ("open", None, None))

    def test_a_large_problem_has_a_point_before_its_root_is_solved(self):
        model = self.generate("etoa", "1100,1100,1100", 1, "--density", 0.003)
        process = self.start("solve", model, "--lp", "glpk", "--json", self.folder / "r.json")
        self.assertEqual(next(line for line in process.stdout if line.startswith("*")).split()[2], "0")
        process.terminate()
        process.communicate(timeout=PATIENCE)
        self.assert_stopped(model, json.loads((self.folder / "r.json").read_text()), "signal")

    def test_a_wide_gap_is_kept(self):
        result = self.solve(self.generate("interdiction", "30,30,3"), "--gap", 0.2)
        self.assertEqual(result["status"], "optimal")
        self.assertTrue(1e-6 < result["gap"] <= 0.2 + 1e-12)

    def test_signals_end_with_the_best_point(self):
        model = self.endless_model()
        for ranks, number in ((1, signal.SIGINT), (1, signal.SIGTERM), (2, signal.SIGINT), (3, signal.SIGUSR1)):
            with self.subTest(ranks=ranks, signal=number):
                path = self.folder / f"{ranks}-{number}.json"
                process = self.start("solve", model, "--json", path, ranks=ranks)
                wait_for_incumbent(process)
                process.send_signal(number)
                process.communicate(timeout=PATIENCE)
                self.assert_stopped(model, json.loads(path.read_text()), "signal")

    def test_unbounded_integers(self):
        follower = "follower\n var y\n min y\n y >= a - b\n"
        cases = [
            ("max a\n 2 a - 3 b = 1", "unbounded"),
            ("min a + y\n 3 a - 5 b = 1", "optimal"),
            ("min a\n 0.2 <= a <= 0.8", "infeasible"),
        ]
        for leader, status in cases:
            model = self.write("m.blp", f"leader\n var a, b integer >= 0\n {leader}\n{follower}")
            self.assertEqual(self.solve(model)["status"], status)
