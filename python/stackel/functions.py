"""Sums, and the functions that a leader's objective and rows may hold."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from .array import Array, elementwise
from .expression import Combination, Expression, Formula, Operation, Scalar, as_expression

Operand = TypeVar("Operand", Expression, Array)


def sum(terms: Array | Mapping[Any, Scalar] | Iterable[Scalar]) -> Expression:
    """Unlike Python's, it adds a dict's values and all of an array, and gives an expression for no terms too."""
    if isinstance(terms, Array):
        return as_expression(terms.sum())
    values = terms.values() if isinstance(terms, Mapping) else terms
    return Combination(tuple(part for value in values for part in (1.0, as_expression(value))))


def _apply(operation: Operation, operand: Operand) -> Operand:
    if isinstance(operand, Array):
        return elementwise(operation, operand)
    return Formula(operation, as_expression(operand))


def exp(operand: Operand) -> Operand:
    return _apply(Operation.EXP, operand)


def log(operand: Operand) -> Operand:
    return _apply(Operation.LOG, operand)


def sqrt(operand: Operand) -> Operand:
    return _apply(Operation.SQRT, operand)


def sin(operand: Operand) -> Operand:
    return _apply(Operation.SIN, operand)


def cos(operand: Operand) -> Operand:
    return _apply(Operation.COS, operand)
