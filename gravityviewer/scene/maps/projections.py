"""Map projections of the unit sphere. Longitudes are in degrees from the central meridian."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from gravityviewer.base.arrays import Array

PROJECTIONS = {
    "equal-earth": "Equal Earth",
    "plate-carree": "Plate carrée",
    "globe": "Globe",
    "mollweide": "Mollweide",
    "robinson": "Robinson",
    "north-polar": "North polar",
    "south-polar": "South polar",
}
_PROJ_NAMES = {"equal-earth": "eqearth", "plate-carree": "eqc", "mollweide": "moll", "robinson": "robin"}


@dataclass(frozen=True, eq=False)
class Cylindrical:
    """Straight parallels, evenly divided. PROJ tabulates the edge once; a frame then needs only look-ups."""

    latitude: Array
    y: Array
    half_width: Array

    def forward(self, latitude: Array, longitude: Array) -> tuple[Array, Array]:
        x = np.interp(latitude, self.latitude, self.half_width) * longitude / 180
        return x, np.interp(latitude, self.latitude, self.y)

    def inverse(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Latitude, longitude, and whether the place is on the body. The three broadcast together."""
        latitude = np.interp(y, self.y, self.latitude)
        per_unit = 180 / np.maximum(np.interp(latitude, self.latitude, self.half_width), 1e-6)
        longitude = x * per_unit.astype(x.dtype)
        return latitude.astype(x.dtype), longitude, (np.abs(longitude) <= 180) & (np.abs(y) <= self.y[-1])

    def outline(self) -> tuple[Array, Array]:
        x, y = self.half_width[::20], self.y[::20]
        return np.concatenate([x, -x[::-1], x[:1]]), np.concatenate([y, y[::-1], y[:1]])


@dataclass(frozen=True)
class Azimuthal:
    """One hemisphere: orthographic for the globe, stereographic for the poles."""

    centre_latitude: float
    stereographic: bool

    @property
    def limb(self) -> float:
        return 2.0 if self.stereographic else 1.0

    def _tilt(self) -> tuple[float, float]:
        angle = np.radians(self.centre_latitude)
        return float(np.sin(angle)), float(np.cos(angle))

    def forward(self, latitude: Array, longitude: Array) -> tuple[Array, Array]:
        """NaN on the far side."""
        phi, lam, (sine, cosine) = np.radians(latitude), np.radians(longitude), self._tilt()
        towards, up = np.cos(phi) * np.cos(lam), np.sin(phi)
        z = sine * up + cosine * towards
        scale = np.where(z >= -1e-9, 2 / (1 + np.abs(z)) if self.stereographic else 1.0, np.nan)
        return scale * np.cos(phi) * np.sin(lam), scale * (cosine * up - sine * towards)

    def inverse(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        squared, (sine, cosine) = x * x + y * y, self._tilt()
        if self.stereographic:
            scale = 4 / (4 + squared)
            x, y, z = x * scale, y * scale, 2 * scale - 1
        else:
            z = np.sqrt(np.maximum(1 - squared, 0))
        up, towards = sine * z + cosine * y, cosine * z - sine * y
        latitude = np.arctan2(up, np.sqrt(x * x + towards * towards))
        return np.degrees(latitude), np.degrees(np.arctan2(x, towards)), squared <= self.limb**2

    def outline(self) -> tuple[Array, Array]:
        turn = np.linspace(0, 2 * np.pi, 721)
        return self.limb * np.cos(turn), self.limb * np.sin(turn)


def projection_named(name: str, centre_latitude: float) -> Cylindrical | Azimuthal:
    if name == "globe":
        return Azimuthal(centre_latitude, stereographic=False)
    if name.endswith("polar"):
        return Azimuthal(90.0 if name.startswith("north") else -90.0, stereographic=True)
    return _tabulated(name)


@cache
def _tabulated(name: str) -> Cylindrical:
    import pyproj

    latitude = 90 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 3601))  # densest where the edge turns fastest
    project = pyproj.Transformer.from_pipeline(f"+proj={_PROJ_NAMES[name]} +R=1")
    x, y = project.transform(np.full_like(latitude, 180.0), latitude)
    return Cylindrical(latitude, np.maximum.accumulate(y), x)
