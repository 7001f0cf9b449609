"""Outlines as cells on the sphere, and those as spherical harmonics."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array, runs_of
from gravityviewer.field.references import WGS84
from gravityviewer.field.synthesis import transforms
from gravityviewer.water.series import RADIUS

STEP = 0.25  # degrees
Polygon = Sequence[Array]  # its outer ring, then any holes; each is rows of longitude and latitude


class Mask(NamedTuple):
    """Runs of cells along parallels. Rows count from the South Pole, and columns east from Greenwich."""

    step: float
    row: Array
    first: Array
    stop: Array

    @classmethod
    def of_cells(cls, cells: Array) -> "Mask":
        row, column = np.nonzero(np.diff(cells, axis=1, prepend=False, append=False))
        return cls(180 / len(cells), row[::2], column[::2], column[1::2])

    @property
    def size(self) -> int:
        return int((self.stop - self.first).sum())

    def _latitude(self, row: Array) -> Array:
        return (row + 0.5) * self.step - 90

    def _cell_share(self, row: Array) -> Array:
        step = np.radians(self.step)
        return np.cos(np.radians(self._latitude(row))) * np.sin(step / 2) * step / (2 * np.pi)

    @property
    def share(self) -> float:
        """Of the whole sphere."""
        return float(self._cell_share(self.row) @ (self.stop - self.first))

    def cells(self) -> Array:
        rows = round(180 / self.step)
        marked = np.zeros((rows, 2 * rows), bool)
        run, offset = runs_of(self.stop - self.first)
        marked[self.row[run], self.first[run] + offset] = True
        return marked

    def sample(self, most: int = 400) -> tuple[Array, Array]:
        """The latitudes and longitudes of places spread evenly over its area."""
        ends = np.cumsum(sizes := self._cell_share(self.row) * (self.stop - self.first))
        marks = (np.arange(most) + 0.5) / most * ends[-1]
        run = np.searchsorted(ends, marks)
        column = self.stop[run] - (ends[run] - marks) / sizes[run] * (self.stop - self.first)[run]
        return self._latitude(self.row[run]), column * self.step

    def harmonics(self, max_degree: int, flattening: int = 0) -> Array:
        """∫ mask · Y dΩ / 4π, as [n, m]. Y is weighted by (R / r)ⁿ to the power ``flattening``, on the ellipsoid."""
        n = np.arange(max_degree + 1)
        if not len(self.row):
            return np.zeros((len(n), len(n)), complex)
        angle = np.radians(self.step) * n[1:]
        columns, which = np.unique([self.first, self.stop], return_inverse=True)
        first, stop = (np.exp(-1j * np.outer(columns, angle)) / (-2j * np.sin(angle / 2)))[which.reshape(2, -1)]
        rows, starts = np.unique(self.row, return_index=True)
        leg = np.add.reduceat(np.column_stack([self.stop - self.first, stop - first]), starts)
        leg *= self._cell_share(rows)[:, None]
        colatitude = np.radians(90 - self._latitude(rows))
        total = transforms.sum_rings(colatitude, leg)
        sunk = flattening * np.log(RADIUS / WGS84.geocentric(self._latitude(rows), 0.0)[1])[:, None]
        factor = np.ones(len(n))
        for power in range(1, 10 if flattening else 0):  # the series of exp(n · sunk)
            leg, factor = leg * sunk, factor * n / power
            total += factor[:, None] * transforms.sum_rings(colatitude, leg)
        return total


def closed(ring: Array) -> Array:
    """With longitudes that run on across the date line, and through the nearer pole if it goes round one.

    An edge is taken as it is written, unless it spans over 270°. A band from −180 to 180 stays whole.
    """
    ring = np.vstack([ring, ring[:1]])
    longitude = np.unwrap(ring[:, 0], discont=270, period=360)
    ring = np.column_stack([longitude, ring[:, 1]]) if np.abs(ring[:, 0]).min() < 179.9 else ring
    if abs(ring[-1, 0] - ring[0, 0]) < 180:
        return ring
    pole = np.copysign(90, np.trapezoid(ring[:, 1], ring[:, 0]) * (ring[-1, 0] - ring[0, 0]))
    return np.vstack([ring, (ring[-1, 0], pole), (ring[0, 0], pole), ring[0]])


def mask_of(polygons: Sequence[Polygon], step: float = STEP) -> Mask:
    """The cells whose centres lie inside any of them. Edges are straight in longitude and latitude."""
    around, edges = round(360 / step), []
    for polygon in polygons:
        for is_hole, ring in enumerate(map(closed, polygon)):
            turn = (1 if np.trapezoid(ring[:, 1], ring[:, 0]) >= 0 else -1) * (-1 if is_hole else 1)
            cell = np.add(ring, (0, 90)) / step - 0.5
            edges.append(np.column_stack([cell[:-1], cell[1:], np.full(len(ring) - 1, turn)]))
    x0, y0, x1, y1, turns = np.vstack(edges).T
    low, high = (np.ceil(limit(y0, y1)).astype(int) for limit in (np.minimum, np.maximum))
    edge, offset = runs_of(high - low)
    row = low[edge] + offset
    crossing = x0[edge] + (row - y0[edge]) / (y1 - y0)[edge] * (x1 - x0)[edge]
    laps, column = np.divmod(np.ceil(crossing).astype(int), around)
    sign = (np.sign(y1 - y0) * turns).astype(int)[edge]
    # A crossing on another lap counts for the whole of its row.
    row, change = np.tile(row, 3), np.concatenate([sign, -sign * laps, sign * laps])
    column = np.concatenate([column, np.zeros_like(column), np.full_like(column, around)])
    order = np.lexsort((column, row))
    row, column, winding = row[order], column[order], np.cumsum(change[order])
    inside = np.flatnonzero((winding[:-1] != 0) & (np.diff(column) > 0))
    return Mask(step, row[inside], column[inside], column[inside + 1])


def fine_mask(polygons: Sequence[Polygon]) -> Mask:
    """A small area gets smaller cells, down to about 100 m."""
    mask = mask_of(polygons)
    while mask.size < 400 and mask.step > STEP / 256:
        mask = mask_of(polygons, mask.step / 4)
    return mask
