"""Chooses a grid's reader by the file's content."""

from gravityviewer.formats.grids import binary, text
from gravityviewer.formats.grids.gridded import Gridded
from gravityviewer.formats.source import Source, one_line

_PLAIN = {
    binary.is_gtx: binary.read_gtx,
    text.is_gdf: text.read_gdf,
    text.is_isg: text.read_isg,
    text.is_own_csv: text.read_own_csv,
}
_SEVERAL = {
    binary.is_geotiff: binary.read_geotiff,
    binary.is_netcdf_grid: binary.read_netcdf,
}  # may hold more than one grid


def is_grid(source: Source) -> bool:
    return any(detect(source) for detect in (*_SEVERAL, *_PLAIN))


def read_grid(source: Source, variable: str | None = None) -> Gridded:
    found = next((read(source, variable) for detect, read in _SEVERAL.items() if detect(source)), None)
    found = found or next((read(source) for detect, read in _PLAIN.items() if detect(source)), None)
    if found is None:
        raise source.error("this is not a grid in a known format (gdf, isg, gtx, GeoTIFF or netCDF). Open one.")
    found.name = f"{one_line(found.name)} grid" if one_line(found.name) else source.path.name
    return found
