"""A layer's values, ready for any grid writer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from gravityviewer.field.grids import Grid, Region, default_step, grid_nodes
from gravityviewer.field.references import Surface
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.scene.core.content import Layer

if TYPE_CHECKING:
    from pyproj import CRS

# The IAU's spheres, with geocentric latitude and east longitude. Only their radii differ from the models'.
_IAU_SPHERES = {
    "moon": 30100,
    "mars": 49900,
    "venus": 29900,
    "mercury": 19900,
    "titan": 60600,
    "ceres": 200000100,
    "vesta": 200000400,
}


@dataclass(frozen=True, eq=False)
class GridFile:
    """The grid is in the shown unit."""

    layer: Layer
    grid: Grid
    step: float
    settings: dict[str, str]
    interval: float | None = None  # of contours; None is automatic

    @property
    def surface(self) -> Surface:
        source = self.layer.source
        return Surface(self.layer.radius, 0.0, 0.0) if isinstance(source, Grid) else source.surface

    def coordinate_system(self) -> "CRS":
        from pyproj.crs import CRS, GeographicCRS
        from pyproj.crs.datum import CustomDatum, CustomEllipsoid

        surface, body = self.surface, self.layer.body
        if surface.flattening and self.settings.get("reference") == "WGS 84":
            return CRS.from_epsg(4326)
        if not surface.flattening and body in _IAU_SPHERES:
            return CRS.from_authority("IAU_2015", _IAU_SPHERES[body])
        name = f"{body.title()} {'ellipsoid' if surface.flattening else 'sphere'}"
        minor = surface.semimajor_axis * (1 - surface.flattening)
        shape = CustomEllipsoid(name, semi_major_axis=surface.semimajor_axis, semi_minor_axis=minor)
        return GeographicCRS(name, CustomDatum(name, shape))


def layer_grid(layer: Layer, region: Region | None, step: float | None, interval: float | None = None) -> GridFile:
    """Computed afresh in double precision. A layer that is a fixed grid keeps its own nodes."""
    grid = layer.source
    if isinstance(grid, Grid):
        axis = max(grid.latitude, grid.longitude, key=len)
        step = float(axis[1] - axis[0]) if len(axis) > 1 else 1.0
    else:
        step = default_step(region, grid.max_degree) if step is None else step
        grid = on_grid(grid, *grid_nodes(region, step))
    latitude, longitude = grid.latitude, grid.longitude
    limits = Region(longitude[0], longitude[-1], latitude[0], latitude[-1])
    settings = layer.settings | {"region": str(limits), "step_deg": f"{step:.10g}"}
    return GridFile(
        layer, Grid(latitude, longitude, grid.values * layer.quantity.display_scale), step, settings, interval
    )
