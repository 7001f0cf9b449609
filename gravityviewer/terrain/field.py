"""The quantities that need terrain, at any places."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import chebyshev

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.bodies import BODIES, G
from gravityviewer.field.filters import gaussian_weights
from gravityviewer.field.functional import Functional
from gravityviewer.field.quantities import QUANTITIES
from gravityviewer.field.synthesis.places import DOUBLE, Places
from gravityviewer.field.synthesis.values import Compound, at_places, at_points
from gravityviewer.terrain.interior import Interior, disturbance_at
from gravityviewer.terrain.shape import SEA_WATER, UNIT, Terrain


@dataclass(frozen=True, eq=False, kw_only=True)
class TerrainField(Compound):
    interior: Interior
    constant: float = 0.0  # that NGA adds to its geoid, in m
    hide_flattening: bool = False
    pair: "tuple[TerrainField, TerrainField] | None" = None  # of which this is the difference

    @property
    def terrain(self) -> Terrain:
        return self.interior.terrain

    @property
    def series_key(self) -> Hashable:
        interior = self.interior
        return super().series_key, self.terrain.serial, interior.crust, interior.quick, self.hide_flattening

    def gravity(self, quantity: str, low: int | None = None) -> Functional:
        """The model's own part, in this band."""
        top = min(self.max_degree, self.potential.max_degree)
        low = min(self.min_degree if low is None else low, top)
        return Functional(self.potential, QUANTITIES[quantity], low, top, self.height, self.smoothing, self.taper)

    def values(self, places: Places) -> Array:
        if self.pair:
            return self.pair[0].values(places) - self.pair[1].values(places)
        return _RECIPES[self.quantity.name](self, places)

    def summed(self, coefficients: Array, places: Places, low: int | None = None, high: int | None = None) -> Array:
        """A series on the terrain's sphere, in the band or from ``low`` to ``high``; smoothed and tapered."""
        top = min(self.max_degree if high is None else high, len(coefficients) - 1)
        n = np.arange(top + 1)
        weights = np.where(n < self.min_degree, 1, self.band[: top + 1]) * (
            n >= (self.min_degree if low is None else low)
        )
        if self.smoothing:
            weights *= gaussian_weights(top, smoothing=self.smoothing, radius=self.model.radius)
        real = np.finfo(places.precision.dtype).dtype
        alm = coefficients[: top + 1, : top + 1] * weights.astype(real)[:, None]
        if self.hide_flattening and top >= 2:
            alm[2, 0] = 0
        return places.sum(alm, self.terrain.colatitude(places.latitude, self.surface))

    def ground(self, places: Places, high: int | None = None) -> Array:
        """Its height: on Earth above sea level, and elsewhere above the reference surface."""
        relief = self.summed(self.terrain.relief, places, 0, high)
        if self.terrain.radius:
            relief += places.by_latitude(self.terrain.radius - self.surface.geocentric(places.latitude, 0.0)[1])
        return relief

    def standing_height(self, places: Places) -> Array:
        """Of the ground, or of the sea, above the reference surface."""
        if self.terrain.radius:
            return self.ground(places)
        return at_places(self.gravity("geoid", 2), places) + np.maximum(self.ground(places), 0)

    def whole_gravity(self, latitude: Array, longitude: Array) -> Array:
        """g on the ground, rotation included."""
        height, surface = self.standing_height(Places(latitude, longitude, False)), self.surface
        g = surface.normal_gravity(latitude, height) + at_points(
            self.gravity("disturbance", 0), latitude, longitude, height
        )
        spin = BODIES[self.model.body].angular_velocity if self.model.body in BODIES and not surface.flattening else 0
        return g - spin**2 * (surface.semimajor_axis + height) * np.cos(np.radians(latitude)) ** 2

    def in_band(self, term: Callable[[int | None], Array]) -> Array:
        """A term that depends on all of the terrain up to some degree, less its part below the band."""
        return term(None) - term(self.min_degree - 1) if self.min_degree > 2 else term(None)


def _terrain(field: TerrainField, places: Places) -> Array:
    return field.summed(field.terrain.relief, places)


def _true_geoid(field: TerrainField, places: Places) -> Array:
    geoid = at_places(field.gravity("geoid"), places)
    pull = 2 * np.pi * G * field.interior.crust.density / field.surface.normal_gravity(places.latitude, 0.0)
    sea_level = geoid if field.terrain.radius else 0.0
    squares = field.in_band(lambda high: np.maximum(field.ground(places, high) - sea_level, 0) ** 2)
    return geoid - places.by_latitude(pull.astype(geoid.dtype)) * squares + field.constant


def _surface_gravity(field: TerrainField, places: Places) -> Array:
    gravity, height = field.gravity("disturbance"), field.standing_height(places)
    if not places.is_grid:
        return at_points(gravity, places.latitude, places.longitude, height)
    # A grid is summed at a few heights, which are round so that their series can be used again, and interpolated.
    low, high = 500 * math.floor(height.min() / 500), 500 * math.floor(height.max() / 500) + 500
    gravity.check_heights(low)
    reach = (gravity.max_degree + 2) * (high - low) / field.model.radius / 4
    allowed = 1e-7 if places.precision == DOUBLE else 3e-2 if field.interior.quick else 1e-3
    nodes = chebyshev.chebpts1(next((k for k in range(2, 40) if 2 * reach**k / math.factorial(k) < allowed), 40))
    at, total = (height - (high + low) / 2) / ((high - low) / 2), np.zeros_like(height)
    for node in nodes.tolist():
        checkpoint()
        level = at_places(replace(gravity, height=(high + low) / 2 + node * (high - low) / 2), places)
        for other in nodes[nodes != node].tolist():
            level *= (at - other) / (node - other)
        total += level
    return total


def _simple_bouguer(field: TerrainField, places: Places) -> Array:
    terrain, density = field.terrain, field.interior.crust.density
    if terrain.radius:
        model, top = field.model, field.max_degree
        n = np.arange(top + 1.0)[:, None]
        anomaly = disturbance_at(model, model.radius, top) * ((n - 1) / (n + 1))
        return field.summed(anomaly - 2 * np.pi * G * density * terrain.cut(top), places)

    def slab(high: int | None) -> Array:
        height = field.ground(places, high)
        return 2 * math.pi * G * (density * height - SEA_WATER * np.minimum(height, 0))

    return at_places(field.gravity("anomaly"), places) - field.in_band(slab)


def _bouguer(field: TerrainField, places: Places) -> Array:
    interior, model, radius = field.interior, field.model, field.terrain.radius
    at = (model.radius if radius else field.terrain.sphere) + field.height
    pull = interior.terrain_pull(at)
    if field.quantity.name == "isostatic":
        pull += interior.roots_pull(at)
    if radius:
        return field.summed(disturbance_at(model, at, field.max_degree) - pull, places)
    # Earth's gravity is summed on the ellipsoid and its terrain on a sphere, so their coefficients must never meet.
    return at_places(field.gravity("disturbance"), places) - field.summed(pull, places)


def _crust_thickness(field: TerrainField, places: Places) -> Array:
    coefficients = field.interior.thickness().coefficients
    return field.summed(coefficients, places, max(field.min_degree, 1)) + float(coefficients[0, 0].real / UNIT)


_RECIPES = {
    "terrain": _terrain,
    "true-geoid": _true_geoid,
    "gps-geoid": _true_geoid,
    "surface-gravity": _surface_gravity,
    "simple-bouguer": _simple_bouguer,
    "bouguer": _bouguer,
    "isostatic": _bouguer,
    "crust-thickness": _crust_thickness,
}
