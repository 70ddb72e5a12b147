"""Numbers as users hold them: lists, dicts, NumPy, SciPy and pandas."""

from typing import Any

import numpy as np

from ._indexed import Keys
from ._terms import Floats, Ints
from .errors import InputError
from .expression import NUMBERS


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def by_keys(value: Any, keys: Keys | None) -> Any:
    """A dict's or a Series's entries for those keys, as a list; anything else as it is."""
    if keys is None and isinstance(value, dict):
        raise InputError("a dict fits only an array that was made with keys")
    if keys is None or not hasattr(value, "keys") or getattr(value, "ndim", 1) != 1 or is_sparse(value):
        return value
    try:
        return [value[key] for key in keys]
    except KeyError as missing:
        raise InputError(f"the data have no entry for the key {missing}") from None


def _real(array: Any) -> Floats:
    if array.dtype.kind not in "biuf":
        for element in array.flat:
            if not isinstance(element, NUMBERS):
                raise TypeError(f"expected real numbers or expressions, not {element!r:.60}")
    return np.asarray(array, float)


def numbers_of(value: Any) -> Floats:
    return _real(np.asarray(value))


def matrix_entries(matrix: Any) -> tuple[Ints, Ints, Floats]:
    """Rows, columns and values of the nonzeros. A vector is one row."""
    if is_sparse(matrix):
        sparse = matrix.tocoo()
        return sparse.row.astype(np.int64), sparse.col.astype(np.int64), _real(sparse.data)
    dense = np.atleast_2d(matrix)
    rows, columns = np.nonzero(dense)
    return rows, columns, dense[rows, columns]
