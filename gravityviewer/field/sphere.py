"""Geometry on the unit sphere, in degrees."""

import numpy as np

from gravityviewer.base.arrays import Array

Place = tuple[float, float]  # latitude and longitude


def wrap_longitude(longitude: Array | float) -> Array:
    """Into −180 ≤ longitude < 180."""
    return (np.asarray(longitude) + 180) % 360 - 180


def unit_vectors(latitude: Array | float, longitude: Array | float) -> Array:
    """Body-fixed x, y, z along a new last axis."""
    phi, lam = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def coordinates(vectors: Array) -> tuple[Array, Array]:
    """Latitude and longitude of vectors of any length."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def local_axes(latitude: Array | float, longitude: Array | float) -> tuple[Array, Array, Array]:
    """Unit vectors east, north and up."""
    up = unit_vectors(latitude, longitude)
    north = unit_vectors(np.asarray(latitude) + 90, longitude)
    return np.cross(north, up), north, up


def dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)


def arc_between(first: Array, second: Array) -> Array:
    """The angle between unit vectors, accurate near 0° and near 180°."""
    apart, together = first - second, first + second
    return np.degrees(2 * np.arctan2(np.sqrt(dot(apart, apart)), np.sqrt(dot(together, together))))


def great_circle(start: tuple[float, float], end: tuple[float, float], count: int) -> tuple[Array, ...]:
    """Latitude, longitude and arc of evenly spaced points between two (latitude, longitude) pairs."""
    first, last = unit_vectors(*start), unit_vectors(*end)
    heading = last - dot(first, last) * first
    length = np.linalg.norm(heading)
    # Every circle joins a point to itself or to its antipode: take the meridian.
    heading = heading / length if length > 1e-12 else local_axes(*start)[1]
    arc = np.linspace(0, float(arc_between(first, last)), count)
    angle = np.radians(arc)[:, None]
    return (*coordinates(np.cos(angle) * first + np.sin(angle) * heading), arc)


def small_circle(centre: tuple[float, float], arc: float, count: int = 181) -> tuple[Array, Array]:
    east, north, up = local_axes(*centre)
    turn, angle = np.linspace(0, 2 * np.pi, count)[:, None], np.radians(arc)
    return coordinates(np.cos(angle) * up + np.sin(angle) * (np.cos(turn) * east + np.sin(turn) * north))
