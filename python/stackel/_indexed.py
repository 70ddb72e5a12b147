"""What arrays of expressions and of rows share: a shape, or else a key for each element."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Generic, TypeVar

import numpy as np

from ._terms import Ints
from .errors import InputError

Element = TypeVar("Element")
Keys = dict[Any, int]  # the place of each


def keys_of(keys: Iterable[Hashable]) -> Keys:
    places: Keys = {}
    for key in keys:
        if key in places:
            raise InputError(f"the key {key!r} is given twice")
        places[key] = len(places)
    return places


def _label(key: object) -> str:
    return ",".join(map(_label, key)) if isinstance(key, tuple) else str(key)


def element_names(name: str, shape: tuple[int, ...], keys: Keys | None) -> list[str]:
    if keys is not None:
        return [f"{name}[{_label(key)}]" for key in keys]
    stems = [f"{name}["]
    for length in shape[:-1]:
        stems = [f"{stem}{i}," for stem in stems for i in range(length)]
    return [f"{stem}{i}]" for stem in stems for i in range(shape[-1])] if shape else [name]


class Indexed(Generic[Element]):
    """With a shape it is indexed and iterated as a NumPy array is; with keys, as a dict is."""

    def __init__(self, places: Ints, keys: Keys | None) -> None:
        self._places = places  # what `_element` takes, in the array's shape
        self._keys = keys

    def _element(self, place: int) -> Element:
        raise NotImplementedError

    def _selection(self, places: Ints, keys: Keys | None) -> Any:
        raise NotImplementedError

    @property
    def shape(self) -> tuple[int, ...]:
        return self._places.shape

    @property
    def ndim(self) -> int:
        return self._places.ndim

    @property
    def size(self) -> int:
        return self._places.size

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, index: Any) -> Any:
        """An element, or an array of them. With keys, a list of keys selects."""
        if self._keys is None:
            found = self._places[index]
            return self._selection(found, None) if isinstance(found, np.ndarray) else self._element(int(found))
        if isinstance(index, list):
            return self._selection(self._places[[self._keys[key] for key in index]], keys_of(index))
        return self._element(int(self._places[self._keys[index]]))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys) if self._keys is not None else map(self.__getitem__, range(len(self)))

    def __contains__(self, key: object) -> bool:
        if self._keys is None:
            raise TypeError("`in` needs an array with keys")
        return key in self._keys

    def keys(self) -> list[Any]:
        """The keys, or the indices."""
        if self._keys is not None:
            return list(self._keys)
        return list(range(len(self)) if self.ndim == 1 else np.ndindex(self.shape))

    def values(self) -> list[Element]:
        return list(map(self._element, self._places.ravel().tolist()))

    def items(self) -> list[tuple[Any, Element]]:
        return list(zip(self.keys(), self.values(), strict=True))
