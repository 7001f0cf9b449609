"""The base of the crust: from gravity, after Wieczorek and Phillips; or as Airy's roots."""

from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.synthesis import transforms
from gravityviewer.terrain.crust import Crust
from gravityviewer.terrain.relief import excess, fineness, sheet_pull

_MOST_STEPS = 80


class Moho(NamedTuple):
    relief: Array  # about the radius of the surface less the crust's thickness
    steps: int = 0
    converged: bool = True


def airy_roots(rock: Array, crust: Crust, radius: float) -> Moho:
    """Each column of the relief floats on a root that displaces its mass."""
    return Moho(rock * -(crust.density / crust.contrast * (radius / (radius - crust.thickness)) ** 2))


def _filter(top: int, crust: Crust, radius: float) -> Array:
    """Continuing downward amplifies short waves without limit, so they are damped."""

    def logarithm(n: Array) -> Array:
        gain = 2 * (np.log(2 * n + 1) + n * np.log(radius / (radius - crust.thickness)))
        return gain + np.log(np.maximum(n * (n + 1), 1)) * (crust.filter == "curvature")

    n = np.arange(top + 1.0)
    return (n > 0) / (1 + np.exp(np.minimum(logarithm(n) - logarithm(np.array(float(crust.half_degree))), 300)))


def solve_moho(bouguer: Array, crust: Crust, radius: float, quick: bool = False) -> Moho:
    """``bouguer`` is the disturbance at the surface's mean radius."""
    top, deep = len(bouguer) - 1, radius - crust.thickness
    damping = _filter(top, crust, radius)
    pull = np.maximum(crust.contrast * sheet_pull(top, deep, radius), 1e-200)
    first = (bouguer * (damping / pull)[:, None]).astype(np.complex64)
    relief, values = first, transforms.to_rings(first, fineness(top, quick))
    best = np.inf, first
    for step in range(1, _MOST_STEPS + 1):
        checkpoint(None, "Finding the base of the crust")
        if not np.abs(values).max() < deep / 2:
            break
        change = first - excess(relief, deep, quick, values) * damping.astype(np.float32)[:, None] - relief
        moves = transforms.to_rings(change, fineness(top, quick))
        moved = float(np.abs(moves).max())
        if moved < (200.0 if quick else 1.0):
            return Moho(relief + change, step)
        if not moved < 30 * best[0]:
            break
        best = min(best, (moved, relief), key=lambda pair: pair[0])
        # A whole step overshoots, and can diverge.
        relief, values = relief + change / 2, values + moves / 2
    return Moho(best[1], step, False)
