"""Simulated Doppler tracking of polar orbits over any model."""

from dataclasses import dataclass, replace

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.limits import MAX_TABLE_ROWS
from gravityviewer.doppler.geometry import SightData
from gravityviewer.field.functional import Functional
from gravityviewer.field.grids import Region
from gravityviewer.field.quantities import MGAL
from gravityviewer.field.sphere import dot
from gravityviewer.field.synthesis.values import acceleration

_LIBRATION = 5.0  # degrees that the sub-Earth point wanders from one orbit to another


@dataclass(frozen=True)
class Orbits:
    altitude_km: float = 45.0  # the mean; each pass rises and falls by up to a quarter of it
    spacing_deg: float = 0.5  # between passes; samples along them are half as far apart
    noise_mgal: float = 1.0
    seed: int = 1
    bias_mgal: float = 0.0  # the rms of each pass's own level; its tilt from middle to end is half as much
    smooth_mgal: float = 0.0  # the rms of noise that changes only over about an altitude along a pass
    spike_percent: float = 0.0  # of the data, which are then 200 mGal off


def simulate_orbits(field: Functional, region: Region, orbits: Orbits, *, within: float = 90.0) -> SightData:
    """Passes over a region and a margin around it, up to ``within`` degrees from the mean sub-Earth point."""
    radius, step = field.model.radius, orbits.spacing_deg
    if not (
        0 < orbits.altitude_km * 1e3 < radius / 2
        and 0.01 <= step <= 20
        and all(0 <= size < 1e9 for size in (orbits.noise_mgal, orbits.bias_mgal, orbits.smooth_mgal))
        and 0 <= orbits.spike_percent <= 100
        and orbits.seed >= 0
    ):
        raise GravityViewerError(
            f"Orbits need an altitude between 0 and {radius / 2e3:.0f} km, a spacing from 0.01° to 20°, and noise "
            "and a seed that are not negative. Correct them."
        )
    margin = max(3 * np.degrees(orbits.altitude_km * 1e3 / radius), 2 * step)
    sideways = margin / max(np.cos(np.radians(max(abs(region.south), abs(region.north)))), 0.2)
    passes = np.arange(region.west - sideways, min(region.east, region.west + 360 - 2 * sideways) + sideways, step)
    along = np.arange(max(region.south - margin, -90), min(region.north + margin, 90 - step / 2), step / 2)
    if len(passes) * len(along) > MAX_TABLE_ROWS:
        raise GravityViewerError("These orbits would give more than 5 million data. Widen the spacing.")
    rng = np.random.default_rng(orbits.seed)
    start, phase, *wander = rng.uniform(-1, 1, (4, len(passes), 1))
    latitude = along + (start + 1) * step / 4
    altitude = orbits.altitude_km * 1e3 * (1 + np.sin(np.radians(latitude) + np.pi * phase) / 4)
    faults = _faults(orbits, latitude.shape, np.degrees(orbits.altitude_km * 1e3 / radius) / (step / 2))
    earth, track = (_LIBRATION * part for part in wander), np.arange(len(passes))[:, None]
    columns = np.broadcast_arrays(latitude, passes[:, None], altitude, faults, *earth, track)
    data = SightData(*(column.ravel() for column in columns))
    data = data.rows((data.deflection < 90) & (data.positions[:, 0] >= np.cos(np.radians(min(within + margin, 90)))))
    if len(data) == 0:
        raise GravityViewerError(f"The region {region} is on the far side, out of Earth's sight. Move it.")
    pull = acceleration(field, data.latitude, data.longitude, radius + data.altitude)
    errors = data.value + rng.standard_normal(len(data)) * orbits.noise_mgal
    return replace(data, value=dot(pull, data.sight) + errors / MGAL)


def _faults(orbits: Orbits, shape: tuple[int, ...], width: float) -> Array:
    """In mGal, by pass and sample. Each kind has its own random numbers, so that changing one leaves the others."""
    levels, waves, spikes = (np.random.default_rng([orbits.seed, kind]) for kind in (1, 2, 3))
    bias, tilt = levels.standard_normal((2, shape[0], 1))
    faults = orbits.bias_mgal * (bias + tilt * np.linspace(-0.5, 0.5, shape[1]))
    if orbits.smooth_mgal:
        from scipy.ndimage import gaussian_filter1d

        smooth = gaussian_filter1d(waves.standard_normal(shape), min(0.7 * width, shape[1]), axis=1, mode="wrap")
        faults += orbits.smooth_mgal * smooth / (smooth.std() or 1)
    if orbits.spike_percent:
        faults += (spikes.random(shape) < orbits.spike_percent / 100) * spikes.choice([-200.0, 200.0], shape)
    return faults
