"""The margin of sea into which a coast's signal is smeared."""

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.sphere import unit_vectors
from gravityviewer.water.masks import STEP, Mask
from gravityviewer.water.series import RADIUS

MARGIN = 300e3  # m


def margin_of(own: Array, land: Array) -> Mask:
    """The sea cells within the margin whose nearest land is among the cells of ``own``."""
    from scipy.spatial import KDTree

    def vectors(cells: tuple[Array, ...]) -> Array:
        return unit_vectors((cells[0] + 0.5) * STEP - 90, (cells[1] + 0.5) * STEP)

    reach, margin = MARGIN / RADIUS, np.zeros_like(own)
    coast = land & ~np.logical_and.reduce([np.roll(land, shift, axis) for shift in (-1, 1) for axis in (0, 1)])
    if (rows := np.flatnonzero((own & coast).any(axis=1))).size:
        spare = int(np.degrees(reach) / STEP) + 2
        near = np.abs(np.arange(len(own))[:, None] - rows).min(axis=1)[:, None]
        sea, shore = np.nonzero(~land & ~own & (near <= spare)), np.nonzero(coast & (near <= 2 * spare))
        nearest = KDTree(vectors(shore), balanced_tree=False).query(vectors(sea), distance_upper_bound=reach)[1]
        margin[sea] = np.append(own[shore], False)[nearest]
    return Mask.of_cells(margin)
