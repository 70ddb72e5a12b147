"""The elements of an array of expressions, as the rows of a sparse matrix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._graph import RESIDUE
from .expression import Dual, Flat, Formula, common_store

if TYPE_CHECKING:
    from ._store import Store

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

CONSTANT = -1
FIRST_OTHER = -2


def _starts(lengths: Ints) -> Ints:
    return np.concatenate(([0], np.cumsum(lengths, dtype=np.int64)))


@dataclass(frozen=True)
class Terms:
    """Row i has the entries from start[i] up to start[i + 1], with repeats. An atom is a variable's
    number, CONSTANT, or FIRST_OTHER - k for others[k]."""

    store: Store | None
    start: Ints
    atom: Ints
    weight: Floats
    others: Sequence[Dual | Formula] = ()

    @classmethod
    def of_atoms(cls, store: Store | None, atoms: Ints, weights: Floats) -> Terms:
        return cls(store, np.arange(len(atoms) + 1), atoms, weights)

    @classmethod
    def of_flats(cls, flats: Iterable[Flat]) -> Terms:
        store = None
        start, atoms, weights = [0], list[int](), list[float]()
        others: list[Dual | Formula] = []
        for flat in flats:
            store = common_store(store, flat._store)
            atoms += flat.indices + [CONSTANT] * len(flat.constants)
            weights += flat.weights + flat.constants
            for weight, other in flat.others:
                atoms.append(FIRST_OTHER - len(others))
                weights.append(weight)
                others.append(other)
            start.append(len(atoms))
        return cls(store, np.array(start), np.array(atoms, np.int64), np.array(weights, float), others)

    @classmethod
    def stack(cls, blocks: Sequence[Terms]) -> Terms:
        store = None
        others: list[Dual | Formula] = []
        shifts: dict[int, int] = {}  # slices of one array share its list
        atoms = []
        for block in blocks:
            store = common_store(store, block.store)
            if id(block.others) not in shifts:
                shifts[id(block.others)] = len(others)
                others += block.others
            atoms.append(np.where(block.atom < CONSTANT, block.atom - shifts[id(block.others)], block.atom))
        start = _starts(np.concatenate([block.lengths for block in blocks]))
        return cls(store, start, np.concatenate(atoms), np.concatenate([block.weight for block in blocks]), others)

    def __len__(self) -> int:
        return len(self.start) - 1

    @property
    def lengths(self) -> Ints:
        return np.diff(self.start)

    @property
    def row_of_entry(self) -> Ints:
        return np.repeat(np.arange(len(self)), self.lengths)

    def flat(self, row: int) -> Flat:
        flat = Flat(self.store)
        entries = slice(self.start[row], self.start[row + 1])
        for atom, weight in zip(self.atom[entries].tolist(), self.weight[entries].tolist(), strict=True):
            if atom >= 0:
                flat.indices.append(atom)
                flat.weights.append(weight)
            elif atom == CONSTANT:
                flat.constants.append(weight)
            else:
                flat.others.append((weight, self.others[FIRST_OTHER - atom]))
        return flat

    def take(self, rows: Ints) -> Terms:
        lengths = self.start[rows + 1] - self.start[rows]
        start = _starts(lengths)
        entries = np.repeat(self.start[rows] - start[:-1], lengths) + np.arange(start[-1])
        return replace(self, start=start, atom=self.atom[entries], weight=self.weight[entries])

    def scaled(self, factors: float | Floats) -> Terms:
        """By one factor, or by one for each row."""
        return replace(self, weight=self.weight * (np.repeat(factors, self.lengths) if np.ndim(factors) else factors))

    def summed(self, targets: Ints, count: int) -> Terms:
        """`count` rows, with each of these added to its target."""
        ordered = self.take(np.argsort(targets, kind="stable"))
        return replace(ordered, start=ordered.start[_starts(np.bincount(targets, minlength=count))])

    def merged(self) -> Terms:
        rows = self.row_of_entry
        order = np.lexsort((self.atom, rows))
        rows, atoms, weights = rows[order], self.atom[order], self.weight[order]
        first = np.flatnonzero((np.diff(rows, prepend=-1) != 0) | (np.diff(atoms, prepend=0) != 0))
        if len(first) == len(rows):
            return self
        sums, sizes = np.add.reduceat(weights, first), np.add.reduceat(abs(weights), first)
        return self._without_residue(rows[first], atoms[first], sums, sizes, len(self))

    def combined(self, rows: Ints, columns: Ints, values: Floats, count: int) -> Terms:
        """The product of this and, to its left, a matrix of `count` rows with those entries."""
        if self.lengths[columns].sum() <= 4 * (len(values) + len(self.atom)):
            return self.take(columns).scaled(values).summed(rows, count)
        from scipy.sparse import csr_matrix

        atoms, places = np.unique(self.atom, return_inverse=True)
        left = csr_matrix((values, (rows, columns)), shape=(count, len(self)))
        right = csr_matrix((self.weight, (self.row_of_entry, places)), shape=(len(self), len(atoms)))
        sums = (left @ right).tocoo()
        if not sums.nnz:
            return replace(self, start=np.zeros(count + 1, np.int64), atom=atoms[:0], weight=values[:0])
        sizes = np.asarray((abs(left) @ abs(right)).sorted_indices()[sums.row, sums.col]).ravel()
        return self._without_residue(sums.row, atoms[sums.col], sums.data, sizes, count)

    def _without_residue(self, rows: Ints, atoms: Ints, sums: Floats, sizes: Floats, count: int) -> Terms:
        kept = (abs(sums) > RESIDUE * sizes) | ~np.isfinite(sizes)
        start = _starts(np.bincount(rows[kept], minlength=count))
        return replace(self, start=start, atom=atoms[kept], weight=sums[kept])
