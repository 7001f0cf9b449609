"""The command that converts line-of-sight gravity to a vertical map."""

from pathlib import Path
from typing import Any

import click

from gravityviewer.cli import options
from gravityviewer.doppler.windows import FitSettings
from gravityviewer.export.grid_file import layer_grid
from gravityviewer.export.grids import check_grid_path, write_grid
from gravityviewer.field.bodies import get_body
from gravityviewer.formats.tables.sight import read_sight_data
from gravityviewer.scene.doppler.content import convert_as, converted_layer
from gravityviewer.scene.doppler.view import DopplerInput


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@options.output(".csv, .nc, .tif, .gdf or (contours) .geojson file")
@click.option("--body", required=True, help="The body under the data.")
@click.option("--altitude-km", type=float, help="The map's altitude. Default: the data's median.")
@options.region
@options.step
@click.option("--fit", "method", type=click.Choice(["regularised", "plain"]), help="Default: regularised.")
@click.option("--order", type=int, help="Of the Fourier series. Default: to suit the data.")
@click.option("--wavelength-deg", type=float, help="Of the series; it also sets the size of the moving window.")
@click.option(
    "--within-60", "trusted_only", is_flag=True, help="Leave cells beyond 60° from the sub-Earth point empty."
)
@options.columns
def los(file: Path, output: Path, body: str, **given: Any) -> None:
    """Convert line-of-sight accelerations to vertical gravity at one altitude.

    Rows hold latitude_deg, longitude_deg, altitude_km, los_mgal and, optionally, sub_earth_latitude_deg and
    sub_earth_longitude_deg.
    """
    check_grid_path(output)
    place, fit = get_body(body), FitSettings(**options.given(given, "method", "order", "wavelength_deg"))
    wanted = DopplerInput(fit=fit, **{name: given[name] for name in ("altitude_km", "region", "step", "trusted_only")})
    data, notes = read_sight_data(file, given["columns"])
    layer = converted_layer(
        wanted, result := convert_as(wanted, data, place.radius, str(file)), place.name, place.radius, file.name
    )
    write_grid(layer_grid(layer, None, None), output)
    options.tell(
        [
            *notes,
            *result.notes,
            "Misfit {misfit_mgal} mGal rms; resolution {resolution_km} km.".format(**layer.settings),
        ]
    )
