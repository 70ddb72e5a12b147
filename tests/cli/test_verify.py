import json

from support import EXAMPLES, Case, listed_examples, run

MODEL = """\
leader
  var x integer >= 0 <= 5
  minimize x - y
  cap: x + y <= 7
follower
  var y >= 0
  minimize y
  need: y >= x - 1
"""


def claim(x, y, value=None):
    return {
        "objective_value": x - y if value is None else value,
        "upper_level_decisions": {"x": x},
        "lower_level_decisions": {"y": y},
    }


class Verify(Case):
    def words(self, result):
        return ["verify", self.write("m.blp", MODEL), self.write("r.json", json.dumps(result))]

    def test_each_fault_is_named(self):
        cases = [
            (claim(2, 1), 0, "Verified"),
            (claim(-1, 0), 1, r"Bound violation +1 at x, over"),
            (claim(2.5, 1.5), 1, r"Integer violation +0.5 at x, over"),
            (claim(5, 4), 1, r"Row violation +2 at cap, over"),
            (claim(3, 1), 1, r"Row violation +1 at need, over"),
            (claim(2, 3), 1, r"Follower's regret +2, over"),
            (claim(2, 1, 0.5), 1, "states the objective as 0.5"),
            ({"objective_value": None}, 1, "no point"),
        ]
        for result, code, pattern in cases:
            with self.subTest(pattern):
                done = run(*self.words(result))
                self.assertEqual(done.returncode, code)
                self.assertRegex(done.stdout, pattern)

    def test_a_file_that_is_no_result_for_this_model(self):
        self.assert_refused(self.words([1]), "not a result")
        self.assert_refused(self.words(claim(1, 0) | {"lower_level_decisions": {}}), "'y' has no value")
        self.assert_refused(self.words(claim(1, 0) | {"lower_level_decisions": {"q": 1}}), "unknown variable")
        self.assert_refused(["verify", self.folder / "m.blp", self.write("r.json", "{\n,")], "r.json:2: ")

    def test_a_ray_must_keep_the_follower_optimal(self):
        model = EXAMPLES / "corners" / "unbounded.blp"
        result = self.solve(model)
        self.assert_verified(model, result)
        result["unbounded_ray"]["direction"] = {"x": 1, "y": 2}
        self.assertEqual(run("verify", model, self.write("r.json", json.dumps(result))).returncode, 1)

    def test_linear_optima_hold_exactly(self):
        models = [path for path, _, _ in listed_examples("papers") if path.name.startswith("radjef")]
        models += [self.generate(family, "20,20,15") for family in ("etoa", "lifang", "judice", "interdiction")]
        for model in models:
            with self.subTest(model.name):
                self.assert_verified(model, self.solve(model), "--exact")

    def test_exact_means_the_decimals_as_written(self):
        model = self.write("m.blp", "leader\n var x <= 0.1\n max y\nfollower\n var y\n max y\n 3 y <= x + 0.1\n")
        result = self.write("r.json", json.dumps(self.solve(model)))
        self.assertRegex(self.succeed("verify", model, result, "--exact").stdout, r"Exact objective +1/15\n")

    def test_exact_sees_what_the_tolerance_hides(self):
        leader = "leader\n var x = 1\n min x - y\nfollower\n var y, z >= 0\n"
        cases = {
            " min y\n y >= x\n y <= 0.9999999999\n": "breaks",
            " min 1.0000000001 y + z\n y + z >= x\n": "follower can do better",
        }
        point = claim(1, 1) | {"lower_level_decisions": {"y": 1, "z": 0}}
        for follower, fault in cases.items():
            words = ["verify", self.write("m.blp", leader + follower), self.write("r.json", json.dumps(point))]
            self.succeed(*words)
            done = run(*words, "--exact")
            self.assertEqual(done.returncode, 1)
            self.assertIn(fault, done.stdout)
