"""Every array operation must do to expressions what NumPy does to their values."""

import numpy as np
import scipy.sparse
from support import Case

import stackel

RANDOM = np.random.default_rng(5)
A, B, C = RANDOM.normal(size=(5, 3)), RANDOM.normal(size=(4, 2)), RANDOM.normal(size=(3, 4))
DENSE = RANDOM.normal(size=(40, 40))
VALUES = {"x": RANDOM.uniform(1, 2, (3, 4)), "y": RANDOM.uniform(1, 2, 4), "z": RANDOM.uniform(1, 2, 40)}


def recurrence(start):
    for _ in range(60):
        start = start + 0.01 * start - np.linspace(0, 0.01, 4) * start
    return start


OPERATIONS = [
    lambda x, y, z: x + y - 2,
    lambda x, y, z: 3 - x * C / 7,
    lambda x, y, z: C * -x + y[1],
    lambda x, y, z: y[0] * C - y[2] / C,
    lambda x, y, z: C - y[0],
    lambda x, y, z: [1, 2, 3, 4] * y + [y[1], 2, y[0] * y[3], 0],
    lambda x, y, z: A @ x @ B,
    lambda x, y, z: scipy.sparse.csr_matrix(A) @ x,
    lambda x, y, z: scipy.sparse.coo_array(C) @ (y + 1),
    lambda x, y, z: y @ scipy.sparse.csc_array(B),
    lambda x, y, z: C[0] @ y + np.dot(y, C[1]) + np.sum(x),
    lambda x, y, z: DENSE @ (DENSE @ z + 1),
    lambda x, y, z: z @ DENSE @ z,
    lambda x, y, z: x @ y,
    lambda x, y, z: y @ x.T,
    lambda x, y, z: x @ x.T,
    lambda x, y, z: (x * y).sum(axis=0) + x.sum(1)[2],
    lambda x, y, z: (x**2)[1:, ::-1] / y,
    lambda x, y, z: 2**y + 1 / y + abs(1.5 - y),
    lambda x, y, z: (2 * x)[C > 0],
    lambda x, y, z: x[[2, 0], 1:3].reshape(4) - y[np.array([3, 3, 0, 1])],
    lambda x, y, z: np.concatenate([y * y, z[:2], [7]]),
    lambda x, y, z: sum(x) + sum(sum(row) for row in x),
    lambda x, y, z: recurrence(y),
    lambda x, y, z: y[:0].sum() + np.zeros((2, 0)) @ y[:0],
]


class Arrays(Case):
    def fixed_model(self):
        m = stackel.Model()
        f = m.follower()
        m.leader.minimize(0)
        return m, f, [m.leader.vars(name, value.shape, lb=value, ub=value) for name, value in VALUES.items()]

    def test_values_are_numpys(self):
        m, _, variables = self.fixed_model()
        result = m.solve(quiet=True)
        for number, operation in enumerate(OPERATIONS):
            with self.subTest(number):
                expected, actual = operation(*VALUES.values()), result[operation(*variables)]
                self.assertEqual(np.shape(actual), np.shape(expected))
                np.testing.assert_allclose(actual, expected, atol=1e-9)

    def test_the_library_gets_the_same_rows(self):
        for number, operation in enumerate(OPERATIONS):
            with self.subTest(number):
                m, f, variables = self.fixed_model()
                expected = operation(*VALUES.values())
                copy = m.leader.vars("copy", np.shape(expected) or 1)
                m.leader.add(copy == operation(*variables))
                np.testing.assert_allclose(m.solve(quiet=True)[copy], expected, atol=1e-6)

    def test_keys_are_matched_whatever_their_order(self):
        m = stackel.Model()
        size = {("a", 1): 2, ("b", 2): 3}
        x = m.leader.vars("x", size, lb=size, ub=size)
        f = m.follower()
        y = f.vars("y", reversed(size))
        rows = f.add(y <= x * {("b", 2): 10, ("a", 1): 100, "spare": 0}, name="cap")
        f.maximize(y @ size)
        m.leader.minimize(stackel.sum(x * y))
        result = m.solve(quiet=True)
        self.assertEqual(result[y], {("a", 1): 200, ("b", 2): 30})
        self.assertEqual(result[rows.dual], size)
        self.assertEqual((result.objective, result["y[a,1]"], rows["b", 2].name), (490, 200, "cap[b,2]"))
        self.assertEqual((list(x), ("a", 1) in x, x["b", 2].name), (list(size), True, "x[b,2]"))
        self.assertEqual(list(f.vars("w", ["p", "q"], 2)), [("p", 0), ("p", 1), ("q", 0), ("q", 1)])

    def test_rounding_residue_is_no_coefficient(self):
        """Any residue would let the free x make y as large as the leader likes."""
        cancelling = [
            lambda x: 0.1 * x[0] + 0.2 * x[0] - 0.3 * x[0] + 0.1 + 0.2 - 0.3,
            lambda x: 0.1 * x + 0.2 * x - 0.3 * x + 0.1 + 0.2 - 0.3,
            lambda x: (0.1 * x + 0.2 * x - 0.3 * x)[0],
            lambda x: sum(weight * shared for shared in [x[0] + 1] for weight in (0.1, 0.2, -0.3)),
            lambda x: np.tile([0.1, 0.2, -0.3], (30, 10)) @ (np.ones((30, 30)) @ x),
        ]
        for number, residue in enumerate(cancelling):
            with self.subTest(number):
                m = stackel.Model()
                x, f = m.leader.vars("x", 30), m.follower()
                y = f.var("y")
                f.add(y <= residue(x))
                f.maximize(y)
                m.leader.maximize(y)
                result = m.solve(quiet=True)
                self.assertEqual((result.status, result.objective), ("optimal", 0))

    def test_long_sums_need_no_recursion_and_share_no_state(self):
        m = stackel.Model()
        x = m.leader.vars("x", 50_000, lb=1, ub=1)
        m.follower()
        left = sum(x[j] for j in range(len(x)))
        right = doubled = x[0]
        for j in range(1, len(x)):
            right = x[j] + right
        for _ in range(50):
            doubled += doubled
        more, less = left + 1, left - 1
        m.leader.minimize(right)
        result = m.solve(quiet=True)
        self.assertEqual(result[left, more, less, right, doubled], [50_000, 50_001, 49_999, 50_000, 2**50])
