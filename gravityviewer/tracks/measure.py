"""What a model would give along tracks, for each kind of data."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import Functional
from gravityviewer.field.quantities import QUANTITIES
from gravityviewer.field.sphere import coordinates, dot
from gravityviewer.field.synthesis.values import acceleration, at_points
from gravityviewer.tracks import pair
from gravityviewer.tracks.data import KindName, Track


def mean_square_coefficients(functional: Functional) -> Array:
    """δ² by degree from 0 to the band's top."""
    n = np.arange(functional.max_degree + 1)
    return functional.potential.degree_variances()[n] * functional.band**2 / (2 * n + 1)


def measure(field: Functional, kind: KindName, tracks: Sequence[Track], separation: float = 0.0) -> list[Array]:
    """Heights and anomalies are on the field's reference surface. Radial acceleration is positive down."""
    if kind == "pair-range-rate":
        return _pair_rates(field, tracks, separation)
    latitude, longitude, altitude = (
        np.concatenate([getattr(track, name) for track in tracks]) for name in ("latitude", "longitude", "altitude")
    )
    cuts = np.cumsum([len(track.value) for track in tracks])[:-1]
    if kind in ("geoid", "anomaly", "radial"):
        scalar = (
            replace(field.on_sphere(), quantity=QUANTITIES["disturbance"])
            if kind == "radial"
            else replace(field, quantity=QUANTITIES[kind])
        )
        return np.split(at_points(scalar, latitude, longitude, None if kind == "geoid" else altitude), cuts)
    directions = np.concatenate([_direction(track, kind) for track in tracks])
    along = np.split(dot(acceleration(field, latitude, longitude, field.model.radius + altitude), directions), cuts)
    return (
        [_integrated(track, part) for track, part in zip(tracks, along, strict=True)] if kind == "range-rate" else along
    )


def _pair_rates(field: Functional, tracks: Sequence[Track], separation: float) -> list[Array]:
    """``separation`` is in metres."""
    from scipy.interpolate import make_interp_spline

    pair.check_separation(separation, field.model.radius)
    radius, places, headings = field.model.radius, [], []
    usable = [track for track in tracks if len(track.value) >= 6]
    for track in usable:
        ahead = make_interp_spline(_rising_time(track), track.positions, k=3)(track.time, 1)
        craft = pair.craft(track.positions, ahead, separation / (radius + track.altitude.mean()))
        places.append(craft[0])
        headings.append(craft[1])
    if not usable:
        return [np.zeros(len(track.value)) for track in tracks]
    radii = radius + np.tile(np.concatenate([track.altitude for track in usable]), 2)
    pull = acceleration(field, *coordinates(np.concatenate(places, axis=1).reshape(-1, 3)), radii).reshape(2, -1, 3)
    pulls = np.split(pull, np.cumsum([len(track.value) for track in usable])[:-1], axis=1)
    rates = {}
    for track, place, heading, force in zip(usable, places, headings, pulls, strict=True):
        orbit = radius + track.altitude.mean()
        spin = float(np.sqrt(field.model.gm / orbit**3))
        rates[track] = pair.range_rate(
            dot(force, place), dot(force, heading), _rising_time(track), separation / orbit, spin
        )
    return [rates.get(track, np.zeros(len(track.value))) for track in tracks]


def _rising_time(track: Track) -> Array:
    if track.time is None or not (np.diff(track.time) > 0).all():
        raise GravityViewerError("A reference model's range rate needs rising times. Add the column time_s.")
    return track.time


def _direction(track: Track, kind: KindName) -> Array:
    if track.direction is not None:
        return track.direction / np.maximum(np.linalg.norm(track.direction, axis=1, keepdims=True), 1e-300)
    if kind != "cross":
        raise GravityViewerError(
            "A reference model can be subtracted from these data only if their direction is known. "
            "Add the columns direction_x, direction_y and direction_z, or use no reference."
        )
    positions = track.positions
    normal = np.cross(positions, np.gradient(positions, axis=0)) if len(positions) > 1 else positions
    return normal / np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), 1e-300)


def _integrated(track: Track, along: Array) -> Array:
    """Velocity along the unperturbed orbit, as equation 16 assumes, without its steady drift."""
    from scipy.interpolate import make_interp_spline

    time = _rising_time(track)
    if len(along) < 6:
        return np.zeros(len(along))
    return make_interp_spline(time, along - along.mean(), k=5).antiderivative()(time)
