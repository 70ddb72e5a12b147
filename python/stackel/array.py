"""Arrays of expressions, with NumPy's operators and broadcasting."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._graph import Node, Parts, leaves
from ._indexed import Indexed, Keys
from ._operands import by_keys, is_sparse, matrix_entries, numbers_of
from ._terms import CONSTANT, Floats, Ints, Terms
from .constraint import Constraint
from .errors import InputError
from .expression import NUMBERS, Expression, Formula, Operation, Variable, as_expression, flatten

if TYPE_CHECKING:
    from ._store import Store


class Array(Indexed[Expression], Node):
    """Expressions in a shape, or by key. Operators match keys with those of an array, a dict or a Series."""

    __array_ufunc__ = None
    __pandas_priority__ = 5000

    def __init__(self, shape: tuple[int, ...], keys: Keys | None, content: Terms | Parts) -> None:
        self._shape, self._keys, self._content = shape, keys, content
        self._parts = None if isinstance(content, Terms) else content
        self._merged: Terms | None = None
        self._numbering: Ints | None = None

    @property
    def _places(self) -> Ints:  # type: ignore[override]
        if self._numbering is None:
            self._numbering = np.arange(self.size).reshape(self.shape)
        return self._numbering

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    @property
    def size(self) -> int:
        return math.prod(self._shape)

    def _as_written(self) -> Terms:
        if isinstance(self._content, Terms):
            return self._content
        blocks = [leaf._as_written().scaled(weight) for weight, leaf in leaves(self)]
        return Terms.stack(blocks).summed(np.tile(np.arange(self.size), len(blocks)), self.size)

    def _terms(self) -> Terms:
        """Without repeats, which would double with each step of a recurrence."""
        if self._merged is None:
            self._merged = self._as_written().merged()
        return self._merged

    def _element(self, place: int) -> Expression:
        return self._terms().flat(place)

    def _selection(self, places: Ints, keys: Keys | None) -> Array:
        return Array(places.shape, keys, self._terms().take(places.ravel()))

    def _or_element(self) -> Any:
        return self if self.shape else self._as_written().flat(0)

    @property
    def T(self) -> Array:
        return self._selection(self._places.T, self._keys)

    def reshape(self, *shape: Any) -> Array:
        return self._selection(self._places.reshape(*shape), None)

    def ravel(self) -> Array:
        return self.reshape(-1)

    def sum(self, axis: int | tuple[int, ...] | None = None) -> Any:
        """An `Expression`, or along an axis an `Array`."""
        kept = np.zeros(self.shape, bool).sum(axis, keepdims=True)
        targets = np.broadcast_to(np.arange(kept.size).reshape(kept.shape), self.shape).ravel()
        return Array(kept.squeeze(axis).shape, None, self._as_written().summed(targets, kept.size))._or_element()

    def dot(self, other: ArrayLike) -> Any:
        return self @ other

    def __add__(self, other: ArrayLike) -> Array:
        return self._plus(1.0, other, 1.0)

    __radd__ = __add__

    def __sub__(self, other: ArrayLike) -> Array:
        return self._plus(1.0, other, -1.0)

    def __rsub__(self, other: ArrayLike) -> Array:
        return self._plus(-1.0, other, 1.0)

    def __neg__(self) -> Array:
        return self * -1.0

    def __pos__(self) -> Array:
        return self

    def __abs__(self) -> Array:
        return elementwise(Operation.ABS, self)

    def __mul__(self, other: ArrayLike) -> Array:
        if isinstance(other, NUMBERS):
            return Array(self.shape, self._keys, (float(other), self))
        own, factor = aligned(self, other)
        if isinstance(factor, Array):
            return elementwise(Operation.MULTIPLY, own, factor)
        return Array(own.shape, own._keys, own._terms().scaled(factor.ravel()))

    __rmul__ = __mul__

    def __truediv__(self, other: ArrayLike) -> Array:
        return divide(self, other)

    def __rtruediv__(self, other: ArrayLike) -> Array:
        return divide(other, self)

    def __pow__(self, other: ArrayLike) -> Array:
        return elementwise(Operation.POWER, self, other)

    def __rpow__(self, other: ArrayLike) -> Array:
        return elementwise(Operation.POWER, other, self)

    def __matmul__(self, other: Any) -> Any:
        return _matrix_product(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return _matrix_product(other, self)

    def __le__(self, other: ArrayLike) -> Constraint:
        return self._compare(other, False, True)

    def __ge__(self, other: ArrayLike) -> Constraint:
        return self._compare(other, True, False)

    def __eq__(self, other: Any) -> Constraint:  # type: ignore[override]
        return NotImplemented if other is None or isinstance(other, str) else self._compare(other, True, True)

    __lt__ = __gt__ = Expression.__lt__
    __ne__ = Expression.__ne__
    __hash__ = Node.__hash__

    def __bool__(self) -> NoReturn:
        raise InputError("an array of expressions is neither true nor false")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} " + (
            f"of shape {self.shape}>" if self._keys is None else f"of {len(self)} keys>"
        )

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        """As one opaque object, which makes SciPy leave `matrix @ array` to us."""
        opaque = np.empty((), object)
        opaque[()] = self
        return opaque

    def __array_function__(self, function: Any, types: object, arguments: Any, options: Any) -> Any:
        own: dict[Any, Any] = {np.sum: Array.sum, np.dot: _matrix_product, np.concatenate: concatenate}
        own |= {np.shape: lambda array: array.shape, np.ndim: lambda array: array.ndim}
        return own[function](*arguments, **options) if function in own else NotImplemented

    def _plus(self, own_weight: float, other: ArrayLike, weight: float) -> Array:
        own, added = aligned(self, other)
        return Array(own.shape, own._keys, (own_weight, own, weight, as_array(added)))

    def _compare(self, other: ArrayLike, below: bool, above: bool) -> Constraint:
        own, side = aligned(self, other)
        if isinstance(side, Array):
            own, side = own - side, 0.0
        return Constraint(own, side if below else -math.inf, side if above else math.inf)


ArrayLike = Array | Expression | float | NDArray[Any] | Sequence[Any] | Mapping[Any, Any]


class Variables(Array):
    """What a player's `vars` makes. The bounds may be changed between solves."""

    def __init__(self, store: Store, numbers: Ints, keys: Keys | None) -> None:
        super().__init__(numbers.shape, keys, Terms.of_atoms(store, numbers.ravel(), np.ones(numbers.size)))
        self._store, self._numbering, self._merged = store, numbers, self._as_written()

    def _element(self, place: int) -> Variable:
        return Variable(self._store, place)

    def _selection(self, places: Ints, keys: Keys | None) -> Variables:
        return Variables(self._store, places, keys)

    @property
    def lb(self) -> Floats:
        return self._store.variables.bounds(self._places, False)

    @lb.setter
    def lb(self, value: Any) -> None:
        self._store.variables.set_bounds(self._places, False, by_keys(value, self._keys))

    @property
    def ub(self) -> Floats:
        return self._store.variables.bounds(self._places, True)

    @ub.setter
    def ub(self, value: Any) -> None:
        self._store.variables.set_bounds(self._places, True, by_keys(value, self._keys))


def _operand(value: Any, keys: Keys | None = None) -> Array | Floats:
    """Numbers where it holds no expression; in the order of `keys` if it has keys too."""
    if isinstance(value, Array):
        if keys is None or value._keys is None or value._keys is keys:
            return value
        if value._keys.keys() != keys.keys():
            raise InputError(f"the key {next(iter(value._keys.keys() ^ keys.keys()))!r} is in only one of two arrays")
        return value._selection(value._places[[value._keys[key] for key in keys]], keys)
    if is_sparse(value) or isinstance(value, np.matrix):
        raise TypeError("a matrix takes only @ with expressions; for the other operators, make it a NumPy array")
    elements = np.asarray(by_keys(value, keys))
    if elements.dtype != object or not any(isinstance(element, Expression) for element in elements.flat):
        return numbers_of(elements)
    return Array(elements.shape, None, Terms.of_flats(flatten(as_expression(element)) for element in elements.flat))


def as_array(value: Any) -> Array:
    operand = _operand(value)
    if isinstance(operand, Array):
        return operand
    return Array(operand.shape, None, Terms.of_atoms(None, np.full(operand.size, CONSTANT), operand.flatten()))


def aligned(*values: Any) -> list[Any]:
    """Each as an `Array` or as numbers, all in one shape and one order of keys."""
    keys = next((value._keys for value in values if isinstance(value, Array) and value._keys is not None), None)
    operands = [_operand(value, keys) for value in values]
    try:
        shape = np.broadcast_shapes(*(operand.shape for operand in operands))
    except ValueError:
        raise InputError(f"the shapes {' and '.join(str(o.shape) for o in operands)} do not fit together") from None
    keys = keys if keys is not None and shape == (len(keys),) else None
    return [_broadcast(operand, shape, keys) for operand in operands]


def _broadcast(operand: Array | Floats, shape: tuple[int, ...], keys: Keys | None) -> Array | Floats:
    if not isinstance(operand, Array):
        return np.broadcast_to(operand, shape)
    if operand.shape == shape and operand._keys is keys:
        return operand
    return operand._selection(np.broadcast_to(operand._places, shape), keys)


def elementwise(operation: Operation, *values: Any) -> Array:
    operands = aligned(*values)
    keys = next((operand._keys for operand in operands if isinstance(operand, Array)), None)
    formulas = (Formula(operation, *each) for each in zip(*(as_array(o).values() for o in operands), strict=True))
    return Array(operands[0].shape, keys, Terms.of_flats(map(flatten, formulas)))


def divide(dividend: Any, divisor: Any) -> Array:
    top, bottom = aligned(dividend, divisor)
    if isinstance(bottom, Array):
        return elementwise(Operation.DIVIDE, top, bottom)
    if not bottom.all():
        raise ZeroDivisionError("an expression is divided by zero")
    terms = top._terms()
    weights = terms.weight / np.repeat(bottom.ravel(), terms.lengths)
    return Array(top.shape, top._keys, Terms(terms.store, terms.start, terms.atom, weights, terms.others))


def concatenate(arrays: Iterable[ArrayLike], axis: int = 0) -> Array:
    """Joins arrays, expressions and numbers along an axis."""
    blocks = [as_array(array) for array in arrays]
    firsts = np.cumsum([0, *(block.size for block in blocks)])
    places = [first + np.arange(b.size).reshape(b.shape or 1) for first, b in zip(firsts, blocks, strict=False)]
    joined = np.concatenate(places, axis)
    return Array(joined.shape, None, Terms.stack([block._as_written() for block in blocks]).take(joined.ravel()))


def _matrix_times(matrix: Any, array: Array) -> Array:
    rows, columns, values = matrix_entries(matrix)
    count, width = math.prod(matrix.shape[:-1]), math.prod(array.shape[1:])
    rows, columns = ((index[:, None] * width + np.arange(width)).ravel() for index in (rows, columns))
    terms = array._terms().combined(rows, columns, np.repeat(values, width), count * width)
    return Array(matrix.shape[:-1] + array.shape[1:], None, terms)


def _matrix_product(first: Any, second: Any) -> Any:
    keys = next((side._keys for side in (first, second) if isinstance(side, Array) and side._keys is not None), None)
    left, right = (
        side if is_sparse(side) else _operand(np.asarray(side) if isinstance(side, np.matrix) else side, keys)
        for side in (first, second)
    )
    if not (0 < len(left.shape) <= 2 and 0 < len(right.shape) <= 2 and left.shape[-1] == right.shape[0]):
        raise InputError(f"the shapes {left.shape} and {right.shape} do not fit a matrix product")
    if not isinstance(left, Array):
        return _matrix_times(left, as_array(right))._or_element()
    if not isinstance(right, Array):
        product = _matrix_times(right.T, left.T)
        return product.T if product.ndim == 2 else product._or_element()
    return (left.reshape(left.shape + (1,) * (right.ndim - 1)) * right.reshape(right.shape)).sum(left.ndim - 1)
