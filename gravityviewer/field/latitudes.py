"""Between the latitudes of a reference surface and those in which a body's places are published.

The standard ones are WGS 84's on Earth, and planetocentric on every other body, as the IAU has them.
"""

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.references import WGS84, Surface


def _standard(surface: Surface, body: str) -> Surface:
    return WGS84 if body == "earth" else Surface(surface.semimajor_axis, 0.0, surface.gm)


def misplacement(surface: Surface, body: str) -> float:
    """The largest difference between the two, in degrees; 0 where that is under about a metre."""
    apart = abs(surface.flattening - _standard(surface, body).flattening)
    return float(np.degrees(apart)) if apart > 2e-7 else 0.0


def from_standard(latitude: Array, surface: Surface, body: str, height: float = 0.0) -> Array:
    """The surface's latitudes of the points that lie in the same directions from the centre."""
    return between(latitude, _standard(surface, body), surface, height)


def between(latitude: Array, own: Surface, surface: Surface, height: float = 0.0) -> Array:
    """The same, from the latitudes of any other surface."""
    if abs(own.flattening - surface.flattening) < 2e-7:
        return latitude
    wanted, found = own.geocentric(latitude, height)[0], np.array(latitude, float)
    for _ in range(60):  # each pass leaves about twice the flattening of the error
        error = np.degrees(surface.geocentric(found, height)[0] - wanted)
        found += error
        if not (np.abs(error) > 1e-12).any():
            break
    return found.clip(-90, 90)
