"""Scalar expressions: variables, duals, their sums, and nonlinear formulas."""

from __future__ import annotations

import enum
import math
import numbers
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NoReturn, SupportsFloat, overload

import numpy as np
from numpy.typing import NDArray

from ._graph import Node, Parts, leaves
from .constraint import Constraint
from .errors import InputError

if TYPE_CHECKING:
    from ._store import Store
    from .array import Array, ArrayLike

NUMBERS = (float, int, np.floating, np.integer, np.bool_, numbers.Real, Decimal)

# Numbered as stackel_operation.
Operation = enum.IntEnum(
    "Operation", "NUMBER VARIABLE ADD SUBTRACT MULTIPLY DIVIDE POWER NEGATE EXP LOG SQRT SIN COS ABS", start=0
)


def _as_array(expression: Expression) -> Any:
    from .array import as_array

    return as_array(expression)


class Expression(Node):
    """A function of a model's variables. It never changes; comparing two gives a `Constraint`."""

    __slots__ = ()
    __array_ufunc__ = None  # so that NumPy leaves its operators to ours
    __pandas_priority__ = 5000

    @overload
    def __add__(self, other: Scalar) -> Expression: ...
    @overload
    def __add__(self, other: Array | NDArray[Any]) -> Array: ...
    def __add__(self, other: Any) -> Any:
        if isinstance(other, Expression):
            return Combination((1.0, self, 1.0, other))
        if isinstance(other, NUMBERS):
            return Combination((1.0, self, float(other), ONE)) if other else self
        return _as_array(self) + other

    __radd__ = __add__

    @overload
    def __sub__(self, other: Scalar) -> Expression: ...
    @overload
    def __sub__(self, other: Array | NDArray[Any]) -> Array: ...
    def __sub__(self, other: Any) -> Any:
        if isinstance(other, Expression):
            return Combination((1.0, self, -1.0, other))
        return self + -float(other) if isinstance(other, NUMBERS) else _as_array(self) - other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    @overload
    def __mul__(self, other: Scalar) -> Expression: ...
    @overload
    def __mul__(self, other: Array | NDArray[Any]) -> Array: ...
    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Expression):
            return Formula(Operation.MULTIPLY, self, other)
        return self._scaled(float(other)) if isinstance(other, NUMBERS) else _as_array(self) * other

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar) -> Expression:
        if isinstance(other, NUMBERS):
            return self._scaled(1 / float(other))
        return self._apply(Operation.DIVIDE, self, other)

    def __rtruediv__(self, other: Scalar) -> Expression:
        return self._apply(Operation.DIVIDE, other, self)

    def __pow__(self, other: Scalar) -> Expression:
        return self._apply(Operation.POWER, self, other)

    def __rpow__(self, other: Scalar) -> Expression:
        return self._apply(Operation.POWER, other, self)

    def __neg__(self) -> Expression:
        return self._scaled(-1.0)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return Formula(Operation.ABS, self)

    def __le__(self, other: Scalar | ArrayLike) -> Constraint:
        return self._compare(other, False, True)

    def __ge__(self, other: Scalar | ArrayLike) -> Constraint:
        return self._compare(other, True, False)

    def __eq__(self, other: Any) -> Constraint:  # type: ignore[override]
        if other is None or isinstance(other, str):
            return NotImplemented
        return self._compare(other, True, True)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a strict inequality has no optimum; write <= or >=")

    __gt__ = __lt__

    def __ne__(self, other: object) -> NoReturn:
        raise InputError("!= cannot be a row; model it with a binary variable")

    def __float__(self) -> NoReturn:
        raise TypeError("an expression is no number: use stackel.exp for math.exp, or result[expression] for its value")

    def __bool__(self) -> NoReturn:
        raise InputError("an expression is neither true nor false; its value is result[expression]")

    __hash__ = Node.__hash__

    def __repr__(self) -> str:
        from ._display import text_of

        return text_of(self)

    def _scaled(self, factor: float) -> Expression:
        return Combination((factor, self))

    @staticmethod
    def _apply(operation: Operation, *operands: Any) -> Expression:
        if all(isinstance(operand, (Expression, *NUMBERS)) for operand in operands):
            return Formula(operation, *map(as_expression, operands))
        from .array import divide, elementwise

        array: Any = divide(*operands) if operation == Operation.DIVIDE else elementwise(operation, *operands)
        return array  # type: ignore[no-any-return]

    def _compare(self, other: Any, below: bool, above: bool) -> Constraint:
        if isinstance(other, Expression):
            body, side = self - other, 0.0
        elif isinstance(other, NUMBERS):
            body, side = self, float(other)
        else:
            return _as_array(self)._compare(other, below, above)  # type: ignore[no-any-return]
        return Constraint(body, side if below else -math.inf, side if above else math.inf)


Scalar = Expression | float | int | np.floating[Any] | np.integer[Any]


class Combination(Expression):
    __slots__ = ("_parts",)

    def __init__(self, parts: Parts) -> None:
        self._parts = parts


class Term(Expression):
    """A multiple of a variable."""

    __slots__ = ("_index", "_store", "_weight")

    def __init__(self, store: Store, index: int, weight: float = 1.0) -> None:
        self._store = store
        self._index = index
        self._weight = weight

    def _scaled(self, factor: float) -> Expression:
        return Term(self._store, self._index, self._weight * factor)


class Variable(Term):
    """Made by a player's `var` and `vars`. Its bounds may be changed between solves."""

    __slots__ = ()

    @property
    def name(self) -> str:
        return self._store.variables.names[self._index]

    @property
    def lb(self) -> float:
        return self._store.variables.lower[self._index]

    @lb.setter
    def lb(self, value: float | None) -> None:
        self._store.variables.set_bounds(np.array([self._index]), False, value)

    @property
    def ub(self) -> float:
        return self._store.variables.upper[self._index]

    @ub.setter
    def ub(self, value: float | None) -> None:
        self._store.variables.set_bounds(np.array([self._index]), True, value)

    def __eq__(self, other: Any) -> Constraint:  # type: ignore[override]
        row = super().__eq__(other)
        if isinstance(other, Variable):  # for dicts and lists of variables
            row.truth = self._store is other._store and self._index == other._index
        return row

    def __hash__(self) -> int:
        return hash((id(self._store), self._index))


class Dual(Expression):
    """The change of a follower's optimum for each unit added to the right side of one of its rows."""

    __slots__ = ("_row", "_store")

    def __init__(self, store: Store, row: int) -> None:
        self._store = store
        self._row = row


class Formula(Expression):
    __slots__ = ("_operands", "_operation", "_store")

    def __init__(self, operation: Operation, *operands: Expression) -> None:
        self._operation = operation
        self._operands = tuple(map(flatten, operands))
        self._store: Store | None = None
        for operand in self._operands:
            self._store = common_store(self._store, operand._store)


class Flat(Expression):
    """Constants, multiples of variables and multiples of the rest. Repeats are left to the library,
    which adds them up as decimals."""

    __slots__ = ("_store", "constants", "indices", "others", "weights")

    def __init__(self, store: Store | None = None, constants: list[float] | None = None) -> None:
        self._store = store
        self.constants = constants or []
        self.indices: list[int] = []
        self.weights: list[float] = []
        self.others: list[tuple[float, Dual | Formula]] = []

    def _extend(self, factor: float, flat: Flat) -> None:
        self.constants += [factor * constant for constant in flat.constants]
        self.indices += flat.indices
        self.weights += flat.weights if factor == 1 else [factor * weight for weight in flat.weights]
        self.others += [(factor * weight, other) for weight, other in flat.others]


ONE = Flat(constants=[1.0])


def common_store(first: Store | None, second: Store | None) -> Store | None:
    if first and second and first is not second:
        raise InputError(f"variables of two models, {first.name!r} and {second.name!r}, cannot be mixed")
    return first or second


def flatten(expression: Expression) -> Flat:
    if isinstance(expression, Flat):
        return expression
    flat = Flat()
    for weight, leaf in leaves(expression):
        if leaf._store is not flat._store:
            flat._store = common_store(flat._store, leaf._store)
        if isinstance(leaf, Term):
            flat.indices.append(leaf._index)
            flat.weights.append(weight * leaf._weight)
        elif isinstance(leaf, Flat):
            flat._extend(weight, leaf)
        else:
            flat.others.append((weight, leaf))
    return flat


def as_expression(value: Expression | SupportsFloat) -> Expression:
    if isinstance(value, Expression):
        return value
    if isinstance(value, NUMBERS):
        return Flat(constants=[float(value)])
    raise TypeError(f"expected a number or a scalar expression, not {type(value).__name__}")
