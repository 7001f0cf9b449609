"""Gravity against terrain, degree by degree: over the whole body, or inside a cap."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import make_functional
from gravityviewer.field.sphere import unit_vectors
from gravityviewer.field.synthesis import transforms
from gravityviewer.field.synthesis.transforms import cross_power
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.terrain.interior import Interior, disturbance_at
from gravityviewer.terrain.relief import sheet_pull

Cap = tuple[float, float, float]  # latitude, longitude and radius, in degrees
_CONCENTRATED = 0.99  # of a window's power, inside its cap
_made = Cache(megabytes=96, entries=6)


class Admittance(NamedTuple):
    """In m/s² for each metre of terrain."""

    degree: Array
    admittance: Array  # with gravity at the body's mean radius
    correlation: Array
    local: Array  # with gravity at the mean radius of the ground in question
    uncompensated: Array
    airy: Array
    bandwidth: int = 0  # of the window
    rise: float = 0.0  # of the cap's ground above the mean radius


def _window(radius: float, bandwidth: int) -> tuple[float, Array]:
    """The zonal window of a bandwidth that has most of its power in a cap: that share, and its Legendre series."""
    edge, (x, weights) = np.cos(np.radians(radius)), legendre.leggauss(bandwidth + 1)
    norms = np.sqrt(2 * np.arange(bandwidth + 1) + 1)
    values = legendre.legvander(edge + (x + 1) * (1 - edge) / 2, bandwidth) * norms
    shares, windows = np.linalg.eigh(values.T @ (values * (weights * (1 - edge) / 4)[:, None]))
    return float(shares[-1]), windows[:, -1] * norms


@lru_cache(64)
def usual_bandwidth(radius: float) -> int:
    start = max(int(245 / radius) - 2, 1)
    return next(width for width in range(start, 2 * start + 9) if _window(radius, width)[0] >= _CONCENTRATED)


def concentration(radius: float, bandwidth: int) -> float:
    """The share of a window's power that lies inside its cap."""
    return _window(radius, bandwidth)[0]


def check_cap(cap: Cap) -> None:
    if not (abs(cap[0]) <= 90 and abs(cap[1]) <= 360 and 1 <= cap[2] <= 90):
        raise GravityViewerError("A cap is a latitude, a longitude, and a radius from 1° to 90°, such as 18/-134/15.")


def _without_figure(alm: Array) -> Array:
    alm = alm.astype(complex)
    alm[:2], alm[2:3, 0] = 0, 0
    return alm


def _gravity(interior: Interior, rise: float = 0.0) -> Array:
    model, terrain, top = interior.model, interior.terrain, interior.degree
    if terrain.radius:
        return _without_figure(disturbance_at(model, terrain.radius + rise, top))

    def analysed() -> Array:
        """Earth's terrain has geodetic latitudes, so its gravity is summed at those, and taken apart again."""
        field = make_functional(model, "disturbance", degrees=(2, min(top + 16, model.max_degree)))
        return _without_figure(transforms.from_rings(on_grid(field, *transforms.rings_for(top + 32)).values, top))

    return _made.get((model.serial, top), analysed)


def admittance_of(interior: Interior, cap: Cap | None = None, bandwidth: int | None = None) -> Admittance:
    terrain, crust, top = interior.terrain, interior.crust, interior.degree
    relief, gravity, width, rise = _without_figure(interior.rock), _gravity(interior), 0, 0.0
    local = gravity
    if cap:
        check_cap(cap)
        width = usual_bandwidth(cap[2]) if bandwidth is None else bandwidth
        if not 1 <= width < top / 2:
            raise GravityViewerError(
                f"A cap of {cap[2]:g}° needs a window of bandwidth {width}, which leaves no degrees below {top}. "
                "Use a larger cap, or a higher degree."
            )
        latitude, longitude = transforms.rings_for(top + width)
        nearness = np.einsum("ijk,k->ij", unit_vectors(latitude[:, None], longitude), unit_vectors(*cap[:2]))
        angles = np.linspace(0, np.pi, 400 * width)
        window = np.interp(
            np.arccos(nearness.clip(-1, 1)), angles, legendre.legval(np.cos(angles), _window(cap[2], width)[1])
        )

        def windowed(alm: Array) -> Array:
            return transforms.from_rings(transforms.to_rings(alm, top + width) * window, top)

        if terrain.radius:
            weights = window**2 * np.cos(np.radians(latitude))[:, None]
            rise = float(np.average(transforms.to_rings(terrain.cut(top), top + width), weights=weights))
        relief, gravity = windowed(relief), windowed(gravity)
        local = windowed(_gravity(interior, rise)) if rise else gravity
    degree = np.arange(max(width, 2), top - width + 1)
    both, own, other, near = (
        cross_power(*pair)[degree]
        for pair in ((gravity, relief), (relief, relief), (gravity, gravity), (local, relief))
    )
    own, load = np.where(own > 0, own, np.nan), crust.density * sheet_pull(top, 1.0, 1.0)[degree]
    airy = load * (1 - (1 - crust.thickness / terrain.sphere) ** degree)
    return Admittance(degree, both / own, both / np.sqrt(own * other + 1e-300), near / own, load, airy, width, rise)


def effective_density(interior: Interior) -> Array:
    """By degree from 0: the density at which the terrain's own pull best matches gravity."""
    pull = _without_figure(interior.terrain_pull(interior.terrain.sphere)) / interior.crust.density
    return cross_power(_gravity(interior), pull) / np.maximum(cross_power(pull, pull), 1e-300)
