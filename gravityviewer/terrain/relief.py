"""The pull of relief of any height, after Wieczorek and Phillips, "Potential anomalies on a sphere".

Relief h on a sphere of radius D pulls as would a thin sheet, on that sphere, of thickness D Σk wk(n) ((h/D)^k)nm.
"""

import math

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.bodies import G
from gravityviewer.field.synthesis import transforms

_POWERS, _MOST_POWERS, _QUICK_POWERS = 7, 30, 3
QUICK_DEGREE = 400  # a preview has the higher powers only of the relief up to here


def _series(n: Array, peak: float) -> Array:
    """wk peak^(k − 1) by [k − 1, n]: seven powers, and more where the next would still matter."""
    weights = [np.ones(len(n))]
    while len(weights) < _POWERS or (len(weights) < _MOST_POWERS and np.abs(weights[-1]).max() > 0.03):
        k = len(weights) + 1
        weights.append(weights[-1] * peak * (n + 4 - k) / k)
    return np.array(weights)


def _fitted(n: Array, peak: float, sample: Array) -> Array:
    """A few weights that do nearly as well as all of the series, over the heights that there are."""
    exact = np.expm1(np.outer(np.log1p(np.maximum(sample * peak, -0.99)), n + 3)) / ((n + 3) * peak)
    powers = np.vander(sample, _QUICK_POWERS + 1, increasing=True)[:, 1:]
    return np.linalg.solve(np.einsum("pi,pj->ij", powers, powers), np.einsum("pi,pn->in", powers, exact))


def fineness(degree: int, quick: bool) -> int:
    """The degree that a grid must resolve, for powers of the relief not to fold back into it."""
    return math.ceil(degree * (1.25 if quick else 2)) + 4


def excess(relief: Array, radius: float, quick: bool = False, values: Array | None = None) -> Array:
    """The sheet's thickness less the relief's own. ``values`` are the relief's on its grid, if they are at hand."""
    top = len(relief) - 1
    relief, n = relief.astype(np.complex64, copy=False), np.arange(top + 1.0)
    values = transforms.to_rings(relief, fineness(top, quick)) if values is None else values
    low, high = float(values.min()), float(values.max())
    if high - low < 1e-3:
        return np.zeros_like(relief)
    peak = max(high, -low)
    share = values * np.float32(1 / peak)
    if quick:
        some = share.ravel()[:: 1 + share.size // 60]
        weights = _fitted(n, peak / radius, np.append(some, np.linspace(low, high, 9) / peak))
    else:
        weights = _series(n, peak / radius)
    total, power = relief * (weights[0] - 1).astype(np.float32)[:, None], share.copy()
    for weight in weights[1:]:
        checkpoint()
        power *= share
        total += transforms.from_rings(power, top) * (weight * peak).astype(np.float32)[:, None]
    return total


def make_sheet(relief: Array, radius: float, quick: bool) -> Array:
    """Turns the relief into the sheet's thickness, in place."""
    part = relief[: QUICK_DEGREE + 1, : QUICK_DEGREE + 1] if quick else relief
    part += excess(part, radius, quick)
    return relief


def sheet_pull(top: int, radius: float, at: float) -> Array:
    """By degree: the downward pull at the radius ``at``, of a sheet of unit mass per area."""
    n = np.arange(top + 1.0)
    return 4 * np.pi * G * (n + 1) / (2 * n + 1) * (radius / at) ** (n + 2)
