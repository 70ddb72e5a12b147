import math

import numpy as np
import scipy.sparse
from models import tolls
from support import DATA, Case

import stackel


class Refusals(Case):
    def test_each_names_its_cause_and_leaves_the_model_whole(self):
        m, f, toll, y, _ = tolls()
        other, _, stranger, _, _ = tolls()
        keyed, budget = f.vars("keyed", ["a", "b"], lb=0, ub=0), m.leader.add(toll <= 99)
        result = m.solve(quiet=True)
        late = f.var("late", lb=0, ub=0)
        cases = {
            "'toll' is taken": lambda: f.var("toll"),
            r"'y\[0\]' is taken": lambda: f.vars("y", 5),
            "'need' is taken": lambda: f.add(toll <= 1, "need"),
            "'commuter' is taken": lambda: m.follower("commuter"),
            "control character": lambda: f.var("a\nb"),
            "must be a str": lambda: f.var(3),
            "given twice": lambda: f.vars("k", [1, 1]),
            "a count, a shape": lambda: f.vars("k", 2.5),
            "negative": lambda: f.vars("k", -1),
            "lower bound nan of 'k'": lambda: f.var("k", lb=math.nan),
            "state any other as a row": lambda: f.var("k", ub=toll),
            r"do not fit its shape \(3,\)": lambda: f.vars("k", 3, ub=[1, 2]),
            "coefficient nan on toll": lambda: f.add([toll <= 1, math.nan * toll <= 1], "pair"),
            r"'big\[1\]' has the coefficient 1e\+30 on y\[1\]": lambda: f.add(y * [1, 1e30] <= 1, "big"),
            "has the constant inf": lambda: m.leader.maximize(toll + math.inf),
            "no number meets": lambda: f.add(toll >= math.inf),
            "write a range": lambda: f.add(0 <= toll <= 1),
            "strict": lambda: toll < 1,
            "binary variable": lambda: toll != 1,
            "a row needs <=": lambda: f.add(toll + 1),
            "is false": lambda: f.add(sum([]) >= 1),
            "two models": lambda: f.add(toll + stranger <= 1),
            "cannot be mixed": lambda: m.leader.maximize(stranger),
            "sum it": lambda: f.minimize(2 * y),
            "not Constraint": lambda: f.minimize(toll <= 1),
            r"shapes \(2,\) and \(3,\)": lambda: y + np.ones(3),
            "matrix product": lambda: np.ones((2, 3)) @ y,
            "only @": lambda: scipy.sparse.eye(2) * y,
            "no entry for the key 'b'": lambda: keyed * {"a": 1},
            "made with keys": lambda: y * {0: 1, 1: 2},
            "real numbers": lambda: toll + "1",
            "stackel.exp": lambda: math.exp(toll),
            "only a follower's row": lambda: budget.dual,
            "did you mean time_limit": lambda: m.solve(timelimit=1),
            "gap must be at most 1": lambda: m.solve(gap=2),
            "mpirun -n N and pass comm": lambda: m.solve(threads=4),
            "takes a number, a flag": lambda: m.solve(seed=[1]),
            "mpi4py communicator": lambda: m.solve(comm=4),
            "bnb": lambda: m.solve(method="dca", quiet=True),
            "cannot be written": lambda: m.solve(json=self.folder / "no" / "r.json"),
            "model's name": lambda: m.solve(json=self.folder / "m.blp"),
            "AUX file cannot hold": lambda: m.write(self.folder / "m.mps"),
            "cannot be opened": lambda: stackel.read(self.folder / "absent.blp"),
            "no objective": lambda: stackel.Model().solve(),
            "after the solve": lambda: result[late],
            "no result of the model": lambda: result[stranger],
            "did you mean 'toll'": lambda: result["tol"],
        }
        for cause, attempt in cases.items():
            with self.subTest(cause):
                self.assertRaisesRegex((stackel.InputError, TypeError, KeyError), cause, attempt)
        self.assertEqual(repr(m), "<Model tolls: 6 variables, 2 rows, followers ['commuter']>")
        f.add([toll <= 50, True], "pair")
        self.assertEqual(m.solve(quiet=True).objective, 70)

    def test_a_class_that_is_not_taken_is_refused_by_its_term(self):
        m, f, toll, y, _ = tolls()
        f.minimize(-(y[1] ** 2))
        self.assertRaisesRegex(stackel.InputError, r"tolls: the term y\[1\] \* y\[1\]", m.solve)
        f.minimize(y[0] / stackel.sum([]))
        self.assertRaisesRegex(stackel.InputError, "objective of 'commuter': division by zero", m.solve)

    def test_a_reader_warns(self):
        text = "*SENSE:Maximize\n" + (DATA / "sections.mps").read_text().replace("ENDATA", "ENDATA\nmore")
        with self.assertWarnsRegex(stackel.InputWarning, "m.mps"):
            stackel.read(self.write("m.mps", text), aux=DATA / "sections.aux")
