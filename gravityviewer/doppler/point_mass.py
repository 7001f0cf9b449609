"""The paper's test: one mass on a flat surface, seen along a slanted line of sight (Figures 1 and 3).

Lengths are in altitudes, and gravity is in units of the vertical peak.
"""

from dataclasses import dataclass

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.threads import single_blas_thread
from gravityviewer.doppler.fit import Fit, plain_fit, regularised_fit
from gravityviewer.doppler.geometry import sight_angles, sight_vector
from gravityviewer.doppler.series import Probes, Series

DOWN = np.array([0.0, 0.0, -1.0])


def places(x: Array, y: Array, z: float = 1.0) -> Array:
    x, y = np.broadcast_arrays(x, y)
    return np.column_stack([x.ravel(), y.ravel(), np.full(x.size, z)])


def pull(place: Array, direction: Array) -> Array:
    """Equation 1."""
    return -np.einsum("pi,i->p", place, direction) / np.linalg.norm(place, axis=1) ** 3


@dataclass(frozen=True, eq=False)
class PointMass:
    deflection: float
    azimuth: float
    sight: Array
    nodes: Array  # half an altitude apart, where the line of sight is sampled
    fit: Fit

    @property
    def half_width(self) -> float:
        return float(self.nodes[:, 0].max())

    @property
    def raw_peak(self) -> float:
        return float(pull(self.nodes, self.sight).max())

    def vertical(self, place: Array) -> Array:
        return self.fit(Probes.flat(place, DOWN))

    def converted_peak(self) -> tuple[float, float]:
        """Its height, and its distance from the mass, on nodes a twentieth of an altitude apart."""
        axis = np.linspace(-1, 1, 41)
        place = places(axis[:, None], axis)
        values = self.vertical(place)
        return float(values.max()), float(np.hypot(*place[np.argmax(values), :2]))


def point_mass(
    latitude: float, longitude: float, *, plain: bool = False, order: int | None = None, wavelength: float | None = None
) -> PointMass:
    """Plain, it is the paper's order 3 on 7 × 7 nodes; regularised, order 12 on 13 × 13."""
    deflection, azimuth = map(float, sight_angles(latitude, longitude))
    order = order or (3 if plain else 12)
    half = order if plain else 6
    axis = np.arange(-half, half + 1) / 2
    nodes, sight = places(axis[:, None], axis), sight_vector(deflection, azimuth)
    series = Series(order, wavelength or (order + 2.0 if plain else 12.0))
    with single_blas_thread():
        fit = (plain_fit if plain else regularised_fit)(series, Probes.flat(nodes, sight), pull(nodes, sight))
    return PointMass(deflection, azimuth, sight, nodes, fit)
