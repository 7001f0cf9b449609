"""Grid files."""

from pathlib import Path
from typing import NamedTuple

from gravityviewer.base.errors import FileError
from gravityviewer.base.progress import checkpoint
from gravityviewer.export.tables import csv_file, number_cells
from gravityviewer.field.grids import Grid, Region, default_step, grid_nodes
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.scene.content import Layer


class GridFile(NamedTuple):
    """A layer's values in the shown unit, with the settings that made them."""

    layer: Layer
    grid: Grid
    settings: dict[str, str]


def layer_grid(layer: Layer, region: Region | None, step: float | None) -> GridFile:
    """Computed afresh in double precision. A layer that is a fixed grid keeps its own nodes."""
    grid = layer.source
    if not isinstance(grid, Grid):
        step = default_step(region, grid.max_degree) if step is None else step
        grid = on_grid(grid, *grid_nodes(region, step))
    latitude, longitude = grid.latitude, grid.longitude
    limits = Region(longitude[0], longitude[-1], latitude[0], latitude[-1])
    step = step if grid is not layer.source else latitude[min(1, len(latitude) - 1)] - latitude[0]
    settings = layer.settings | {"region": str(limits), "step_deg": f"{step:.10g}"}
    return GridFile(layer, Grid(latitude, longitude, grid.values * layer.quantity.display_scale), settings)


def _write_csv(file: GridFile, path: Path) -> None:
    grid, longitudes = file.grid, number_cells(file.grid.longitude)
    with csv_file(path, file.settings) as stream:
        stream.write(f"latitude_deg,longitude_deg,{file.layer.quantity.column}\n")
        for row, latitude in enumerate(number_cells(grid.latitude)):
            checkpoint(row / len(grid.latitude), f"Writing {path.name}")
            cells = zip(longitudes, number_cells(grid.values[row]), strict=True)
            stream.write("".join([f"{latitude},{longitude},{value}\n" for longitude, value in cells]))


WRITERS = {".csv": _write_csv}


def check_grid_path(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise FileError(path, f"a grid is written as {', '.join(WRITERS)}. End the name with one of them.")


def write_grid(file: GridFile, path: Path) -> None:
    check_grid_path(path)
    WRITERS[path.suffix.lower()](file, path)
