"""A comparison that has not been added to a player yet."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .errors import InputError

if TYPE_CHECKING:
    from .array import Array
    from .expression import Expression


class Constraint:
    """lower <= body <= upper, for one expression or for each of an array."""

    __slots__ = ("body", "lower", "truth", "upper")

    def __init__(self, body: Expression | Array, lower: Any, upper: Any) -> None:
        self.body = body
        self.lower = lower
        self.upper = upper
        self.truth: bool | None = None  # of `x == y`: whether those are one variable

    def __bool__(self) -> bool:
        if self.truth is None:
            raise InputError(
                "a constraint is neither true nor false, so Python's `a <= x <= b`, `and`, `if`, `min` and `max` "
                "cannot take it; write a range as add(x, lb=a, ub=b)"
            )
        return self.truth

    def __repr__(self) -> str:
        return f"{self.lower} <= {self.body!r} <= {self.upper}"
