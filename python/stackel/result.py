"""What a solve found and proved."""

from __future__ import annotations

import difflib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple, overload

import numpy as np

from ._store import Store
from ._terms import CONSTANT, FIRST_OTHER, Floats
from .array import Array
from .errors import InputError, NoSolutionError
from .expression import NUMBERS, Dual, Expression, Formula, Operation, flatten

Status = Literal["optimal", "infeasible", "unbounded", "feasible", "open"]

FUNCTIONS: dict[Operation, Any] = {
    Operation.MULTIPLY: np.multiply,
    Operation.DIVIDE: np.divide,
    Operation.POWER: np.power,
    Operation.EXP: np.exp,
    Operation.LOG: np.log,
    Operation.SQRT: np.sqrt,
    Operation.SIN: np.sin,
    Operation.COS: np.cos,
    Operation.ABS: np.abs,
}


class Answer(NamedTuple):
    json: str
    point: Floats | None
    duals: Floats | None


class Result:
    """`result[x]` is the value of a variable, a dual, an expression or a name. For an array it is a NumPy
    array, or a dict if the array has keys. `dict(result)` has every variable by name."""

    def __init__(self, answer: Answer, store: Store | None, variables: int, rows: int) -> None:
        self._answer, self._store, self._variables, self._rows = answer, store, variables, rows

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `stackel solve --json` writes it."""
        return dict(json.loads(self._answer.json))

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def _field(self, key: str) -> Any:
        return self._fields[key]

    @property
    def status(self) -> Status:
        """`feasible` is a verified point without a proof, and `open` no point. The others are proven."""
        status: Status = self._field("status")
        return status

    @property
    def objective(self) -> float | None:
        """The leader's, in its own sense; None without a point."""
        return self._number("objective_value")

    @property
    def bound(self) -> float | None:
        return self._number("bound")

    @property
    def gap(self) -> float | None:
        return self._number("gap")

    @property
    def seconds(self) -> float:
        return float(self._field("seconds"))

    @property
    def nodes(self) -> int:
        return int(self._field("nodes"))

    @property
    def stopped_by(self) -> str | None:
        """ "time", "nodes", "signal" (also for Ctrl-C), "memory" or "error"; None for a run that ended by itself."""
        return self._field("stopped_by") or None

    @property
    def follower_objectives(self) -> dict[str, float]:
        self._point()
        return dict(self._field("follower_objectives"))

    def _number(self, key: str) -> float | None:
        return None if self._field(key) is None else float(self._field(key))

    def _point(self) -> Floats:
        if self._answer.point is None:
            reason = self._field("infeasible_because") or self._field("unproven_because")
            raise NoSolutionError(f"there is no point: the status is {self.status}" + f" ({reason})" * bool(reason))
        return self._answer.point

    @cached_property
    def _by_name(self) -> dict[str, float]:
        return dict(self._field("upper_level_decisions") or {}) | dict(self._field("lower_level_decisions") or {})

    def keys(self) -> list[str]:
        """The variables' names; none without a point."""
        return list(self._by_name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._by_name

    @overload
    def __getitem__(self, what: Expression | float) -> float: ...
    @overload
    def __getitem__(self, what: Array | str | Sequence[Any] | Mapping[Any, Any]) -> Any: ...
    def __getitem__(self, what: Any) -> Any:
        self._point()
        if isinstance(what, Expression):
            return self._value(what)
        if isinstance(what, Array):
            return self._values(what)
        if isinstance(what, str):
            return self._named(what)
        if isinstance(what, Mapping):
            return {key: self[each] for key, each in what.items()}
        if isinstance(what, list | tuple | np.ndarray):
            return [self[each] for each in what]
        if isinstance(what, NUMBERS):  # such as Python's sum of no terms
            return float(what)
        raise TypeError(f"a result takes a variable, an expression, a row's dual or a name, not {what!r:.60}")

    def _named(self, name: str) -> Any:
        if name in self._by_name:
            return self._by_name[name]
        families = self._store.families if self._store else {}
        if len(families.get(name, ())) == 1:
            return self._values(families[name][0])
        duals = self._field("follower_duals")
        if name.startswith("dual(") and name.endswith(")") and name[5:-1] in duals:
            return duals[name[5:-1]]
        close = difflib.get_close_matches(name, [*families, *self.keys()[:10000]], 1)
        raise KeyError(f"no variable is called {name!r}" + "".join(f"; did you mean {each!r}?" for each in close))

    def _check(self, store: Store | None, last: int, count: int) -> None:
        if store and store is not self._store:
            raise InputError(f"this is no result of the model {store.name!r}; ask it by name")
        if last >= count:
            raise InputError("this variable or row was added after the solve")

    def _other(self, other: Dual | Formula) -> float:
        if isinstance(other, Formula):
            return float(FUNCTIONS[other._operation](*map(self._value, other._operands)))
        self._check(other._store, other._row, self._rows)
        assert self._answer.duals is not None
        return float(self._answer.duals[other._row]) + 0.0

    def _value(self, expression: Expression) -> float:
        flat = flatten(expression)
        self._check(flat._store, max(flat.indices, default=-1), self._variables)
        others = [weight * self._other(other) for weight, other in flat.others]
        return math.fsum([*(self._point()[flat.indices] * flat.weights).tolist(), *flat.constants, *others]) + 0.0

    def _values(self, array: Array) -> Any:
        terms = array._terms()
        self._check(terms.store, terms.atom.max(initial=-1), self._variables)
        atoms = np.ones(len(terms.atom))
        atoms[terms.atom >= 0] = self._point()[terms.atom[terms.atom >= 0]]
        others = terms.atom < CONSTANT
        atoms[others] = [self._other(terms.others[FIRST_OTHER - atom]) for atom in terms.atom[others].tolist()]
        values = np.bincount(terms.row_of_entry, terms.weight * atoms, len(terms)) + 0.0
        if array._keys is None:
            return values.reshape(array.shape)
        return dict(zip(array._keys, values.tolist(), strict=True))

    def __repr__(self) -> str:
        stop = f", stopped by {self.stopped_by}" * bool(self.stopped_by)
        return f"<Result {self.status}{stop}: objective {self.objective}, bound {self.bound}>"
