"""A model's data in flat arrays. Whatever is refused here leaves them as they were."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._operands import numbers_of
from ._terms import CONSTANT, Floats, Ints, Terms
from .errors import InputError
from .expression import Flat

INFINITE = 1e20  # and beyond, as in a file
LONGEST_NAME = 1024
UNFIT_IN_NAME = re.compile("[\0-\x1f\x7f\ud800-\udfff]")


def check_name(name: object, kind: str) -> None:
    if not isinstance(name, str):
        raise TypeError(f"a {kind}'s name must be a str, not {name!r:.60}")
    if not name or UNFIT_IN_NAME.search(name) or len(name.encode()) > LONGEST_NAME:
        raise InputError(f"a {kind}'s name needs 1 to {LONGEST_NAME} bytes and no control character: {name!r:.60}")


def _check_new_names(names: Sequence[str], taken: dict[str, int], kind: str) -> None:
    seen: set[str] = set()
    for name in names:
        if not (name.isprintable() and 0 < len(name) <= LONGEST_NAME // 4):
            check_name(name, kind)
        if name in taken or name in seen:
            raise InputError(f"the {kind} name {name!r} is taken")
        seen.add(name)


def bounds_of(value: Any, shape: tuple[int, ...], is_upper: bool, owner: str) -> Floats:
    """Flat, with None as no bound."""
    side, absent = ("upper", math.inf) if is_upper else ("lower", -math.inf)
    if isinstance(value, list | tuple):
        value = [absent if each is None else each for each in value]
    try:
        bounds = np.broadcast_to(numbers_of(absent if value is None else value), shape).ravel()
    except TypeError:
        raise TypeError(f"the {side} bound of {owner} must be numbers; state any other as a row") from None
    except ValueError:
        raise InputError(f"the {side} bounds of {owner} do not fit its shape {shape}") from None
    if len(unfit := bounds[~(bounds > -INFINITE if is_upper else bounds < INFINITE)]):
        raise InputError(f"no number meets the {side} bound {unfit[0]} of {owner}")
    return bounds


class VariableTable:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.numbers: dict[str, int] = {}
        self.lower, self.upper = array("d"), array("d")
        self.players: list[int] = []
        self.integers: list[bool] = []

    def add(self, names: list[str], player: int, lower: Floats, upper: Floats, integer: bool) -> Ints:
        _check_new_names(names, self.numbers, "variable")
        first = len(self.names)
        self.numbers.update(zip(names, range(first, first + len(names)), strict=True))
        self.lower.frombytes(lower.tobytes())
        self.upper.frombytes(upper.tobytes())
        self.players += [player] * len(names)
        self.integers += [integer] * len(names)
        self.names += names
        return np.arange(first, len(self.names))

    def bounds(self, numbers: Ints, is_upper: bool) -> Floats:
        """Read-only, since a change to this copy would be lost."""
        found: Floats = np.frombuffer(self.upper if is_upper else self.lower)[numbers]
        found.flags.writeable = False
        return found

    def set_bounds(self, numbers: Ints, is_upper: bool, value: Any) -> None:
        bounds = bounds_of(value, numbers.shape, is_upper, repr(self.names[numbers.flat[0]]) if numbers.size else "[]")
        np.frombuffer(self.upper if is_upper else self.lower)[numbers.ravel()] = bounds


def check_numbers(flat: Flat, owner: str) -> None:
    weights = flat.weights + [weight for weight, _ in flat.others]
    if sum(map(abs, weights)) + sum(map(abs, flat.constants)) < INFINITE:
        return
    for weight, term in zip(weights, [*flat.indices, *(other for _, other in flat.others)], strict=True):
        if not abs(weight) < INFINITE:
            label = flat._store.variables.names[term] if flat._store and isinstance(term, int) else term
            raise InputError(f"{owner} has the coefficient {weight} on {label}; it must be below {INFINITE:g} in size")
    for constant in flat.constants:
        if not math.isfinite(constant):
            raise InputError(f"{owner} has the constant {constant}")


class RowTable:
    """Row i is its entries, constant[i], and the constants and nonlinear terms in rest[i]."""

    def __init__(self) -> None:
        self.names: list[str | None] = []
        self.numbers: dict[str, int] = {}
        self.players: list[int] = []
        self.lower, self.upper, self.constant = array("d"), array("d"), array("d")
        self.start, self.variable, self.coefficient = array("q", [0]), array("i"), array("d")
        self.rest: dict[int, Flat] = {}

    def label(self, row: int) -> str:
        """The library numbers an unnamed row in the same way."""
        name = self.names[row] or f"row{row + 1}"
        while self.numbers.get(name, row) != row:
            name += "_"
        return name

    @contextmanager
    def all_or_none(self) -> Iterator[None]:
        count, entries = len(self.names), len(self.variable)
        try:
            yield
        except BaseException:
            for row, name in enumerate(self.names[count:], count):
                self.numbers.pop(name or "", None)
                self.rest.pop(row, None)
            for column in (self.names, self.players, self.lower, self.upper, self.constant):
                del column[count:]
            del self.start[count + 1 :], self.variable[entries:], self.coefficient[entries:]
            raise

    def _add_names(self, names: list[str] | None, count: int, player: int) -> None:
        if names:
            _check_new_names(names, self.numbers, "row")
            self.numbers.update(zip(names, range(len(self.names), len(self.names) + count), strict=True))
        self.names += names or [None] * count
        self.players += [player] * count

    def _keep_rest(self, row: int, flat: Flat) -> None:
        self.rest[row] = rest = Flat(flat._store, flat.constants)
        rest.others = flat.others

    def add_one(self, name: str | None, player: int, flat: Flat, lower: float, upper: float) -> None:
        owner = f"the row {name!r}" if name else "a row"
        check_numbers(flat, owner)
        if not (lower < INFINITE and upper > -INFINITE):
            raise InputError(f"no number meets the bounds {lower} and {upper} of {owner}")
        self._add_names([name] if name is not None else None, 1, player)
        plain = not flat.others and len(flat.constants) <= 1
        if not plain:
            self._keep_rest(len(self.lower), flat)
        self.constant.append(sum(flat.constants) if plain else 0)
        self.lower.append(lower)
        self.upper.append(upper)
        self.variable.extend(flat.indices)
        self.coefficient.extend(flat.weights)
        self.start.append(len(self.variable))

    def add_many(self, names: list[str] | None, player: int, terms: Terms, lower: Floats, upper: Floats) -> None:
        rows, count, first = terms.row_of_entry, len(terms), len(self.names)
        for row in np.unique(rows[~(abs(terms.weight) < INFINITE)]).tolist():
            check_numbers(terms.flat(row), f"the row {names[row]!r}" if names else f"row {row} of an array")
        self._add_names(names, count, player)
        linear, constants = terms.atom >= 0, (terms.atom == CONSTANT) & (terms.weight != 0)
        plain = np.bincount(rows[constants], minlength=count) <= 1
        plain[rows[terms.atom < CONSTANT]] = False
        for row in np.flatnonzero(~plain).tolist():
            self._keep_rest(first + row, terms.flat(row))
        sums = np.bincount(rows[constants], terms.weight[constants], count)
        self.constant.frombytes(np.where(plain, sums, 0.0).tobytes())
        self.lower.frombytes(lower.tobytes())
        self.upper.frombytes(upper.tobytes())
        self.start.frombytes((len(self.variable) + np.cumsum(np.bincount(rows[linear], minlength=count))).tobytes())
        self.variable.frombytes(terms.atom[linear].astype(np.intc).tobytes())
        self.coefficient.frombytes(terms.weight[linear].tobytes())


@dataclass(eq=False)
class Store:
    name: str
    variables: VariableTable = field(default_factory=VariableTable)
    rows: RowTable = field(default_factory=RowTable)
    followers: list[str] = field(default_factory=list)
    objectives: dict[int, tuple[bool, Flat]] = field(default_factory=dict)  # by player: whether it maximises, and what
    families: dict[str, Any] = field(default_factory=dict)  # the arrays that `vars` made, by name
