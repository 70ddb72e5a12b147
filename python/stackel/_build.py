"""Hands a model's data to the library's builder."""

import ctypes

import numpy as np

from ._library import LEADER, ErrorText, Handle, Step, Sum, call, failure, load
from ._store import Store
from .errors import InputError
from .expression import Dual, Flat, Formula, Operation

Steps = list[tuple[int, int, float]]
ADD, MULTIPLY = (Operation.ADD, 0, 0.0), (Operation.MULTIPLY, 0, 0.0)


class Builder:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.model = Handle.new("model")
        self.cause = ErrorText()

    def add_variables(self) -> None:
        table, add = self.store.variables, load().stackel_model_add_variable
        model, cause = self.model._as_parameter_, ctypes.addressof(self.cause)
        columns = zip(table.names, table.players, table.lower, table.upper, table.integers, strict=False)
        for name, player, lower, upper, integer in columns:
            if code := add(model, player, name.encode(), lower, upper, integer, None, cause):
                raise failure(code, self.cause, f"the variable {name!r}: ")

    def add_rows(self) -> None:
        table, add, total = self.store.rows, load().stackel_model_add_row, Sum()
        model, address, cause = self.model._as_parameter_, ctypes.addressof(total), ctypes.addressof(self.cause)
        # Copies, which no other thread can move.
        start, variables, coefficients = table.start.tolist(), np.array(table.variable), np.array(table.coefficient)
        first_variable, first_coefficient = variables.ctypes.data, coefficients.ctypes.data
        for row in range(len(start) - 1):
            total.constant, total.terms, total.steps = table.constant[row], start[row + 1] - start[row], 0
            total.variable = first_variable + variables.itemsize * start[row]
            total.coefficient = first_coefficient + coefficients.itemsize * start[row]
            if row in table.rest:
                self.attach_rest(total, table.rest[row])
            name = table.label(row).encode()
            if code := add(model, table.players[row], name, table.lower[row], address, table.upper[row], None, cause):
                raise failure(code, self.cause, f"the row {table.label(row)!r}: ")

    def set_objective(self, player: int, maximizes: bool, flat: Flat) -> None:
        variables, coefficients = np.array(flat.indices, np.intc), np.array(flat.weights, float)
        total = Sum(0, len(variables), variables.ctypes.data, coefficients.ctypes.data)
        self.attach_rest(total, flat)
        place = f"the objective of {'the leader' if player == LEADER else repr(self.store.followers[player])}: "
        call("model_set_objective", self.model, player, maximizes, ctypes.byref(total), place=place)

    def attach_rest(self, total: Sum, flat: Flat) -> None:
        """All but the linear terms."""
        rest = Flat(flat._store, flat.constants)
        rest.others = flat.others
        steps: Steps = []
        try:
            self.write_sum(rest, steps)
        except RecursionError:
            raise InputError("an expression nests too deeply; give its inner parts variables of their own") from None
        total.steps, total.step = len(steps), (Step * len(steps))(*steps)  # type: ignore[misc]

    def write_sum(self, flat: Flat, steps: Steps) -> None:
        terms: list[tuple[float, int | Dual | Formula | None]] = [*flat.others]
        terms += zip(flat.weights, flat.indices, strict=True)
        terms += [(constant, None) for constant in flat.constants]
        for place, (weight, term) in enumerate(terms or [(0.0, None)]):
            if weight != 1 or term is None:
                steps.append((Operation.NUMBER, 0, weight))
            if term is not None and weight != 0:
                self.write_factor(term, steps)
                steps += [MULTIPLY] * (weight != 1)
            steps += [ADD] * (place > 0)

    def write_factor(self, term: int | Dual | Formula, steps: Steps) -> None:
        if isinstance(term, Formula):
            for operand in term._operands:
                self.write_sum(operand, steps)
            steps.append((term._operation, 0, 0.0))
        elif isinstance(term, Dual):
            variable = ctypes.c_int()
            call("model_dual", self.model, term._row, ctypes.byref(variable))
            steps.append((Operation.VARIABLE, variable.value, 0.0))
        else:
            steps.append((Operation.VARIABLE, term, 0.0))


def build(store: Store, options: Handle | None) -> Handle:
    if LEADER not in store.objectives:
        raise InputError(f"{store.name}: the leader has no objective; call leader.minimize or leader.maximize")
    if not store.followers:
        raise InputError(f"{store.name}: there is no follower; make one with follower(name)")
    builder, problem = Builder(store), Handle("problem")
    call("model_set_name", builder.model, store.name.encode())
    for name in store.followers:
        call("model_add_follower", builder.model, name.encode(), None)
    builder.add_variables()
    builder.add_rows()
    for player, objective in sorted(store.objectives.items()):
        builder.set_objective(player, *objective)
    call("model_build", builder.model, options, problem.target)
    return problem
