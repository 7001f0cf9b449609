"""Lays out one window's data as a table of passes, with neighbours along each pass averaged.

Sums of data are fitted by the same sums of the series' terms, so averaging costs no accuracy, and it keeps each
pass's error covariance small enough to invert.
"""

from typing import Any, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array

_MOST_IN_A_PASS = 32
_MOST = 12_000


class Bins(NamedTuple):
    cell: Array  # each datum's place in the flattened table [pass, bin]
    along: Array  # [pass, bin]: the distance from the middle of the pass
    offset: Array  # each datum's own such distance

    def averaging(self, used: Array) -> tuple[Any, Array]:
        """The sparse matrix that takes the mean of each bin's used data, and how many those are."""
        from scipy.sparse import csc_array

        counts = np.bincount(self.cell, used, self.along.size)
        shares = used / np.maximum(counts, 1)[self.cell]
        matrix = csc_array((shares, (self.cell, np.arange(len(used)))), (self.along.size, len(used)))
        return matrix, counts.reshape(self.along.shape)


def make_bins(place: Array, passes: Array) -> Bins:
    """``place`` has each datum's x and y."""
    passes = np.unique(passes, return_inverse=True)[1]
    sizes = np.bincount(passes)
    if sizes.max() == 1:
        return _scattered(place)
    apart = place - np.column_stack([np.bincount(passes, axis) / sizes for axis in place.T])[passes]
    squares = (apart[:, 0] + 1j * apart[:, 1]) ** 2
    heading = np.arctan2(np.bincount(passes, squares.imag), np.bincount(passes, squares.real))[passes] / 2
    offset = apart[:, 0] * np.cos(heading) + apart[:, 1] * np.sin(heading)
    order = np.lexsort((offset, passes))
    rank = np.empty(len(order), int)
    rank[order] = np.arange(len(order)) - (np.cumsum(sizes) - sizes)[passes[order]]
    width = int(min(sizes.max(), _MOST_IN_A_PASS, max(_MOST // len(sizes), 2)))
    # A short pass gets bins as long as those of a usual one.
    usual = max(float(np.quantile(sizes[passes], 0.75)) / width, 1.0)
    own = np.minimum(np.ceil(sizes / usual), width).astype(int)
    index = passes * width + rank * own[passes] // sizes[passes]
    along = np.bincount(index, offset, len(sizes) * width) / np.maximum(np.bincount(index, None, len(sizes) * width), 1)
    return Bins(index, along.reshape(-1, width), offset)


def _scattered(place: Array) -> Bins:
    from scipy.spatial import KDTree

    index = np.arange(len(place))
    if len(place) > _MOST:
        index[KDTree(place, leafsize=1).indices] = np.arange(len(place)) * _MOST // len(place)
    return Bins(index, np.zeros((min(len(place), _MOST), 1)), np.zeros(len(place)))
