"""What a table's columns can mean: their usual names and units."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gravityviewer.field.quantities import Quantity

_DEGREES = {"deg": 1.0, "rad": 180 / math.pi}
_LENGTHS = {"m": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048}
_ACCELERATIONS = {"mgal": 1e-5, "gal": 1e-2, "ugal": 1e-8, "m_s2": 1.0, "mm_s2": 1e-3, "um_s2": 1e-6}
_SPEEDS = {"mm_s": 1e-3, "m_s": 1.0, "cm_s": 1e-2, "um_s": 1e-6, "km_s": 1e3}
_SPELLINGS = {
    "degrees?(_north|_east)?|deg_?[ne]|dd|[ne]": "deg",
    "radians?": "rad",
    "met(er|re)s?": "m",
    "kilomet(er|re)s?": "km",
    "feet": "ft",
    "milligals?|mgals": "mgal",
    "sec(ond)?s?": "s",
}


@dataclass(frozen=True, eq=False)
class Role:
    """Values come out in SI units, and angles in degrees. Without units, the column holds labels."""

    name: str
    unit: str  # taken where the header gives none
    units: dict[str, float]
    aliases: tuple[str, ...] = ()
    limits: tuple[float, float] = (-math.inf, math.inf)

    @property
    def column(self) -> str:
        return f"{self.name}_{self.unit}" if self.unit else self.name

    def match(self, heading: str) -> str | None:
        """The unit that a heading gives for this role: "" for none, None if it is not this role."""
        words = normal_form(heading)
        for name in (self.name, *self.aliases):
            if words == name:
                return ""
            if words.startswith(f"{name}_") and (unit := self.unit_named(words[len(name) + 1 :])):
                return unit
        return None

    def unit_in(self, heading: str) -> str | None:
        """The unit that ends any heading, if it is one of this role's."""
        words = normal_form(heading).split("_")
        return next(
            (unit for start in range(1, len(words)) if (unit := self.unit_named("_".join(words[start:])))), None
        )

    def unit_named(self, text: str) -> str | None:
        text = normal_form(text).removeprefix("in_")
        text = next((unit for pattern, unit in _SPELLINGS.items() if re.fullmatch(pattern, text)), text)
        return text if text in self.units else None


Columns = tuple[Sequence[Role], Sequence[Role]]  # of a kind of table: required and optional


def normal_form(heading: str) -> str:
    """``Altitude [km]``, ``altitudeKm`` and ``ALTITUDE_KM`` all become ``altitude_km``."""
    heading = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", "_", heading).lower()
    for old, new in (("°", " deg"), ("²", "2"), ("^", ""), ("µ", "u"), ("μ", "u")):
        heading = heading.replace(old, new)
    return re.sub(r"[^a-z0-9]+", "_", heading).strip("_")


def any_unit_in(heading: str) -> str | None:
    """The unit of length, acceleration, speed or angle that ends a heading."""
    return Role("", "", _LENGTHS | _ACCELERATIONS | _SPEEDS | _DEGREES | {"arcsec": 1.0}).unit_in(heading)


def measurement_of(quantity: Quantity) -> Role:
    units = next((units for units in (_LENGTHS, _ACCELERATIONS) if quantity.column_unit in units), None)
    own = normal_form(quantity.column_unit)
    return Role(
        "measurement", own, units or dict.fromkeys((own, normal_form(quantity.unit)), 1 / quantity.display_scale)
    )


LATITUDE = Role("latitude", "deg", _DEGREES, ("lat", "phi", "glat", "geodetic_latitude"), (-90, 90))
LONGITUDE = Role("longitude", "deg", _DEGREES, ("lon", "long", "lng", "lambda", "glon"), (-360, 360))
HEIGHT = Role("height", "m", _LENGTHS, ("h", "altitude", "alt", "elevation", "elev", "ellipsoidal_height"))
ALTITUDE = Role("altitude", "km", _LENGTHS, ("alt",))
TIME = Role("time", "s", {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}, ("t",))
TRACK = Role("track", "", {}, ("pass", "arc", "orbit", "track_id", "track_number", "rev", "profile"))
SEA_HEIGHT = Role("height", "m", _LENGTHS, ("h", "geoid", "geoid_height", "ssh", "sea_surface_height", "value"))
ANOMALY = Role("anomaly", "mgal", _ACCELERATIONS, ("gravity_anomaly", "free_air", "faa", "dg", "value"))
ACCELERATION = Role("acceleration", "mgal", _ACCELERATIONS, ("accel", "acc", "value"))
RANGE_RATE = Role("range_rate", "mm_s", _SPEEDS, ("rangerate", "rr", "velocity", "value"))
LINE_OF_SIGHT = Role("los", "mgal", _ACCELERATIONS, ("line_of_sight", "los_gravity", "acceleration", "value"))
ORBIT_ALTITUDE = Role("altitude", "km", _LENGTHS, ("alt", "height", "h"))
SUB_EARTH_LATITUDE = Role("sub_earth_latitude", "deg", _DEGREES, ("sub_earth_lat", "sep_lat"), (-90, 90))
SUB_EARTH_LONGITUDE = Role("sub_earth_longitude", "deg", _DEGREES, ("sub_earth_lon", "sep_lon"), (-360, 360))
DIRECTION = tuple(Role(f"direction_{axis}", "", {"": 1.0}) for axis in "xyz")
CYCLES = Role("cycles", "", {"": 1.0}, ("n", "wave_number", "frequency"), (0, math.inf))
POWER = Role("power", "m2", {"m2": 1.0, "cm2": 1e-4, "mm2": 1e-6}, (), (0, math.inf))
POINT_COLUMNS = (LATITUDE, LONGITUDE), (HEIGHT,)
