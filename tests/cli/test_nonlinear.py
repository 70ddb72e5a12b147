import math

from support import Case

# The response is y = min(x, 2).
FOLLOWER = "follower\n var y <= 2\n max y\n y <= x\n"
MPS = """\
NAME
ROWS
 N cost
 L follow
COLUMNS
 x cost -6 follow -1
 y cost 1 follow 1
BOUNDS
 UP b x 5
 MI b y
 UP b y 2
{}
ENDATA
"""


class Nonlinear(Case):
    def model(self, leader, bounds=">= 0 <= 5"):
        return self.write("m.blp", f"leader\n var x {bounds}\n {leader}\n{FOLLOWER}")

    def test_each_class_is_named_and_solved(self):
        cases = [
            ("min x - 2 y", "linear", "optimal", -2),
            ("max (6 - x) * (1 + y)", "product", "optimal", 12),
            ("min (x - 3)^2 + (y - 1)^2", "convex quadratic", "optimal", 1),
            ("min 3 y^2 - x^2 + x * y - 4 y", "product", "optimal", -11),
            ("min 3 x - x^2 - y^2", "nonconvex quadratic", "optimal", -14),
            ("min exp(x) - 3 y", "general", "feasible", 3 - 3 * math.log(3)),
            ("min abs(x - 3) + 1 / (1 + y)", "general", "feasible", 1 / 3),
            ("min x - log(y - 0.5)", "general", "feasible", 1.5),
        ]
        for objective, kind, status, value in cases:
            with self.subTest(objective):
                model = self.model(objective)
                self.assertRegex(self.succeed("solve", model).stdout, f"objective [^:]*{kind}[^:]*: ")
                result = self.solve(model)
                self.assertEqual(result["status"], status)
                self.assert_near(result["objective_value"], value)
                self.assert_verified(model, result)

    def test_a_nonlinear_row_with_an_integer_leader(self):
        for bounds, value in ((">= 0 <= 5", math.sqrt(10) + 2), ("integer >= 0 <= 5", 5)):
            model = self.model("max x + y\n x^2 + y^2 <= 14", bounds)
            result = self.solve(model)
            self.assert_near(result["objective_value"], value)
            self.assert_verified(model, result)

    def test_no_point_outside_a_domain(self):
        for objective in ("min log(y - 3)", "min sqrt(-1 - x^2)"):
            self.assertIsNone(self.solve(self.model(objective))["objective_value"])

    def test_a_concave_term_without_bounds_is_not_called_optimal(self):
        self.assertIn(self.solve(self.model("min y - x^2", ">= 0"))["status"], ("feasible", "unbounded"))

    def test_quadobj_and_qmatrix_match_blp(self):
        expected = self.solve(self.model("min x^2 + 0.5 x * y - 6 x + y"))
        self.write("m.aux", "N 1 M 1 LC 1 LR 0 LO -1 OS 1")
        for section in ("QUADOBJ\n x x 2\n x y 0.5", "QMATRIX\n x x 2\n x y 0.5\n y x 0.5"):
            self.assert_optimum(self.solve(self.write("m.mps", MPS.format(section))), expected["objective_value"])
