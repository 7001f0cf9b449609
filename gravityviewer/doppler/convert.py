"""The moving window: overlapping local fits, levelled and blended into one map."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.base.threads import in_parallel, single_blas_thread
from gravityviewer.doppler import windows
from gravityviewer.doppler.geometry import TRUSTED_ARC, SightData
from gravityviewer.doppler.series import Series
from gravityviewer.doppler.windows import FitSettings, Plan, WindowResult
from gravityviewer.field.grids import Grid, Region, default_step, grid_nodes
from gravityviewer.field.sphere import arc_between, coordinates, unit_vectors, wrap_longitude

_FEWEST = 12  # data in a window


@dataclass(frozen=True, eq=False)
class Conversion:
    """Grids are in m/s², and NaN where no datum is near."""

    vertical: Grid
    raw: Grid
    region: Region
    altitude: float
    count: int
    plan: Plan
    window_count: int
    misfit: float
    resolution: float  # m
    sub_earth: tuple[float, float]
    notes: tuple[str, ...]


def _chord(degrees: float) -> float:
    return float(2 * np.sin(np.radians(min(degrees, 180)) / 2))


def convert(
    data: SightData,
    *,
    radius: float,
    altitude: float | None = None,
    region: Region | None = None,
    step: float | None = None,
    settings: FitSettings | None = None,
    trusted_only: bool = False,
) -> Conversion:
    """Vertical gravity at one altitude, by default the data's median, over a region, by default theirs."""
    from scipy.spatial import KDTree

    settings = settings or FitSettings()
    settings.check()
    data, notes = _usable(data, radius)
    altitude = float(np.median(data.altitude)) if altitude is None else altitude
    if not 0 <= altitude <= radius:
        raise GravityViewerError(f"The map's altitude, {altitude / 1e3:g} km, must lie from 0 to {radius / 1e3:g} km.")
    region = region or _bounds(data)
    latitude, longitude = grid_nodes(region, default_step(region, 180) if step is None else step)
    nodes = unit_vectors(latitude[:, None], longitude).reshape(-1, 3)
    tree = KDTree(data.positions)
    spacing = _spacing(tree)
    sub_earth = -data.sight.mean(axis=0)
    sub_earth /= np.linalg.norm(sub_earth) or 1
    nearby = max(1.2 * np.degrees(np.median(data.altitude) / radius), 1.5 * spacing)
    raw, deflection = _gridded(tree, data.value, nodes, nearby), arc_between(nodes, sub_earth)
    raw[deflection > (TRUSTED_ARC + 1e-9 if trusted_only else 180)] = np.nan
    covered = np.flatnonzero(np.isfinite(raw))
    if covered.size == 0:
        raise GravityViewerError(f"No usable data lie in the region {region}; they span {_bounds(data)}. Move it.")

    plan = windows.plan_windows(data, spacing, radius, settings)
    patches, results = _fit_windows(plan, data, tree, nodes[covered], altitude, radius, settings.method == "plain")
    vertical = np.full(len(nodes), np.nan)
    vertical[covered] = _blended(patches, [result.values for result in results], len(covered))
    notes += _warnings(data, altitude, deflection[covered], plan, results)
    if covered.size < 0.5 * np.count_nonzero(deflection <= (TRUSTED_ARC if trusted_only else 90)):
        notes.append(
            "Most of the region has no data nearby, and stays empty. A lone track fixes the field only under itself."
        )
    counts = [result.data_count for result in results]
    return Conversion(
        vertical=Grid(latitude, longitude, vertical.reshape(len(latitude), -1)),
        raw=Grid(latitude, longitude, raw.reshape(len(latitude), -1)),
        region=region,
        altitude=altitude,
        count=len(data),
        plan=plan,
        window_count=len(results),
        misfit=float(np.sqrt(np.average([result.misfit**2 for result in results], weights=counts))),
        resolution=float(np.average([result.resolution for result in results], weights=counts)),
        sub_earth=(float(coordinates(sub_earth)[0]), float(coordinates(sub_earth)[1])),
        notes=tuple(notes),
    )


def _usable(data: SightData, radius: float) -> tuple[SightData, list[str]]:
    if np.median(data.altitude) > radius:
        raise GravityViewerError(
            f"The altitudes are about {np.median(data.altitude) / 1e3:.0f} km, more than the body's radius, so they "
            "look like metres, or distances from the centre. Give altitudes in km, or name the column altitude_m."
        )
    if data.altitude.min() < 0:
        raise GravityViewerError(f"An altitude is {data.altitude.min() / 1e3:g} km, below the surface. Correct it.")
    hidden, notes = data.deflection > 90, []
    if hidden.any():
        notes.append(f"{np.count_nonzero(hidden)} points on the far side, where Earth is out of sight, were left out.")
        data = data.rows(~hidden)
    if len(data) < _FEWEST:
        raise GravityViewerError(
            " ".join([*notes, f"{len(data)} data are too few: even the smallest series has nearly as many unknowns."])
            + f" Give at least {_FEWEST} on the near side, and check the sub-Earth point."
        )
    positions = data.positions
    thickness = np.sqrt(np.linalg.eigvalsh(np.einsum("pi,pj->ij", positions, positions) / len(data))[0].clip(0))
    spread = np.sqrt(np.linalg.eigvalsh(np.cov(positions.T))[1].clip(0))
    if min(thickness, spread) * radius < 0.1 * max(float(np.median(data.altitude)), 1e3):
        raise GravityViewerError(
            "The data lie along a single track, which cannot fix the field across it. Add neighbouring tracks."
        )
    return data, notes


def _bounds(data: SightData) -> Region:
    middle = float(coordinates(data.positions.mean(axis=0))[1])
    longitude = middle + wrap_longitude(data.longitude - middle)
    west, south = (float(np.floor(2 * axis.min() + 1e-6) / 2) for axis in (longitude, data.latitude))
    east, north = (float(np.ceil(2 * axis.max() - 1e-6) / 2) for axis in (longitude, data.latitude))
    return Region(west, min(max(east, west + 0.5), west + 360), min(south, 89.5), min(max(north, south + 0.5), 90))


def _spacing(tree: Any) -> float:
    """The side of the area that each datum has, in degrees. Many neighbours count, so close tracks do."""
    count = min(tree.n - 1, 64)
    distances = tree.query(tree.data[:: 1 + tree.n // 2000], k=[count + 1])[0]
    return float(np.degrees(np.median(distances)) * np.sqrt(np.pi / count))


def _gridded(tree: Any, values: Array, nodes: Array, reach: float) -> Array:
    """The nearest data, weighted by inverse distance; NaN where there are none within reach."""
    result = np.full(len(nodes), np.nan)
    for start in range(0, len(nodes), 50_000):
        checkpoint()
        distance, index = tree.query(nodes[start : start + 50_000], k=4, distance_upper_bound=_chord(reach))
        near = np.isfinite(distance[:, 0])
        weight = 1 / (distance[near] + 1e-9) ** 2
        result[start : start + 50_000][near] = (values.take(index[near], mode="clip") * weight).sum(1) / weight.sum(1)
    return result


def _fit_windows(
    plan: Plan, data: SightData, tree: Any, nodes: Array, altitude: float, radius: float, plain: bool
) -> tuple[list[tuple[Array, Array]], list[WindowResult]]:
    """For each window: the nodes that it serves with their weights, and its fit."""
    from scipy.spatial import KDTree

    if plan.single:
        checkpoint(None, "Fitting the series")
        result = windows.fit_window(plan.centres[0], plan, data, nodes, altitude, radius, plain)
        return [(np.arange(len(nodes)), np.ones(len(nodes)))], [result]
    centres, node_tree = windows.centre_vectors(plan), KDTree(nodes)
    data_reach, blend_reach = (_chord(plan.width * share) for share in (windows.DATA_REACH, windows.BLEND_REACH))
    serving = np.flatnonzero(node_tree.query(centres, distance_upper_bound=0.85 * blend_reach)[0] < np.inf)
    counts = tree.query_ball_point(centres[serving], data_reach, return_length=True)
    needed = Series(plan.order, 1.0).size if plain else _FEWEST
    if not (counts >= needed).any():
        raise GravityViewerError(
            f"Every window has fewer data (at most {counts.max(initial=0)}) than the {needed} unknowns or data that "
            "it needs. Lower the order, lengthen the wavelength, or use the regularised fit."
        )

    def fit(index: int) -> tuple[tuple[Array, Array], WindowResult]:
        rows = np.array(tree.query_ball_point(centres[index], data_reach), int)
        served = np.array(node_tree.query_ball_point(centres[index], blend_reach), int)
        weight = np.cos(np.pi / 2 * np.linalg.norm(nodes[served] - centres[index], axis=1) / blend_reach) ** 2
        result = windows.fit_window(plan.centres[index], plan, data.rows(rows), nodes[served], altitude, radius, plain)
        return (served, weight + 1e-9), result

    with single_blas_thread():
        done = list(in_parallel(fit, serving[counts >= needed].tolist(), "Fitting windows"))
    return [patch for patch, _ in done], [result for _, result in done]


def _blended(patches: list[tuple[Array, Array]], values: list[Array], count: int) -> Array:
    """A window cannot fix its own mean, so each gets the offset that best matches its neighbours."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    node, weight = (np.concatenate(column) for column in zip(*patches, strict=True))
    window, value = np.repeat(np.arange(len(patches)), list(map(len, values))), np.concatenate(values)
    total = np.bincount(node, weight, count)
    share = weight / total[node]
    mean = np.bincount(node, share * value, count)
    weights, shares = (sparse.csr_array((x, (node, window)), (count, len(patches))) for x in (weight, share))
    # The slight pull towards zero keeps small errors in the overlaps from adding up across the map.
    normal = sparse.diags_array(1.002 * np.bincount(window, weight)) - weights.T @ shares
    offsets = np.atleast_1d(spsolve(normal.tocsc(), np.bincount(window, weight * (mean[node] - value))))
    return np.where(total > 0, mean + shares @ offsets, np.nan)


def _warnings(
    data: SightData, altitude: float, deflection: Array, plan: Plan, results: list[WindowResult]
) -> list[str]:
    notes = []
    if deflection.max() > TRUSTED_ARC + 1e-9:
        notes.append(
            "Part of the map is beyond 60° from the sub-Earth point, where the line of sight is "
            "nearly horizontal and the result is less reliable."
        )
    lowest = float(np.quantile(data.altitude, 0.02))
    if altitude < lowest * 0.999:
        notes.append(
            f"The map at {altitude / 1e3:g} km is below the data's altitude (from {lowest / 1e3:.0f} km). "
            "Continuing downward amplifies noise."
        )
    if max(result.data_count for result in results) < Series(plan.order, 1.0, regional=True).size:
        notes.append("There are fewer data than unknowns, so the damping sets the finer detail.")
    return notes
