"""The line of sight, and the data measured along it."""

from dataclasses import dataclass

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.sphere import arc_between, dot, local_axes, unit_vectors

TRUSTED_ARC = 60.0  # degrees from the sub-Earth point


def sight_angles(
    latitude: Array | float, longitude: Array | float, sub_earth: tuple[Array | float, Array | float] = (0.0, 0.0)
) -> tuple[Array, Array]:
    """δ, the arc from the sub-Earth point, and α, the azimuth away from it, in degrees.

    The arcsine branches of equation 9 fail away from the equator; atan2 holds everywhere.
    """
    east, north, up = local_axes(latitude, longitude)
    earth = unit_vectors(*sub_earth)
    return arc_between(up, earth), np.degrees(np.arctan2(-dot(earth, east), -dot(earth, north))) % 360


def sight_vector(deflection: Array | float, azimuth: Array | float) -> Array:
    """Equation 5: east, north and up of the unit vector that points away from Earth."""
    delta, alpha = np.radians(deflection), np.radians(azimuth)
    return np.stack([np.sin(delta) * np.sin(alpha), np.sin(delta) * np.cos(alpha), -np.cos(delta)], axis=-1)


@dataclass(frozen=True, eq=False)
class SightData:
    """In degrees and SI units. A mass excess under the sub-Earth point is positive, and a fill value is NaN."""

    latitude: Array
    longitude: Array
    altitude: Array
    value: Array
    sub_earth_latitude: Array
    sub_earth_longitude: Array
    track: Array | None = None  # a number for each pass

    def __len__(self) -> int:
        return len(self.value)

    @property
    def positions(self) -> Array:
        return unit_vectors(self.latitude, self.longitude)

    @property
    def sight(self) -> Array:
        """Equation 5 in body-fixed axes, where it is simply the opposite of the way to Earth."""
        return -unit_vectors(self.sub_earth_latitude, self.sub_earth_longitude)

    @property
    def deflection(self) -> Array:
        return arc_between(self.positions, -self.sight)

    def rows(self, chosen: Array) -> "SightData":
        columns = {name: column[chosen] for name, column in vars(self).items() if column is not None}
        return SightData(**columns)
