"""The paper's test planet: an Earth-sized sphere with 266 random point masses at three depths."""

from functools import lru_cache

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.bodies import BODIES
from gravityviewer.field.model import GravityModel
from gravityviewer.field.synthesis.transforms import sum_harmonics

EARTH = BODIES["earth"]
DEGREE = 1200
# Depth in m, count, and Σ(mass/M)². The paper gives only the depths and the total count; the rest is
# chosen so that the spectrum comes near Kaula's rule.
_LAYERS = ((20e3, 160, 3e-14), (150e3, 80, 1.6e-12), (1000e3, 26, 8e-11))


def point_masses(seed: int) -> list[tuple[float, Array, Array, Array]]:
    """For each layer: its radius, and the latitude, longitude and share of Earth's mass of each point."""
    rng = np.random.default_rng([seed, 266])
    return [
        (
            EARTH.radius - depth,
            np.degrees(np.arcsin(rng.uniform(-1, 1, count))),
            rng.uniform(-180, 180, count),
            rng.standard_normal(count) * np.sqrt(power / count),
        )
        for depth, count, power in _LAYERS
    ]


@lru_cache(maxsize=1)
def point_mass_planet(seed: int) -> GravityModel:
    """As a field of differences, so that nothing is subtracted from it."""
    n = np.arange(DEGREE + 1)[:, None]
    total = np.zeros((DEGREE + 1, DEGREE + 1), complex)
    for radius, latitude, longitude, mass in point_masses(seed):
        checkpoint()
        total += sum_harmonics(DEGREE, np.radians(90 - latitude), longitude, mass) * (
            (radius / EARTH.radius) ** n / (2 * n + 1)
        )
    total[:2] = 0
    c, s = total.real.copy(), total.imag.copy()
    return GravityModel(name="Point-mass planet", body="earth", gm=EARTH.gm, radius=EARTH.radius, c=c, s=s)
