"""Sparse symmetric matrices from batches of small dense ones."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from eigenframe.arrays import Floats, Ints


class Pattern:
    """The lower triangle that batches of elements fill. It is built once and takes any number of sets of values.

    Each entry of `dofs` is (elements, n) and numbers the unknowns of a batch; -1 marks one that is held.
    """

    def __init__(self, size: int, dofs: Sequence[Ints]) -> None:
        self.size = size
        keys, self._sources = [np.arange(size, dtype=np.int64) * (size + 1)], []
        for batch in dofs:
            rows, columns = batch[:, :, None], batch[:, None, :]
            source = np.flatnonzero((rows >= columns) & (columns >= 0))
            self._sources.append(source)
            keys.append((columns.astype(np.int64) * size + rows).ravel()[source])
        unique, slots = np.unique(np.concatenate(keys), return_inverse=True)
        self._diagonal, *self._slots = np.split(slots, np.cumsum([len(k) for k in keys])[:-1])
        self._rows = (unique % max(size, 1)).astype(np.int32)
        self._starts = np.searchsorted(unique, np.arange(size + 1, dtype=np.int64) * size).astype(np.int32)

    def assemble(self, matrices: Iterable[Floats], diagonal: Floats | float = 0.0) -> sparse.csc_array:
        """The lower triangle of the sum, from one (elements, n, n) array a batch."""
        data = np.zeros(len(self._rows))
        data[self._diagonal] = diagonal
        for source, slots, batch in zip(self._sources, self._slots, matrices, strict=True):
            if len(slots) * 8 < len(data):
                np.add.at(data, slots, batch.ravel()[source])
            else:
                data += np.bincount(slots, batch.ravel()[source], len(data))
        return sparse.csc_array((data, self._rows, self._starts), shape=(self.size, self.size))


def symmetric(lower: sparse.csc_array) -> sparse.csr_array:
    """The whole matrix, without its zeros."""
    return sparse.csr_array(lower + sparse.tril(lower, -1).T)


def scatter(size: int, dofs: Ints, values: Floats) -> Floats:
    """Sum the elements' vectors into one; entries numbered -1 are dropped."""
    return np.bincount(dofs.ravel() + 1, values.ravel(), size + 1)[1:].astype(float, copy=False)


def gather(vector: Floats, dofs: Ints) -> Floats:
    """The elements' entries of `vector`, with zero for those numbered -1."""
    return np.append(vector, 0.0)[dofs]


def sparse_from(shape: tuple[int, int], blocks: Iterable[tuple[Ints, Ints, Floats]]) -> sparse.csr_array:
    """Sum blocks given as rows (elements, r), columns (elements, c) and values (elements, r, c), dropping zeros."""
    all_rows, all_columns, all_values = [np.empty(0, np.int32)], [np.empty(0, np.int32)], [np.empty(0)]
    for rows, columns, values in blocks:
        keep = (values != 0) & (rows[:, :, None] >= 0) & (columns[:, None, :] >= 0)
        all_rows.append(np.broadcast_to(rows.astype(np.int32)[:, :, None], keep.shape)[keep])
        all_columns.append(np.broadcast_to(columns.astype(np.int32)[:, None, :], keep.shape)[keep])
        all_values.append(values[keep])
    entries = np.concatenate(all_values), (np.concatenate(all_rows), np.concatenate(all_columns))
    return sparse.csr_array(entries, shape=shape)
