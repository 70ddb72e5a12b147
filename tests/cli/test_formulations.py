from support import DATA, EXAMPLES, Case

MODELS = DATA / "structured"


class Formulations(Case):
    def test_the_log_says_what_was_found_and_chosen(self):
        log = self.succeed("solve", MODELS / "flow-6-6-1.blp").stdout
        for fragment in ("opposed objectives", "network rows", "proven bounds", "Formulation duality"):
            self.assertIn(fragment, log)

    def test_each_is_right_on_three_ranks_and_from_mps(self):
        for name, formulation, optimum in (
            ("path-7-5-1", "covering", 28),
            ("knapsack-30-1-1", "duality", 560.191781),
            ("hazmat-4-8-1", "response", 2193),
        ):
            with self.subTest(name):
                model = self.folder / f"{name}.mps"
                self.succeed("convert", MODELS / f"{name}.blp", model)
                result = self.solve(model, ranks=3)
                self.assertEqual(result["formulation"], formulation)
                self.assert_optimum(result, optimum)
                self.assert_verified(model, result)

    def test_a_flow_from_many_sources_needs_few_nodes(self):
        side = 8
        arcs = [(a, b) for a in range(side**2) for b in (a - side, a + side, a - 1, a + 1) if 0 <= b < side**2]

        def outflow(nodes):
            signs = [(a in nodes) - (b in nodes) for a, b in arcs]
            return " ".join(f"{sign:+} y{k}" for k, sign in enumerate(signs) if sign)

        each, sent = range(len(arcs)), outflow(range(side))
        lines = ["leader", *(f"var x{k} binary" for k in each), f"min {sent}"]
        lines += [" + ".join(f"{1 + k % 3} x{k}" for k in each) + " <= 9", "follower"]
        lines += [*(f"var y{k} >= 0" for k in each), f"max {sent}"]
        lines += [f"y{k} <= {10 + 7 * k % 40} * (1 - x{k})" for k in each]
        lines += [f"{outflow([node])} = 0" for node in range(side, side**2 - side)]
        result = self.solve(self.write("flow.blp", "\n".join(lines)), "--node-limit", 50)
        self.assertEqual((result["status"], result["formulation"]), ("optimal", "duality"))

    def test_a_forced_one_that_does_not_fit_is_refused(self):
        continuous = EXAMPLES / "practice" / "subsidy.blp"
        self.assert_refused(["solve", continuous, "--formulation", "duality"], "binary linking variables")
        self.assert_refused(["solve", continuous, "--formulation", "covering"], "all binary")
        self.assert_refused(["solve", continuous, "--formulation", "response", "--method", "dca"], "--method bnb")
        self.assertEqual(self.solve(continuous, "--formulation", "response")["formulation"], "response")

    def test_benders_proves_an_interdiction_in_few_subproblems(self):
        result = self.solve(MODELS / "flow-6-6-1.blp", "--method", "benders")
        self.assert_optimum(result, 349)
        self.assertLess(result["method_counters"]["subproblems"], 100)
