"""The kinds of data that a track can carry, and a track itself."""

from dataclasses import dataclass
from typing import Literal

from gravityviewer.base.arrays import Array
from gravityviewer.field.quantities import MGAL
from gravityviewer.field.sphere import unit_vectors

KindName = Literal["geoid", "anomaly", "radial", "fixed", "cross", "range-rate", "pair-range-rate"]


@dataclass(frozen=True)
class Kind:
    label: str
    unit: str
    display_scale: float
    in_orbit: bool = True  # measured at the spacecraft, not on the surface
    lag: int = 0  # wave number less the lowest degree that reaches it


KINDS: dict[KindName, Kind] = {
    "geoid": Kind("Geoid height", "m", 1.0, in_orbit=False),
    "anomaly": Kind("Gravity anomaly", "mGal", MGAL, in_orbit=False),
    "radial": Kind("Radial acceleration", "mGal", MGAL),
    "fixed": Kind("Fixed-direction acceleration", "mGal", MGAL, lag=1),
    "cross": Kind("Cross-track acceleration", "mGal", MGAL, lag=-1),
    "range-rate": Kind("Range rate of one craft", "mm/s", 1e3, lag=1),
    "pair-range-rate": Kind("Range rate between two craft", "mm/s", 1e3),
}


@dataclass(frozen=True, eq=False)
class Track:
    """Rows of one pass, in SI units and degrees. ``direction`` is the body-fixed line of measurement."""

    name: str
    latitude: Array
    longitude: Array
    value: Array
    altitude: Array
    time: Array | None = None
    direction: Array | None = None

    @property
    def positions(self) -> Array:
        return unit_vectors(self.latitude, self.longitude)

    def rows(self, chosen: Array | slice, name: str = "") -> "Track":
        time, direction = (None if column is None else column[chosen] for column in (self.time, self.direction))
        columns = (self.latitude, self.longitude, self.value, self.altitude)
        latitude, longitude, value, altitude = (column[chosen] for column in columns)
        return Track(name or self.name, latitude, longitude, value, altitude, time, direction)
