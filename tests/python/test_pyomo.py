import pyomo.environ as pe
from support import Case

import stackel


def commuters():
    m = pe.ConcreteModel()
    m.toll = pe.Var(within=pe.NonNegativeReals)
    m.fare = pe.Param(["north", "south"], initialize={"north": 9, "south": 5}, mutable=True)

    @m.Block(["north", "south"])
    def town(b, name):
        b.y = pe.Var([0, 1], bounds=(0, None))
        b.need = pe.Constraint(expr=sum(b.y.values()) == 10)
        b.paid = pe.Expression(expr=m.toll * b.y[0])
        b.cost = pe.Objective(expr=b.paid + 2 * b.y[0] + m.fare[name] * b.y[1])

    m.revenue = pe.Objective(expr=sum(b.paid for b in m.town.values()), sense=pe.maximize)
    return m


class Pyomo(Case):
    def test_blocks_are_followers_and_get_their_values(self):
        m = commuters()
        m.dual = pe.Suffix(direction=pe.Suffix.IMPORT)
        result = stackel.pyomo.solve(m, followers=[m.town], quiet=True)
        self.assertEqual((result.status, result.objective, pe.value(m.revenue)), ("optimal", 70, 70))
        self.assertEqual((m.toll.value, m.town["south"].y[1].value, m.dual[m.town["south"].need]), (7, 10, 5))
        m.fare["south"] = 8
        self.assertEqual(stackel.pyomo.solve(m, list(m.town.values()), quiet=True)["toll"], 6)
        m.toll.fix(1)
        self.assertEqual(stackel.pyomo.solve(m, m.town, quiet=True).objective, 20)

    def test_a_variable_may_stand_for_a_dual(self):
        m = commuters()
        m.price = pe.Var(bounds=(None, 6))
        result = stackel.pyomo.solve(m, [m.town], duals=[(m.price, m.town["north"].need)], quiet=True)
        self.assertEqual((result.objective, m.price.value), (60, 5))

    def test_nonlinear_terms_ranges_and_integers(self):
        m = pe.ConcreteModel()
        m.x, m.inner = pe.Var(within=pe.Integers, bounds=(1, 6)), pe.Block()
        m.inner.y = pe.Var()
        m.inner.band = pe.Constraint(expr=(-1, m.inner.y - m.x / 2, 3))
        m.inner.aim = pe.Objective(expr=-m.inner.y)
        m.aim = pe.Objective(expr=(m.inner.y - 4.9) ** 2 + abs(m.x - 4) + pe.log10(m.x) / 100)
        result = stackel.pyomo.solve(m, [m.inner], quiet=True)
        self.assertEqual((m.x.value, m.inner.y.value), (4, 5))
        self.assert_near(result.objective, pe.value(m.aim))

    def test_no_point_leaves_the_values(self):
        m = commuters()
        m.toll.value, m.never = 3, pe.Constraint(expr=m.toll <= -1)
        self.assertEqual((stackel.pyomo.solve(m, [m.town], quiet=True).status, m.toll.value), ("infeasible", 3))

    def test_what_would_be_lost_is_refused(self):
        def attempt(cause, followers=lambda m: [m.town], **additions):
            m = commuters()
            for name, make in additions.items():
                m.add_component(name, make(m))
            self.assertRaisesRegex(stackel.InputError, cause, stackel.pyomo.solve, m, followers(m))

        attempt("followers=", lambda m: None)
        attempt("both objectives", lambda m: [m.town["north"]])
        attempt("no active block", lambda m: [commuters().town])
        attempt("SOSConstraint", sos=lambda m: pe.SOSConstraint(var=m.town["north"].y, sos=1))
        attempt("curve uses tan", curve=lambda m: pe.Constraint(expr=pe.tan(m.toll) <= 1))
        self.assertRaisesRegex(stackel.InputError, "ConcreteModel", stackel.pyomo.solve, pe.AbstractModel(), [])
