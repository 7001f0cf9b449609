"""The commands that write a field's values and its spectrum."""

from pathlib import Path
from typing import Any, get_args

import click

from gravityviewer.cli import options
from gravityviewer.export.grid_file import Coordinates, layer_grid
from gravityviewer.export.grids import check_grid_path, usual_coordinates, write_grid
from gravityviewer.export.points import write_points
from gravityviewer.export.tables import write_table
from gravityviewer.field.functional import Functional
from gravityviewer.formats.tables.reader import Assignment
from gravityviewer.scene.core.content import layer_of
from gravityviewer.scene.core.describe import notes_of
from gravityviewer.scene.core.view import ModelRef
from gravityviewer.scene.explore.fields import functional_of
from gravityviewer.scene.explore.spectrum import spectrum_table
from gravityviewer.scene.explore.view import FieldView


def _functional(model: str, given: dict[str, Any]) -> Functional:
    return functional_of(options.field_view(FieldView(ModelRef(model)), given), clamp=False)


def tell_notes(functional: Functional) -> None:
    second = functional.potential.minus
    options.tell([*functional.model.described(), *(second.described() if second else ()), *notes_of(functional)])


@click.command()
@click.argument("model")
@click.argument("table", metavar="POINTS.csv", type=click.Path(path_type=Path))
@options.output("CSV file")
@options.field
@options.columns
def points(model: str, table: Path, output: Path, columns: tuple[Assignment, ...], **given: Any) -> None:
    """Add a quantity to rows of latitude_deg, longitude_deg and, optionally, height_m."""
    options.require_csv(output)
    functional = _functional(model, given)
    options.tell(write_points(functional, table, columns, output))
    tell_notes(functional)


@click.command()
@click.argument("model")
@options.output(".csv, .nc, .tif, .gdf or (contours) .geojson file")
@options.field
@options.region
@options.place
@options.step
@options.contours
@click.option(
    "--coordinates",
    type=click.Choice(get_args(Coordinates)),
    help="Latitudes on the reference surface, as in points; or "
    "standard ones, which are WGS 84's on Earth and planetocentric elsewhere. Default: standard for .tif and .geojson.",
)
def grid(model: str, output: Path, step: float | None, **given: Any) -> None:
    """Write a quantity on a latitude-longitude grid."""
    check_grid_path(output)
    functional = _functional(model, given)
    layer = layer_of(functional)
    region = options.chosen_region(given, lambda: layer)
    interval, coordinates = options.interval(given["contours"]), given["coordinates"] or usual_coordinates(output)
    options.tell(write_grid(layer_grid(layer, region, step, interval, coordinates), output))
    tell_notes(functional)


@click.command()
@click.argument("model")
@options.output("CSV file")
@options.field
def spectrum(model: str, output: Path, **given: Any) -> None:
    """Write the degree spectrum, after the reference field is subtracted."""
    options.require_csv(output)
    functional = _functional(model, given)
    write_table(spectrum_table(functional), output)
    tell_notes(functional)
