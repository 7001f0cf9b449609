"""What a table's columns can mean: their usual names and units."""

import math
from collections.abc import Sequence

from gravityviewer.field.quantities import Quantity
from gravityviewer.formats.tables.headings import Role, normal_form

Columns = tuple[Sequence[Role], Sequence[Role]]  # of a kind of table: required and optional

PACKED = ("dd_mmss", "ddmm_mm", "ddmmss")  # minutes and seconds written as the digits of one number
SPREAD = ("deg_min", "deg_min_sec")  # over a column and the next one or two
_ANGLES = {"deg": 1.0, "rad": 180 / math.pi, "gon": 0.9} | dict.fromkeys(SPREAD + PACKED, 1.0)
_NORTH, _EAST = _ANGLES | {"deg_south": -1.0}, _ANGLES | {"deg_west": -1.0}
LENGTHS = {"m": 1.0, "km": 1e3, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048, "usft": 1200 / 3937, "fathom": 1.8288}
ACCELERATIONS = {"mgal": 1e-5, "gal": 1e-2, "ugal": 1e-8, "m_s2": 1.0, "mm_s2": 1e-3, "um_s2": 1e-6, "nm_s2": 1e-9}
_SPEEDS = {"mm_s": 1e-3, "m_s": 1.0, "cm_s": 1e-2, "um_s": 1e-6, "km_s": 1e3}
_ANY = Role("", "", LENGTHS | ACCELERATIONS | _SPEEDS | {"deg": 1.0, "rad": 1.0, "arcsec": 1.0})
ELLIPSOIDAL = ("ellipsoidal", "ellipsoid", "ellips", "ell", "hae", "ellh", "hell")
ORTHOMETRIC = ("orthometric", "ortho", "normal", "msl", "amsl", "asl", "sea", "navd88", "elevation", "elev", "ele")
_FLOWN = ("orbit", "orbital", "satellite", "sat", "spacecraft", "flight", "aircraft")
_ABOVE = (*ELLIPSOIDAL[:4], *ORTHOMETRIC[:8], *_FLOWN, "above", "over", "mean", "level", "station", "site", "point")
_GRAVITY = (-0.05, 0.05)  # m/s²


def any_unit_in(heading: str) -> str | None:
    """The unit of length, acceleration, speed or angle in a heading."""
    return _ANY.unit_in(heading)


def measurement_of(quantity: Quantity) -> Role:
    units = next((units for units in (LENGTHS, ACCELERATIONS) if quantity.column_unit in units), None)
    own = normal_form(quantity.column_unit)
    spellings = map(normal_form, (own, quantity.unit, quantity.cf_unit))
    return Role("measurement", own, units or dict.fromkeys(spellings, 1 / quantity.display_scale))


_LATITUDES = (
    "lat",
    "phi",
    "φ",
    "glat",
    "latdd",
    "declat",
    "latitud",
    "latitudine",
    "breite",
    "breitengrad",
    "широта",
    "纬度",
    "緯度",
)
_LONGITUDES = (
    "lon",
    "long",
    "lng",
    "lambda",
    "λ",
    "glon",
    "londd",
    "longdd",
    "declon",
    "longitud",
    "longitudine",
    "lange",
    "laenge",
    "langengrad",
    "долгота",
    "经度",
    "経度",
)
_HEIGHTS = (
    "h",
    "altitude",
    "alt",
    "elevation",
    "elev",
    "ele",
    "hae",
    "ellh",
    "hell",
    "hgt",
    "ht",
    "hohe",
    "hoehe",
    "altura",
    "altitud",
    "высота",
)
LATITUDE = Role("latitude", "deg", _NORTH, _LATITUDES, (-90, 90), (-90, 90))
LONGITUDE = Role("longitude", "deg", _EAST, _LONGITUDES, (-360, 360), (-360, 360))
HEIGHT = Role("height", "m", LENGTHS, _HEIGHTS, usual=(-12e3, math.inf), qualifiers=_ABOVE, weak=("z",))
ALTITUDE = Role("altitude", "km", LENGTHS, ("alt",), usual=(0, math.inf), qualifiers=_FLOWN)
ORBIT_ALTITUDE = Role("altitude", "km", LENGTHS, ("alt", "height", "h"), usual=(0, math.inf), qualifiers=_FLOWN)
TIME = Role(
    "time",
    "s",
    {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0, "d": 86400.0},
    ("t", "datetime", "date_time", "timestamp"),
    qualifiers=("utc", "iso", "since"),
    weak=("utc", "gpst"),
)
TRACK = Role(
    "track",
    "",
    {},
    ("pass", "arc", "orbit", "rev", "profile"),
    qualifiers=("id", "number", "no", "name"),
    weak=("segment",),
)
SEA_HEIGHT = Role(
    "height",
    "m",
    LENGTHS,
    ("h", "geoid", "geoid_height", "ssh", "sea_surface_height", "height_anomaly"),
    usual=(-5e3, 5e3),
    qualifiers=("corrected", "ell"),
    weak=("value",),
)
ANOMALY = Role(
    "anomaly",
    "mgal",
    ACCELERATIONS,
    ("gravity_anomaly", "free_air", "faa", "dg"),
    usual=_GRAVITY,
    qualifiers=("free", "air", "sa", "cl"),
    weak=("value",),
)
ACCELERATION = Role("acceleration", "mgal", ACCELERATIONS, ("accel", "acc"), usual=_GRAVITY, weak=("value",))
RANGE_RATE = Role("range_rate", "mm_s", _SPEEDS, ("rangerate", "rr", "velocity"), weak=("value",))
LINE_OF_SIGHT = Role(
    "los",
    "mgal",
    ACCELERATIONS,
    ("line_of_sight", "line_sight", "los_gravity", "acceleration", "accel", "acc"),
    usual=_GRAVITY,
    qualifiers=("acceleration", "accel", "acc", "residual"),
    weak=("value",),
)
SUB_EARTH_LATITUDE = Role(
    "sub_earth_latitude",
    "deg",
    _NORTH,
    ("sub_earth_lat", "sep_lat", "subearth_lat", "subearth_latitude"),
    (-90, 90),
    (-90, 90),
)
SUB_EARTH_LONGITUDE = Role(
    "sub_earth_longitude",
    "deg",
    _EAST,
    ("sub_earth_lon", "sep_lon", "subearth_lon", "subearth_longitude"),
    (-360, 360),
    (-360, 360),
)
DIRECTION = tuple(Role(f"direction_{axis}", "", {"": 1.0}, usual=(-2, 2)) for axis in "xyz")
CYCLES = Role("cycles", "", {"": 1.0}, ("n", "wave_number", "frequency"), (0, math.inf))
POWER = Role("power", "m2", {"m2": 1.0, "cm2": 1e-4, "mm2": 1e-6}, (), (0, math.inf), (0, math.inf))
POINT_COLUMNS = (LATITUDE, LONGITUDE), (HEIGHT,)
