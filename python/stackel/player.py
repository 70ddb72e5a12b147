"""The leader or a follower: its variables, rows and objective."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, overload

import numpy as np

from ._indexed import Keys, element_names, keys_of
from ._library import LEADER
from ._operands import by_keys
from ._store import Store, bounds_of, check_name, check_numbers
from ._terms import Ints
from .array import Array, Variables
from .constraint import Constraint
from .errors import InputError
from .expression import Expression, Flat, Scalar, Variable, as_expression, common_store, flatten
from .rows import Row, Rows

Index = int | tuple[int, ...] | Iterable[Hashable]
WHOLE = (int, np.integer)


def _layout(indices: tuple[Any, ...]) -> tuple[tuple[int, ...], Keys | None]:
    if len(indices) == 1 and isinstance(indices[0], tuple) and all(isinstance(n, WHOLE) for n in indices[0]):
        indices = indices[0]
    if not indices or any(isinstance(index, str) or not isinstance(index, (*WHOLE, Iterable)) for index in indices):
        raise TypeError(f"vars needs a count, a shape or a collection of keys, not {indices!r:.60}")
    if any(isinstance(index, WHOLE) and index < 0 for index in indices):
        raise InputError(f"a count of variables is negative: {indices!r:.60}")
    if all(isinstance(index, WHOLE) for index in indices):
        return tuple(map(int, indices)), None
    sets = [range(index) if isinstance(index, WHOLE) else index for index in indices]
    keys = keys_of(sets[0] if len(sets) == 1 else itertools.product(*sets))
    return (len(keys),), keys


class Player:
    """Made by a `Model`."""

    def __init__(self, store: Store, number: int) -> None:
        self._store = store
        self._number = number

    @property
    def name(self) -> str:
        return "leader" if self._number == LEADER else self._store.followers[self._number]

    def __repr__(self) -> str:
        return f"<Player {self.name} of {self._store.name}>"

    def var(
        self,
        name: str,
        *,
        lb: float | None = None,
        ub: float | None = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Variable:
        """One variable. Without bounds it is free."""
        return Variable(self._store, int(self._declare(name, (), None, lb, ub, integer, binary)))

    def vars(
        self, name: str, *index: Index, lb: Any = None, ub: Any = None, integer: bool = False, binary: bool = False
    ) -> Variables:
        """Variables for a count, a shape, any keys, or the product of several sets of keys.
        A bound is a number, an array or a dict."""
        shape, keys = _layout(index)
        made = Variables(self._store, self._declare(name, shape, keys, lb, ub, integer, binary), keys)
        self._store.families.setdefault(name, []).append(made)
        return made

    def _declare(
        self, name: str, shape: tuple[int, ...], keys: Keys | None, lb: Any, ub: Any, integer: bool, binary: bool
    ) -> Ints:
        check_name(name, "variable")
        lower = bounds_of(by_keys(lb, keys), shape, False, repr(name))
        upper = bounds_of(by_keys(ub, keys), shape, True, repr(name))
        if binary:
            lower, upper = np.maximum(lower, 0), np.minimum(upper, 1)
        names = element_names(name, shape, keys)
        return self._store.variables.add(names, self._number, lower, upper, bool(integer or binary)).reshape(shape)

    def minimize(self, objective: Scalar) -> None:
        """Replaces any earlier objective."""
        self._set_objective(False, objective)

    def maximize(self, objective: Scalar) -> None:
        """Replaces any earlier objective."""
        self._set_objective(True, objective)

    def _set_objective(self, maximizes: bool, objective: Scalar | Array) -> None:
        if isinstance(objective, Array):
            if objective.size != 1:
                raise InputError(f"an objective must be one expression, not {objective!r}; sum it")
            objective = objective.sum()
        flat = flatten(as_expression(objective))
        common_store(self._store, flat._store)
        check_numbers(flat, f"the objective of {self.name!r}")
        self._store.objectives[self._number] = maximizes, flat

    @overload
    def add(self, rows: Constraint | bool, name: str | None = None) -> Any: ...
    @overload
    def add(self, rows: Expression, name: str | None = None, *, lb: Any = None, ub: Any = None) -> Row: ...
    @overload
    def add(self, rows: Array, name: str | None = None, *, lb: Any = None, ub: Any = None) -> Rows: ...
    @overload
    def add(
        self, rows: Mapping[Any, Constraint | bool] | Iterable[Constraint | bool], name: str | None = None
    ) -> Rows: ...
    def add(self, rows: Any, name: str | None = None, *, lb: Any = None, ub: Any = None) -> Any:
        """Adds a comparison, a dict or other collection of them, or lb <= expression <= ub.
        Returns a `Row` for one, and otherwise `Rows`. If one is refused, none is added."""
        if name is not None:
            check_name(name, "row")
        if lb is not None or ub is not None:
            rows = self._range(rows, lb, ub)
        with self._store.rows.all_or_none():
            first = len(self._store.rows.names)
            shape, keys = self._add(rows, name)
        if not shape:
            return Row(self._store, first)
        return Rows(self._store, np.arange(first, len(self._store.rows.names)).reshape(shape), keys)

    @staticmethod
    def _range(body: Any, lb: Any, ub: Any) -> Constraint:
        if isinstance(body, Array):
            return Constraint(body, by_keys(lb, body._keys), by_keys(ub, body._keys))
        lower, upper = bounds_of(lb, (), False, "a row"), bounds_of(ub, (), True, "a row")
        return Constraint(as_expression(body), float(lower[0]), float(upper[0]))

    def _add(self, rows: Any, name: str | None) -> tuple[tuple[int, ...], Keys | None]:
        if isinstance(rows, bool | np.bool_):  # what Python makes of sum([]) == 0
            if not rows:
                raise InputError(f"the row {name or 'being added'} holds no variable, and is false")
            rows = Constraint(Flat(), -math.inf, 0.0)
        if isinstance(rows, Constraint):
            return self._add_constraint(rows, name)
        if isinstance(rows, Expression | Array | str) or not isinstance(rows, Iterable):
            raise TypeError(f"a row needs <=, >= or ==, or else lb= or ub=; this is {rows!r:.80}")
        keys = keys_of(rows) if isinstance(rows, Mapping) else None
        members = list(rows.values() if isinstance(rows, Mapping) else rows)
        names = element_names(name, (len(members),), keys) if name else [None] * len(members)
        shapes = {self._add(member, each)[0] for member, each in zip(members, names, strict=True)}
        if len(shapes) > 1 or (keys and shapes != {()}):
            return (-1,), None
        return (len(members), *next(iter(shapes), ())), keys

    def _add_constraint(self, constraint: Constraint, name: str | None) -> tuple[tuple[int, ...], Keys | None]:
        body, table = constraint.body, self._store.rows
        if isinstance(body, Expression):
            flat = flatten(body)
            common_store(self._store, flat._store)
            table.add_one(name, self._number, flat, constraint.lower, constraint.upper)
            return (), None
        terms, owner = body._as_written(), f"the rows {name!r}" if name else "a row"
        common_store(self._store, terms.store)
        lower = bounds_of(constraint.lower, body.shape, False, owner)
        upper = bounds_of(constraint.upper, body.shape, True, owner)
        table.add_many(element_names(name, body.shape, body._keys) if name else None, self._number, terms, lower, upper)
        return body.shape, body._keys
