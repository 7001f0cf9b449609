"""Plans the windows of a conversion from the data's altitude and spacing, and fits one."""

import math
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.doppler.fit import Fit, plain_fit, plain_misses
from gravityviewer.doppler.frame import Frame
from gravityviewer.doppler.geometry import SightData
from gravityviewer.doppler.robust import RobustFit, robust_fit
from gravityviewer.doppler.series import Probes, Series
from gravityviewer.field.sphere import coordinates, local_axes, unit_vectors

MAX_ORDER = 30
_USUAL_ORDER = 15
_PADDING = 1.6  # wavelength over window: the series is periodic, and must have room to come round
DATA_REACH, BLEND_REACH, SPACING = 0.56, 0.44, 0.5  # of a window's width


@dataclass(frozen=True)
class FitSettings:
    method: Literal["regularised", "plain"] = "regularised"
    order: int | None = None  # None suits the data
    wavelength_deg: float | None = None

    def check(self) -> None:
        if self.order is not None and not 1 <= self.order <= MAX_ORDER:
            raise GravityViewerError(f"The order {self.order} is outside 1 to {MAX_ORDER}. Choose one within it.")
        if self.wavelength_deg is not None and not 0.5 <= self.wavelength_deg <= 180:
            raise GravityViewerError(f"The wavelength {self.wavelength_deg:g}° must lie from 0.5° to 180°.")


class Plan(NamedTuple):
    """Angles are in degrees. A single window takes all the data; otherwise each takes a disc of them."""

    centres: list[tuple[float, float]]
    single: bool
    width: float
    order: int
    wavelength: float


class Sightings(NamedTuple):
    """Data that are ready to fit. Their ``track`` numbers their passes."""

    data: SightData
    suspect: Array  # far from their neighbours' median
    radius: float
    guessed: bool  # whether the line of sight is

    def rows(self, chosen: Array) -> "Sightings":
        return self._replace(data=self.data.rows(chosen), suspect=self.suspect[chosen])


class WindowResult(NamedTuple):
    values: Array  # at the nodes
    variance: Array
    by_datum: Array  # rows of what a RobustFit calls residual, trend, missed, used and rogue
    resolution: float  # half the shortest wavelength that is determined, in m


def plan_windows(data: SightData, spacing: float, radius: float, settings: FitSettings) -> Plan:
    """``spacing`` is the typical distance between data, in degrees."""
    # Waves shorter than twice the altitude reach the spacecraft with a twentieth of their strength.
    shortest = 2 * max(float(np.degrees(np.quantile(data.altitude, 0.1) / radius)), 0.7 * spacing, 0.05)
    wavelength = settings.wavelength_deg or min((settings.order or _USUAL_ORDER) * shortest, 120.0)
    if settings.order and not settings.wavelength_deg:
        wavelength = max(wavelength, min(_USUAL_ORDER * shortest, 120.0))
    positions = data.positions
    centre = tuple(map(float, coordinates(positions.mean(axis=0))))
    place = Frame(centre[0], centre[1], 1.0).probes(positions, 0.0, positions).place
    extent = float(np.degrees(np.ptp(place[:, :2], axis=0).max()))
    single = extent * 1.2 <= wavelength
    if single and not settings.wavelength_deg:
        wavelength = max(_PADDING * extent, 3 * shortest)
    width = extent if single else wavelength / _PADDING
    order = settings.order or int(np.clip(math.ceil(wavelength / shortest - 1e-9), 6, 20))
    if settings.method == "plain" and not settings.order:  # undamped, it needs many data for each unknown
        count = len(data) if single else (width / spacing) ** 2
        order = int(np.clip(math.sqrt(count) / 6, 1, order))
    return Plan([(centre[0], centre[1])] if single else _lattice(width * SPACING), single, width, order, wavelength)


def _lattice(step: float) -> list[tuple[float, float]]:
    rows = max(2, math.ceil(90 / step))
    centres = []
    for latitude in np.linspace(-90, 90, 2 * rows + 1):
        count = max(1, math.ceil(360 * math.cos(math.radians(latitude)) / step))
        centres += [(float(latitude), index * 360 / count) for index in range(count)]
    return centres


def fit_window(
    centre: tuple[float, float], plan: Plan, seen: Sightings, nodes: Array, weights: Array, altitude: float, plain: bool
) -> WindowResult:
    """Vertical gravity at unit vectors ``nodes``, whose mean takes ``weights``, from the data of one window."""
    data, frame = seen.data, Frame(*centre, seen.radius)
    assert data.track is not None
    positions, sight = data.positions, data.sight
    probes, mapped = frame.probes(positions, data.altitude, sight), frame.probes(nodes, altitude, -nodes)
    series = Series(plan.order, math.radians(plan.wavelength) * seen.radius, regional=not plain)
    fit: Fit | RobustFit
    if plain:
        fit = plain_fit(series, probes, data.value)
        none, variance = np.zeros(len(data)), np.zeros(len(nodes))
        missed = plain_misses(series, probes, data.value, data.track)
        by_datum = np.array([data.value - fit(probes), none, missed, none + 1, none])
    else:
        across = local_axes(data.sub_earth_latitude, data.sub_earth_longitude)[:2] if seen.guessed else ()
        turned = [frame.probes(positions, data.altitude, axis) for axis in across]
        fit = robust_fit(series, probes, data.value, data.track, seen.suspect, turned)
        variance = _variance(fit, mapped, weights)
        by_datum = np.array([fit.residual, fit.trend, fit.missed, fit.used, fit.rogue])
    area = 12 * math.sqrt(max(np.linalg.det(np.cov(probes.place[:, :2].T)), 0))
    resolution = max(math.sqrt(math.pi * area / max(fit.freedom, 1)), series.wavelength / series.order) / 2
    return WindowResult(series.evaluate(fit.coefficients, mapped), variance, by_datum, resolution)


def _variance(fit: RobustFit, mapped: Probes, weights: Array) -> Array:
    """It is smooth and costly, so it is computed at a few nodes to each of the series' shortest waves."""
    from scipy.spatial import KDTree

    place = mapped.place[:, :2]
    cells = np.rint(place / (fit.series.wavelength / fit.series.order / 3)) @ [1, 1e6]
    _, chosen, cell = np.unique(cells, return_index=True, return_inverse=True)
    variance = fit.variance(Probes(*(x[chosen] for x in mapped)), np.bincount(cell, weights))
    return nearby_mean(KDTree(place[chosen]), variance, place)


def nearby_mean(tree: Any, values: Array, places: Array, reach: float = np.inf) -> Array:
    """The tree's nearest values, weighted by inverse distance; NaN where there are none within reach."""
    result = np.full(len(places), np.nan)
    for start in range(0, len(places), 50_000):
        checkpoint()
        distance, index = tree.query(places[start : start + 50_000], k=4, distance_upper_bound=reach)
        near = np.isfinite(distance[:, 0])
        weight = 1 / (distance[near] + 1e-9) ** 2
        result[start : start + 50_000][near] = (values.take(index[near], mode="clip") * weight).sum(1) / weight.sum(1)
    return result


def centre_vectors(plan: Plan) -> Array:
    return unit_vectors(*np.array(plan.centres).T)
