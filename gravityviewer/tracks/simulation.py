"""Simulated tracks over any model."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.limits import MAX_TABLE_ROWS
from gravityviewer.field.bodies import BODIES
from gravityviewer.field.functional import Functional
from gravityviewer.field.sphere import coordinates, unit_vectors
from gravityviewer.tracks.data import KINDS, KindName, Track
from gravityviewer.tracks.measure import measure

Geometry = Literal["circles", "orbit", "high-low", "eccentric"]
GEOMETRIES: dict[Geometry, tuple[str, tuple[KindName, ...]]] = {
    "circles": ("Random great circles", tuple(KINDS)),
    "orbit": ("Inclined orbit, rotating body", tuple(KINDS)),
    "high-low": ("Low to synchronous satellite", ("range-rate", "fixed")),
    "eccentric": ("Eccentric orbit, across its plane", ("cross",)),
}
_HIGH_ORBIT = 6.61  # radii: Earth's synchronous orbit, and the size of the paper's 24-hour ellipse


@dataclass(frozen=True)
class Simulation:
    geometry: Geometry = "circles"
    count: int = 30
    arc_degrees: float = 360.0
    points: int = 1024  # in a whole revolution
    altitude_km: float = 200.0  # at periapsis, if the orbit is eccentric
    inclination: float = 115.0
    noise: float = 0.0  # rms, in the data's shown unit
    seed: int = 1
    repeats: int = 1  # how often each track is flown
    sea_m: float = 0.0  # the rms of a sea surface that is new on every pass, added to heights


def simulate(
    field: Functional, kind: KindName, settings: Simulation, *, separation: float = 0.0, on_sphere: bool = True
) -> list[Track]:
    label, kinds = GEOMETRIES[settings.geometry]
    if kind not in kinds:
        raise GravityViewerError(f"The geometry {label!r} gives {' or '.join(kinds)} data, not {kind}.")
    sound = 0 < settings.arc_degrees <= 360 and 0 <= settings.altitude_km * 1e3 < 4 * field.model.radius
    sound = sound and min(settings.count, settings.points) >= 1 and 0 <= settings.noise < 1e12 and settings.seed >= 0
    sound = sound and settings.repeats >= 1 and 0 <= settings.sea_m < 1e6 and math.isfinite(settings.inclination)
    if not sound or settings.count * settings.repeats * settings.points > MAX_TABLE_ROWS:
        raise GravityViewerError(
            "A simulation needs arcs of up to 360°, an altitude of up to four radii, noise and a seed that are "
            "not negative, and at most 5 million points. Correct its settings."
        )
    rng = np.random.default_rng(settings.seed)
    tracks = [_track(str(index + 1), field, settings, rng) for index in range(settings.count)]
    if not KINDS[kind].in_orbit:
        tracks = [replace(track, altitude=np.zeros(len(track.value))) for track in tracks]
    if kind == "cross" and settings.geometry != "eccentric":
        tracks = [replace(track, direction=None) for track in tracks]
    values = measure(field.on_sphere() if on_sphere else field, kind, tracks, separation) * settings.repeats
    if settings.repeats > 1:
        tracks = [replace(x, name=f"{x.name}, pass {again + 1}") for again in range(settings.repeats) for x in tracks]
    if kind == "geoid" and settings.sea_m:
        values = [part + settings.sea_m * _sea(settings.points, rng)[: len(part)] for part in values]
    return with_noise(tracks, values, settings.noise / KINDS[kind].display_scale, rng)


def _sea(points: int, rng: np.random.Generator) -> Array:
    """Two revolutions' worth, of unit rms. Its spectrum is level up to 100 cycles, the size of eddies, then falls."""
    cycles = np.arange(points + 1) / 2
    heights = np.fft.irfft((1 + (cycles / 100) ** 2) ** -0.75 * ([1, 1j] @ rng.standard_normal((2, points + 1))))
    return np.tile(heights / (heights.std() or 1), 2)


def with_noise(tracks: list[Track], values: list[Array], noise: float, rng: np.random.Generator) -> list[Track]:
    return [replace(t, value=v + noise * rng.standard_normal(len(v))) for t, v in zip(tracks, values, strict=True)]


def _track(name: str, field: Functional, settings: Simulation, rng: np.random.Generator) -> Track:
    model, geometry = field.model, settings.geometry
    radius = model.radius + settings.altitude_km * 1e3
    count = max(2, round(settings.points * settings.arc_degrees / 360) + (settings.arc_degrees < 360))
    angle = (np.arange(count) - (count - 1) / 2) * 2 * np.pi / settings.points
    time, radii = angle * np.sqrt(radius**3 / model.gm), np.full(count, radius)
    turning = geometry in ("orbit", "high-low")
    spin = BODIES[model.body].angular_velocity if model.body in BODIES and turning else 0.0
    inclination = np.radians(settings.inclination) if turning else np.arccos(rng.uniform(-1, 1))
    node, phase = rng.uniform(0, 2 * np.pi, 2)
    ascending = np.array([np.cos(node), np.sin(node), 0])
    normal = np.array([np.sin(node) * np.sin(inclination), -np.cos(node) * np.sin(inclination), np.cos(inclination)])
    ahead = np.cross(normal, ascending)
    direction = unit_vectors(np.degrees(np.arcsin(rng.uniform(-1, 1))), rng.uniform(0, 360))
    if geometry == "high-low":  # centre the arc where it is nearest to the high satellite, over longitude 0
        phase = np.arctan2(ahead[0], ascending[0])
    if geometry == "eccentric":
        angle, radii, time = _ellipse(radius, _HIGH_ORBIT * model.radius, model.gm, angle)
        direction = normal
    to_body = _turned_by(-spin * time)
    positions = to_body(np.outer(np.cos(phase + angle), ascending) + np.outer(np.sin(phase + angle), ahead))
    directions = to_body(np.tile(direction, (count, 1)))
    if geometry == "high-low":
        high = (model.gm / spin**2) ** (1 / 3) if spin else _HIGH_ORBIT * model.radius
        directions = positions * radius - [high, 0, 0]
    return Track(name, *coordinates(positions), np.zeros(count), radii - model.radius, time - time[0], directions)


def _turned_by(angle: Array) -> Callable[[Array], Array]:
    def turn(vectors: Array) -> Array:
        across = (vectors[:, 0] + 1j * vectors[:, 1]) * np.exp(1j * angle)
        return np.column_stack([across.real, across.imag, vectors[:, 2]])

    return turn


def _ellipse(periapsis: float, axis: float, gm: float, wanted: Array) -> tuple[Array, Array, Array]:
    """True anomaly, radius and time, at equal steps of time between the first and last true anomaly wanted."""
    e = 1 - periapsis / axis
    stretch = np.sqrt((1 + e) / (1 - e))
    eccentric = 2 * np.arctan(np.tan(np.linspace(wanted[0], wanted[-1], 4001) / 2) / stretch)
    table = eccentric - e * np.sin(eccentric)
    mean = np.linspace(table[0], table[-1], len(wanted))
    eccentric = np.interp(mean, table, eccentric)
    for _ in range(3):  # Newton's method on Kepler's equation
        eccentric -= (eccentric - e * np.sin(eccentric) - mean) / (1 - e * np.cos(eccentric))
    true = 2 * np.arctan(stretch * np.tan(eccentric / 2))
    return true, axis * (1 - e * np.cos(eccentric)), mean * np.sqrt(axis**3 / gm)
