"""Models on which rounding, a big-M or a lattice once gave a wrong answer, a hang or no proof."""

from support import DATA, Case, run

FAULTS = DATA / "faults"


class Faults(Case):
    def check_all(self, *words):
        for line in (FAULTS / "expected.tsv").read_text().splitlines()[1:]:
            name, status, value, flags = (line.split("\t") + [""])[:4]
            with self.subTest(name):
                result = self.solve(FAULTS / name, "--node-limit", 100000, *flags.split(), *words)
                self.assertEqual(result["status"], status)
                self.assertIsNone(result["unproven_because"])
                if value != "-":
                    self.assert_near(result["objective_value"], float(value))
                    self.assert_verified(FAULTS / name, result)

    def test_as_they_come(self):
        self.check_all()

    def test_without_presolve(self):
        self.check_all("--no-presolve")

    def test_a_leak_fails_verification(self):
        for z in (1, 1 - 1e-7):
            leak = f'{{"objective_value": {-1 - z}, "upper_level_decisions": {{"z": {z}}}, '
            leak += '"lower_level_decisions": {"y": 1}}'
            done = run("verify", FAULTS / "bigm-leak-1e9.blp", self.write("leak.json", leak))
            self.assertEqual(done.returncode, 1, done.stdout + done.stderr)

    def test_a_trickle_across_a_closed_arc_fails_verification(self):
        leak = (
            '{"objective_value": -1.0000003, "upper_level_decisions": {"z": 1}, "lower_level_decisions": {"y": 3e-7}}'
        )
        done = run("verify", FAULTS / "bigm-leak-1e9.blp", self.write("leak.json", leak))
        self.assertEqual(done.returncode, 1)
        self.assertIn("has closed", done.stdout + done.stderr)

    def test_a_vertex_is_reported_to_its_last_digit(self):
        model = self.write(
            "clean.blp",
            "leader\n var x >= 0\n min x - 4 y - 0.3 w\n"
            "follower\n var y, w\n min y + w\n"
            " -x - y <= -3\n -2 x + y <= 0\n 2 x + y <= 12\n 3 x - 2 y <= 4\n 0.7 w - 0.1 x - 0.3 y >= 0.5\n",
        )
        for method in ("bnb", "slcp", "dca"):
            result = self.solve(model, "--method", method)
            self.assertEqual(
                result["upper_level_decisions"] | result["lower_level_decisions"], {"x": 4, "y": 4, "w": 3}
            )
            self.assertEqual(result["objective_value"], -12.9)

    def test_long_numbers_may_miss_by_their_rounding(self):
        for third in ("0.333333333333333", "0.3333333333333333", "333333333.33333331"):
            total = round(3 * float(third))
            model = self.write(
                "thirds.blp",
                f"leader\n var a, b, c\n a = {third}\n b = {third}\n c = {third}\n min y\n"
                f"follower\n var y >= 0\n min y\n a + b + c - y >= {total}\n",
            )
            self.assert_optimum(self.solve(model), 0)
            self.assert_optimum(self.solve(model, "--no-presolve"), 0)

    def test_an_unproven_result_says_why(self):
        limited = self.solve(self.endless_model(), "--node-limit", 1)
        self.assertIn("node limit", limited["unproven_because"])
        model = self.write("wave.blp", "leader\n var x >= 0 <= 9\n min sin(x) + y\nfollower\n var y >= 0\n min y\n")
        self.assertIn("local solves", self.solve(model)["unproven_because"])
        self.assertIn("local solves", self.succeed("solve", model).stdout)
