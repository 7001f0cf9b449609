"""A flat frame for part of a sphere, in which Laplace's equation still holds exactly.

The paper neglects curvature. Inversion about the antipode (the Kelvin transform) takes the surface to a
plane and harmonic functions to harmonic functions, so the same series serves a window of any size.
"""

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.doppler.series import Probes
from gravityviewer.field.sphere import dot, local_axes


class Frame:
    def __init__(self, latitude: float, longitude: float, radius: float) -> None:
        self._axes, self.radius = np.array(local_axes(latitude, longitude)), radius

    def probes(self, positions: Array, altitude: Array | float, directions: Array) -> Probes:
        """For the derivative along body-fixed unit vectors, at unit positions raised by an altitude."""
        radius = self.radius
        from_antipode = np.einsum("pi,ji->pj", positions, self._axes) * (radius + np.reshape(altitude, (-1, 1)))
        from_antipode[:, 2] += radius
        distance = np.linalg.norm(from_antipode, axis=1, keepdims=True)
        outward, shrink = from_antipode / distance, 2 * radius / distance
        along = np.einsum("pi,ji->pj", directions, self._axes)
        share = dot(along, outward)[:, None]
        # The inversion turns the outside inward, so z is mirrored to point up again.
        place = from_antipode * shrink**2 * [1, 1, -1] + [0, 0, 2 * radius]
        direction = shrink**3 * (along - 2 * share * outward) * [1, 1, -1]
        return Probes(place, direction, (-shrink * share / distance)[:, 0])
