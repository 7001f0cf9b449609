"""The moving window: overlapping local fits, levelled and blended into one map."""

from typing import Any, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.base.threads import in_parallel, single_blas_thread
from gravityviewer.doppler import windows
from gravityviewer.doppler.series import Series
from gravityviewer.doppler.windows import Plan, Sightings, WindowResult

FEWEST = 12  # data in a window


class Mosaic(NamedTuple):
    """By node, and then by datum as in a RobustFit. A datum's figures are those of the window that it is deepest in."""

    values: Array
    variance: Array
    residual: Array  # NaN for a datum in no window
    trend: Array
    missed: Array
    rejected: Array
    rogue: Array
    window_count: int
    resolution: float  # m
    most_data: int  # in any window


class _Patch(NamedTuple):
    nodes: Array
    weights: Array
    rows: Array
    depth: Array  # of each datum within the window
    result: WindowResult


def chord(degrees: float) -> float:
    return float(2 * np.sin(np.radians(min(degrees, 180)) / 2))


def make_mosaic(plan: Plan, seen: Sightings, tree: Any, nodes: Array, altitude: float, plain: bool) -> Mosaic:
    """``tree`` holds the data's positions, and ``nodes`` are unit vectors."""
    with single_blas_thread():  # also for one window, which more threads make far slower on a busy machine
        patches = _fit_windows(plan, seen, tree, nodes, altitude, plain)
    by_datum, depth = np.full((5, len(seen.data)), np.nan), np.full(len(seen.data), -np.inf)
    for patch in patches:
        deeper = patch.depth > depth[patch.rows]
        depth[patch.rows[deeper]] = patch.depth[deeper]
        by_datum[:, patch.rows[deeper]] = patch.result.by_datum[:, deeper]
    residual, trend, missed, used, rogue = by_datum
    counts = [len(patch.rows) for patch in patches]
    resolution = float(np.average([patch.result.resolution for patch in patches], weights=counts))
    values, variance = _blended(patches, len(nodes))
    return Mosaic(
        values, variance, residual, trend, missed, used == 0, rogue == 1, len(patches), resolution, max(counts)
    )


def _fit_windows(plan: Plan, seen: Sightings, tree: Any, nodes: Array, altitude: float, plain: bool) -> list[_Patch]:
    from scipy.spatial import KDTree

    if plan.single:
        checkpoint(None, "Fitting the series")
        weights, count = np.ones(len(nodes)), len(seen.data)
        result = windows.fit_window(plan.centres[0], plan, seen, nodes, weights, altitude, plain)
        return [_Patch(np.arange(len(nodes)), weights, np.arange(count), np.ones(count), result)]
    centres, node_tree = windows.centre_vectors(plan), KDTree(nodes)
    data_reach, blend_reach = (chord(plan.width * share) for share in (windows.DATA_REACH, windows.BLEND_REACH))
    serving = np.flatnonzero(node_tree.query(centres, distance_upper_bound=0.85 * blend_reach)[0] < np.inf)
    counts = tree.query_ball_point(centres[serving], data_reach, return_length=True)
    needed = Series(plan.order, 1.0).size if plain else FEWEST
    if not (counts >= needed).any():
        raise GravityViewerError(
            f"Every window has fewer data (at most {counts.max(initial=0)}) than the {needed} unknowns or data that "
            "it needs. Lower the order, lengthen the wavelength, or use the regularised fit."
        )

    def fit(index: int) -> _Patch:
        rows = np.array(tree.query_ball_point(centres[index], data_reach), int)
        served = np.array(node_tree.query_ball_point(centres[index], blend_reach), int)
        weights = np.cos(np.pi / 2 * np.linalg.norm(nodes[served] - centres[index], axis=1) / blend_reach) ** 2 + 1e-9
        result = windows.fit_window(plan.centres[index], plan, seen.rows(rows), nodes[served], weights, altitude, plain)
        return _Patch(served, weights, rows, tree.data[rows] @ centres[index], result)

    return list(in_parallel(fit, serving[counts >= needed].tolist(), "Fitting windows"))


def _blended(patches: list[_Patch], count: int) -> tuple[Array, Array]:
    """Values and variances. A window cannot fix its own mean, so each gets the offset that best matches the others."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    parts = ((patch.nodes, patch.weights, patch.result.values, patch.result.variance) for patch in patches)
    node, weight, value, variance = (np.concatenate(column) for column in zip(*parts, strict=True))
    window = np.repeat(np.arange(len(patches)), [len(patch.nodes) for patch in patches])
    total = np.bincount(node, weight, count)
    share = weight / total[node]
    mean = np.bincount(node, share * value, count)
    weights, shares = (sparse.csr_array((x, (node, window)), (count, len(patches))) for x in (weight, share))
    # The slight pull towards zero keeps small errors in the overlaps from adding up across the map.
    normal = sparse.diags_array(1.002 * np.bincount(window, weight)) - weights.T @ shares
    offsets = np.atleast_1d(spsolve(normal.tocsc(), np.bincount(window, weight * (mean[node] - value))))
    values = np.where(total > 0, mean + shares @ offsets, np.nan)
    # Overlapping windows share their data, so blending does not lessen the error. Their disagreement about the level
    # shows how unsure the longest waves are; a mean of two such levels has half that variance.
    level = np.average((offsets - offsets.mean())[window] ** 2, weights=weight)
    return values, np.where(total > 0, np.bincount(node, share * variance, count) + level / 2, np.nan)
