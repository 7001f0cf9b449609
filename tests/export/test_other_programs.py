"""Exported grids, as GMT and GDAL's own commands read them."""

import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest

import gravityviewer as gv
from tests.conftest import needs_gis

pytestmark = needs_gis


def output(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("region", "step"), [("0.5/9.5/40.5/49.5", 1), ("0.25/9.75/-4.75/4.75", 0.5), ("170/190/0/9", 1)]
)
def test_gmt_reads_a_netcdfs_nodes_and_range(run, region, step):
    run("grid", "gem8", "--region", region, "--step", step, "-o", "a.nc")
    limits = tuple(map(float, region.split("/")))
    grid = gv.grid(gv.load_model("gem8"), region=limits, step=step)
    facts = list(map(float, output("gmt", "grdinfo", "-C", "a.nc").split()[1:]))
    assert facts[:8] == pytest.approx([*limits, grid.values.min(), grid.values.max(), step, step], abs=1e-6)
    assert facts[10] == 0  # gridline registration


@pytest.mark.parametrize(
    ("model", "reference", "system", "ratio"),
    [
        ("gmm3", "mars", "IAU_2015:49900", (1 - 1 / 191.18) ** -2),
        ("gmm3", "sphere", "IAU_2015:49900", 1),
        ("gem8", "sphere", "EPSG:4326", (1 - 1 / 298.257223563) ** 2),
    ],
)
def test_gdal_finds_a_place_in_a_geotiff(run, model, reference, system, ratio):
    """On an ellipsoid, the tangents of the geodetic and geocentric latitudes are in a fixed ratio."""
    run("grid", model, "--reference", reference, "--region", "-112/-108/38/42", "--step", "0.1", "-o", "a.tif")
    found = float(output("gdallocationinfo", "-valonly", "-l_srs", system, "a.tif", -110, 40))
    latitude = np.degrees(np.arctan(np.tan(np.radians(40)) * ratio))
    expected = gv.points(gv.load_model(model), latitude=latitude, longitude=-110, reference=reference)
    assert found == pytest.approx(expected, abs=1e-4)


def test_a_netcdf_keeps_the_latitudes_of_points_and_says_so(run):
    assert "up to 0.30°" in run("grid", "gmm3", "--step", "30", "-o", "a.nc").stderr
    assert "up to" not in run("grid", "gmm3", "--step", "30", "--coordinates", "standard", "-o", "a.nc").stderr


@pytest.mark.parametrize(
    ("arguments", "name"),
    [("grgm1200a --degrees 2:9", "Moon"), ("gmm3", "Mars"), ("gem8", "WGS 84"), ("gem8 --body pluto", "Pluto")],
)
def test_gdal_knows_which_body_a_geojson_is_on(run, tmp_path, arguments, name):
    run("grid", *arguments.split(), "--region", "100/140/10/30", "--step", "2", "-o", "a.geojson")
    report = output("ogrinfo", "-so", "-al", "a.geojson")
    assert re.search(rf'CRS\["{name}', report)
    west, south = map(float, re.search(r"Extent: \((\S+), (\S+)\)", report).groups())
    assert west >= 100 > 30 > south
    assert ("crs" in json.loads((tmp_path / "a.geojson").read_text())) == (name != "WGS 84")


def test_figure_works_under_jupyters_backend(tmp_path):
    command = [sys.executable, "-m", "gravityviewer", "figure", "gem8", "--dpi", "30", "-o", tmp_path / "f.png"]
    for backend in ("module://matplotlib_inline.backend_inline", "inline"):
        subprocess.run(command, env=os.environ | {"MPLBACKEND": backend}, check=True)
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
