"""The public functions that evaluate a model."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import make_functional
from gravityviewer.field.grids import Grid, default_step, grid_nodes, make_region
from gravityviewer.field.model import GravityModel
from gravityviewer.field.synthesis.values import at_points, on_grid


def grid(
    model: GravityModel,
    quantity: str = "geoid",
    *,
    step: float | None = None,
    region: tuple[float, float, float, float] | None = None,
    **options: Any,
) -> Grid:
    """A quantity on a grid, in SI units.

    ``step`` is in degrees, and ``region`` is (west, east, south, north); the default is the whole body.
    The options are ``degrees=(min, max)``, ``reference``, ``minus``, ``spheroid_with``, ``taper``, and,
    in metres, ``height``, ``smoothing``, ``layer_radius`` and ``crust_thickness``.
    """
    functional = make_functional(model, quantity, **options)
    limits = None if region is None else make_region(*region)
    step = default_step(limits, functional.max_degree) if step is None else step
    return on_grid(functional, *grid_nodes(limits, step))


def points(
    model: GravityModel,
    quantity: str = "geoid",
    *,
    latitude: ArrayLike,
    longitude: ArrayLike,
    height: ArrayLike = 0.0,
    **options: Any,
) -> Array:
    """A quantity at points, in SI units. The coordinates broadcast; the options are those of ``grid``."""
    lat, lon, heights = np.broadcast_arrays(*(np.asarray(x, float) for x in (latitude, longitude, height)))
    if not ((np.abs(lat) <= 90).all() and np.isfinite(lon).all()):
        raise GravityViewerError("Latitudes must lie from −90 to 90 degrees, and longitudes must be finite.")
    first = float(heights.flat[0]) if heights.size else 0.0
    functional = make_functional(model, quantity, height=first, **options)
    return at_points(functional, lat.ravel(), lon.ravel(), heights.ravel()).reshape(lat.shape)
