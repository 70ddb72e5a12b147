"""The five published methods, on their papers' problems."""

from support import EXAMPLES, Case, listed_examples

PAPERS = [(path, value) for path, _, value in listed_examples("papers")]
CORNERS = EXAMPLES / "corners"


def papers_by(author):
    return [(path, value) for path, value in PAPERS if path.name.startswith(author)]


class Published(Case):
    def linear_papers(self):
        linear = [paper for paper in PAPERS if "objective linear" in self.succeed("solve", paper[0]).stdout]
        self.assertGreater(len(linear), 14)
        return linear

    def assert_finds(self, papers, *words, ranks=1):
        for path, value in papers:
            with self.subTest(path.name, words=words):
                self.assert_near(self.solve(path, *words, ranks=ranks)["objective_value"], value)

    def test_slcp_proves_every_linear_problem(self):
        for path, value in self.linear_papers():
            with self.subTest(path.name):
                self.assert_optimum(self.solve(path, "--method", "slcp"), value)

    def test_dca_finds_every_linear_optimum(self):
        self.assert_finds(self.linear_papers(), "--method", "dca")

    def test_eslp_finds_etoas_four(self):
        self.assertEqual(len(papers_by("etoa")), 4)
        for ranks in (1, 3):
            self.assert_finds(papers_by("etoa"), "--method", "eslp", ranks=ranks)

    def test_eadp_finds_li_and_fangs_seven_from_twenty_seeds(self):
        self.assertEqual(len(papers_by("li-")), 7)
        for seed in range(1, 21):
            self.assert_finds(papers_by("li-"), "--method", "eadp", "--seed", seed)

    def test_benders_proves_its_example_and_a_continuous_one(self):
        for path, value in papers_by("sadeghi"):
            self.assert_optimum(self.solve(path, "--method", "benders", ranks=3), value)
        result = self.solve(CORNERS / "tie.blp", "--method", "benders")
        self.assert_optimum(result, -2)
        self.assertEqual(result["method_counters"]["subproblems"], 1)

    def test_eadp_is_the_same_on_any_rank_count(self):
        for model in (
            self.generate("lifang", "20,20,15"),
            self.generate("multiplicative", "6,8,6", 1, "--binaries", 0),
        ):
            words = [model, "--method", "eadp", "--eadp-generations", 12, "--eadp-restart", 3, "--seed", 5]
            alone = self.solve(*words)
            for ranks in (2, 5):
                result = self.solve(*words, ranks=ranks)
                for key in ("objective_value", "upper_level_decisions", "method_counters"):
                    self.assertEqual(result[key], alone[key])

    def test_each_reports_its_papers_counters_and_keeps_limits(self):
        counters = {
            "slcp": {"NLCP", "pivots"},
            "eslp": {"Ro", "Node", "Nodea", "Noded"},
            "dca": {"iterations", "final_k"},
            "eadp": {"generations", "evaluations", "archive_hits"},
        }
        model = self.generate("etoa", "20,20,12", 3)
        optimum = self.solve(model)["objective_value"]
        for method, names in counters.items():
            with self.subTest(method):
                words = [model, "--method", method, "--eadp-generations", 30]
                result = self.solve(*words, ranks=3)
                self.assertLessEqual(names, set(result["method_counters"]))
                self.assertGreaterEqual(result["objective_value"], optimum - 1e-6 * abs(optimum))
                self.assert_verified(model, result)
                log = self.succeed("solve", *words, "--node-limit", 2).stdout
                self.assertIn("node limit", log)
                for name in names:
                    self.assertIn(name, log)
                self.assertEqual(self.solve(*words, "--time-limit", 0)["stopped_by"], "time")

    def test_one_dca_pair_on_request(self):
        path, _ = papers_by("radjef")[0]
        single = self.solve(path, "--method", "dca", "--dca-k", 5, "--dca-lambda", 1)["method_counters"]
        self.assertEqual(single["runs"], 1)
        self.assertGreater(self.solve(path, "--method", "dca")["method_counters"]["runs"], 1)

    def test_a_refusal_names_a_method_that_fits(self):
        for method in ("slcp", "eslp", "dca", "eadp"):
            self.assert_refused(["solve", CORNERS / "integer-leader.blp", "--method", method], "integer", "bnb")
        for method in ("slcp", "dca", "benders"):
            self.assert_refused(["solve", CORNERS / "smooth-leader.blp", "--method", method], "objective", "--method")
