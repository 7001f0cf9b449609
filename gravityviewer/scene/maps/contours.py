"""Contours of a raster: their interval, their labels, and the lines as pixels or as vectors."""

import math
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.scene.core.colours import round_up
from gravityviewer.scene.core.describe import round_number

MOST_LEVELS = 400
_LABEL_SPACING = 95  # screen pixels


class ContourLabel(NamedTuple):
    x: float
    y: float
    angle: float  # degrees, clockwise on the screen
    text: str


def differences(values: Array) -> tuple[Array, Array]:
    """The change across each pixel, from neighbour to neighbour, rightward and downward; zero on the border."""
    right, down, flat = np.empty(values.shape, values.dtype), np.empty(values.shape, values.dtype), values.ravel()
    np.subtract(flat[2:], flat[:-2], out=right.ravel()[1:-1])
    np.subtract(values[2:], values[:-2], out=down[1:-1])
    right[:, 0] = right[:, -1] = down[0] = down[-1] = 0
    return right, down


def typical_slope(samples: list[Array]) -> float:
    """The mean change per pixel of the roughest raster, from a sparse lattice."""
    means = [0.0]
    for values in samples:
        step = 1 + math.isqrt(values.size // 8000)
        here = values[:-1:step, :-1:step].astype(float)
        down, right = values[1::step, :-1:step] - here, values[:-1:step, 1::step] - here
        size = np.sqrt(down * down + right * right)
        if (size := size[np.isfinite(size)]).size:
            means.append(float(size.mean()))
    return max(means)


def automatic_interval(limits: tuple[float, float], slope: float, pixel_ratio: float) -> float:
    """About a dozen levels across the colour scale, and fewer where the field is so rough that they would merge."""
    return round_up(max((limits[1] - limits[0]) / 20, 14 * pixel_ratio * slope))


def contour_ink(levels: Array, right: Array, down: Array, pixel_ratio: float) -> Array:
    """How much of each pixel a line covers, for a raster in units of the interval, and its ``differences``.

    The distance to the nearest level, over the slope, is the distance to its line. So the cost is the same
    for any field, where traced lines would take seconds to draw at degree 2190. The differences are overwritten.
    """
    slope = np.multiply(right, right, out=right)
    slope += np.multiply(down, down, out=down)
    np.sqrt(slope, out=slope)
    ink = np.rint(levels)
    ink -= levels
    np.abs(ink, out=ink)
    ink += 1e-20
    slope += 2e-22
    ink /= slope
    ink *= -2
    ink += 0.5 + 0.5 * pixel_ratio
    # Lines less than about three pixels apart would only make a smudge, so they fade out.
    slope *= -2 * pixel_ratio
    slope += 2.2
    np.minimum(ink, slope, out=ink)
    return np.fmax(ink.clip(0, 1, out=ink), np.zeros_like(ink), out=ink)


def place_labels(values: Array, interval: float, pixel_ratio: float) -> list[ContourLabel]:
    """At most one in each cell of a lattice, on a stretch of line that is straight and has room."""
    stride, reach, cell = max(2, round(4 * pixel_ratio)), 12 * pixel_ratio, _LABEL_SPACING * pixel_ratio
    margin = math.ceil(reach) + 4 * stride
    height, width = values.shape
    if min(height, width) <= 2 * margin:
        return []

    def lattice(down: int, right: int) -> Array:
        rows = slice(margin + down, height - margin + down, stride)
        return values[rows, margin + right : width - margin + right : stride] / np.float32(interval)

    level, gx, gy = lattice(0, 0), (lattice(0, 1) - lattice(0, -1)) / 2, (lattice(1, 0) - lattice(-1, 0)) / 2
    slope, off = np.sqrt(gx * gx + gy * gy), level - np.rint(level)
    rows, columns = np.nonzero((np.abs(off) < slope * stride / 3) & (slope < 1 / (8 * pixel_ratio)))
    level, gx, gy, slope, off = (array[rows, columns] for array in (level, gx, gy, slope, off))
    gx, gy, level = gx / slope, gy / slope, np.rint(level)
    x, y = margin + columns * stride - gx * off / slope, margin + rows * stride - gy * off / slope
    straight = np.ones(len(x), bool)
    for along in (-reach, -reach / 2, reach / 2, reach):
        there = values[np.rint(y + along * gx).astype(int), np.rint(x - along * gy).astype(int)] / interval
        straight &= np.abs(there - level) < 2.5 * pixel_ratio * slope
    off_centre = np.hypot(x % cell - cell / 2, y % cell - cell / 2)
    order = np.flatnonzero(straight & (off_centre < 0.36 * cell))
    order = order[np.argsort(off_centre[order])]
    chosen = order[np.unique((y[order] // cell) * 4096 + x[order] // cell, return_index=True)[1]]
    angles = (np.degrees(np.arctan2(gx, -gy)) + 90) % 180 - 90
    return [
        ContourLabel(float(x[i]) + 0.5, float(y[i]) + 0.5, float(angles[i]), round_number(float(level[i]) * interval))
        for i in chosen
    ]


def clear_around(raster: Array, labels: list[ContourLabel], pixel_ratio: float, fill: float) -> None:
    """Open a gap in the lines under each label."""
    for label in labels:
        half_length = (3.1 * len(label.text) + 2) * pixel_ratio
        reach = math.ceil(half_length)
        top, left = max(0, int(label.y) - reach), max(0, int(label.x) - reach)
        patch = raster[top : int(label.y) + reach + 1, left : int(label.x) + reach + 1]
        dx = np.arange(patch.shape[1]) + (left + 0.5 - label.x)
        dy = np.arange(patch.shape[0])[:, None] + (top + 0.5 - label.y)
        cosine, sine = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
        patch[(abs(dx * cosine + dy * sine) < half_length) & (abs(dy * cosine - dx * sine) < 5 * pixel_ratio)] = fill


def levels_in(values: Array, interval: float) -> list[float]:
    finite = values[np.isfinite(values)]
    if finite.size == 0 or finite.min() == finite.max():
        return []
    first, last = math.ceil(float(finite.min()) / interval), math.floor(float(finite.max()) / interval)
    return [float(f"{k * interval:.12g}") for k in range(first, min(last, first + 100 * MOST_LEVELS) + 1)]


def trace(x: Array, y: Array, values: Array, levels: list[float]) -> list[list[Array]]:
    """For each level, its lines as arrays of (x, y). Lines stop at NaNs."""
    import contourpy

    generator = contourpy.contour_generator(x, y, values, line_type="Separate")
    lines = []
    for level in levels:
        checkpoint()
        lines.append([np.asarray(line) for line in generator.lines(level)])
    return lines
