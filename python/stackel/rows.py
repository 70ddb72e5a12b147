"""The rows that a player has been given."""

from __future__ import annotations

from ._indexed import Indexed, Keys
from ._library import LEADER
from ._store import Store
from ._terms import Ints, Terms
from .array import Array
from .errors import InputError
from .expression import Dual, Expression, flatten


class Row:
    def __init__(self, store: Store, number: int) -> None:
        self._store = store
        self._number = number

    @property
    def name(self) -> str:
        return self._store.rows.label(self._number)

    @property
    def dual(self) -> Expression:
        """The change of the follower's optimum, in its own sense, for each unit added to the right side.
        It may stand in the leader's objective and rows, and a result has its value."""
        if self._store.rows.players[self._number] == LEADER:
            raise InputError(f"the row {self.name!r} is the leader's; only a follower's row has a dual")
        return Dual(self._store, self._number)

    def __repr__(self) -> str:
        return f"<Row {self.name}>"


class Rows(Indexed[Row]):
    def __init__(self, store: Store, numbers: Ints, keys: Keys | None) -> None:
        super().__init__(numbers, keys)
        self._store = store

    def _element(self, place: int) -> Row:
        return Row(self._store, place)

    def _selection(self, places: Ints, keys: Keys | None) -> Rows:
        return Rows(self._store, places, keys)

    @property
    def dual(self) -> Array:
        return Array(self.shape, self._keys, Terms.of_flats(flatten(row.dual) for row in self.values()))

    def __repr__(self) -> str:
        return f"<Rows of shape {self.shape}>"
