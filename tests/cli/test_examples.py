from support import Case, listed_examples


class Examples(Case):
    def check_all(self, *words, ranks=1):
        for folder in ("papers", "corners", "practice"):
            for path, statuses, value in listed_examples(folder):
                with self.subTest(path.name):
                    result = self.solve(path, *words, ranks=ranks)
                    self.assertIn(result["status"], statuses)
                    self.assertEqual(result["ranks"], ranks)
                    if value is None:
                        self.assertIsNone(result["objective_value"])
                    else:
                        self.assert_near(result["objective_value"], value)
                    if result["status"] != "infeasible":
                        self.assert_verified(path, result)

    def test_alone(self):
        self.check_all()

    def test_on_the_sparse_engine(self):
        self.check_all("--lp", "sparse")

    def test_on_glpk(self):
        self.check_all("--lp", "glpk")

    def test_on_three_ranks(self):
        self.check_all(ranks=3)
