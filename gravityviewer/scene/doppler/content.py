"""The content of the Doppler gravity tab: raw, converted, true and error maps, and the globe that places them."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.paths import SAMPLE_DATA
from gravityviewer.doppler.convert import Conversion, convert
from gravityviewer.doppler.geometry import TRUSTED_ARC, SightData
from gravityviewer.doppler.point_mass import DOWN, places, point_mass, pull
from gravityviewer.doppler.simulation import simulate_orbits
from gravityviewer.field.functional import Functional, make_functional
from gravityviewer.field.grids import Grid, Region, row_areas
from gravityviewer.field.model import GravityModel
from gravityviewer.field.quantities import MGAL, QUANTITIES, Quantity
from gravityviewer.field.sphere import dot, local_axes, small_circle, unit_vectors
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.formats.tables.sight import read_sight_data
from gravityviewer.scene.core.content import Content, Fact, GeoLine, GeoMark, Layer, layer_of
from gravityviewer.scene.core.describe import model_info, number, place_text
from gravityviewer.scene.core.view import TableRef
from gravityviewer.scene.doppler.view import MOON, DopplerInput, DopplerView
from gravityviewer.scene.maps.viewport import region_outline

SAMPLE = TableRef(str(SAMPLE_DATA / "serenitatis_los_simulated.csv"))
_SAMPLE_DEGREE = 300
_PEAK = 100 / MGAL  # the point mass's vertical pull


def _quantity(name: str, label: str, formula: str) -> Quantity:
    return replace(QUANTITIES["disturbance"], name=name, label=label, formula=formula, icgem_name="")


VERTICAL = _quantity("vertical", "Vertical gravity", "−∂V/∂z")
_SIGHT = _quantity("los", "Line-of-sight gravity", "a · ∇V")
_ERROR = _quantity("error", "Converted less true", "−∂V/∂z")
_made = Cache(megabytes=96, entries=8)


def doppler_content(view: DopplerView, _preview: bool) -> Content:
    wanted = view.input
    ref = MOON if wanted.source == "sample" else wanted.model
    model = ref.load()
    make = _point_content if wanted.source == "point" else _converted_content
    content = _made.get((wanted, model.serial, wanted.file and wanted.file.key), lambda: make(wanted, model))
    return replace(content, models=(model_info(ref),), statistics=False)


def _field(model: GravityModel, top: int, height: float = 0.0) -> Functional:
    """Degree 2 is mostly the body's figure, which Doppler residuals do not hold."""
    top = min(top, model.max_degree)
    return make_functional(model, "disturbance", degrees=(min(3, top), top), height=height).on_sphere()


def _locator(model: GravityModel, sub_earth: tuple[float, float], chosen: GeoLine | GeoMark) -> Layer:
    limit = GeoLine("limit", *small_circle(sub_earth, TRUSTED_ARC))
    lines, marks = ((limit, chosen), ()) if isinstance(chosen, GeoLine) else ((limit,), (chosen,))
    return replace(layer_of(_field(model, 60), lines, marks), outlined=model.body == "earth")


def convert_as(wanted: DopplerInput, data: SightData, radius: float, origin: str) -> Conversion:
    altitude = None if wanted.altitude_km is None else wanted.altitude_km * 1e3
    try:
        return convert(
            data,
            radius=radius,
            altitude=altitude,
            region=wanted.region,
            step=wanted.step,
            settings=wanted.fit,
            trusted_only=wanted.trusted_only,
        )
    except GravityViewerError as error:
        raise GravityViewerError(f"{origin}: {error}") from None


def converted_layer(wanted: DopplerInput, result: Conversion, body: str, radius: float, origin: str) -> Layer:
    settings = {
        "source": origin,
        "body": body,
        "radius": repr(radius),
        "quantity": VERTICAL.name,
        "unit": VERTICAL.unit,
        "latitude": "geocentric",
        "altitude_km": f"{result.altitude / 1e3:.6g}",
        "fit": f"{wanted.fit.method}, order {result.plan.order}, wavelength {result.plan.wavelength:.4g}°",
        "windows": str(result.window_count),
        "data": str(result.count),
        "misfit_mgal": f"{result.misfit * MGAL:.3g}",
        "resolution_km": f"{result.resolution / 1e3:.3g}",
        "notes": " ".join(result.notes),
    }
    title = f"Converted to vertical, {result.altitude / 1e3:.4g} km up"
    lines = (GeoLine("limit", *small_circle(result.sub_earth, TRUSTED_ARC, 721)),)
    return Layer(
        result.vertical, VERTICAL, body, radius, title, {k: v for k, v in settings.items() if v}, lines, about_zero=True
    )


def _gather(wanted: DopplerInput, model: GravityModel) -> tuple[SightData, list[str], str]:
    if wanted.source == "orbits":
        field, region = _field(model, wanted.max_degree), wanted.region or Region(-90, 90, -90, 90)
        within = TRUSTED_ARC if wanted.trusted_only else 90.0
        key = (field.key, region, wanted.orbits, within)
        data = _made.get(key, lambda: simulate_orbits(field, region, wanted.orbits, within=within))
        orbits = " ".join(f"{name}={value:g}" for name, value in vars(wanted.orbits).items())
        return (
            data,
            [],
            f"Simulated orbits over {model.name}, degrees {field.min_degree} to {field.max_degree} ({orbits})",
        )
    table = SAMPLE if wanted.source == "sample" else wanted.file
    if table is None:
        raise GravityViewerError("No file of line-of-sight data is chosen. Open one.")
    data, notes = _made.get(table.key, lambda: read_sight_data(Path(table.source), table.columns))
    return data, notes, "The simulated Serenitatis sample" if table is SAMPLE else Path(table.source).name


def _converted_content(wanted: DopplerInput, model: GravityModel) -> Content:
    data, notes, origin = _gather(wanted, model)
    result = convert_as(wanted, data, model.radius, origin)
    grid, known = result.vertical, wanted.source != "file"
    if min(grid.values.shape) < 2:
        raise GravityViewerError("The step is larger than the region, so there is no map. Use a smaller step.")
    converted = converted_layer(wanted, result, model.body, model.radius, origin)
    layers = [
        _beside(converted, result.raw, _SIGHT, "Line of sight, " + ("simulated" if known else "as measured")),
        converted,
    ]
    facts: list[Fact] = [
        ("Fit", ""),
        ("Data", f"{result.count:,} in {result.window_count} window{'s' * (result.window_count > 1)}"),
        ("Series", f"order {result.plan.order}, L = {result.plan.wavelength:.3g}°"),
        ("Misfit", f"{number(result.misfit * MGAL, 3)} mGal"),
        ("Resolution", f"{number(result.resolution / 1e3, 2)} km"),
    ]
    if known:
        field = _field(model, _SAMPLE_DEGREE if wanted.source == "sample" else wanted.max_degree, result.altitude)
        true = on_grid(field, grid.latitude, grid.longitude).values + 0 * grid.values
        more_layers, more_facts = _against_truth(converted, grid, true, result.raw.values)
        layers, facts = layers + more_layers, facts + more_facts
    locator = _locator(model, result.sub_earth, GeoLine("chosen", *region_outline(result.region)))
    return Content(
        tuple(layers), (), tuple(facts), (*notes, *result.notes), region=result.region, locator=locator, main=1
    )


def _beside(layer: Layer, grid: Grid, quantity: Quantity, title: str) -> Layer:
    return replace(
        layer,
        source=grid,
        quantity=quantity,
        title=title,
        settings=layer.settings | {"quantity": quantity.name, "map": title},
    )


def _against_truth(converted: Layer, grid: Grid, true: Array, raw: Array) -> tuple[list[Layer], list[Fact]]:
    used = np.isfinite(grid.values)
    area = np.broadcast_to(row_areas(grid.latitude)[:, None], used.shape)[used]
    rows = np.array([grid.values[used], true[used], raw[used]])
    means = np.average(rows, axis=1, weights=area)
    ours, truth, sight = rows - means[:, None]

    def rms(values: Array) -> float:
        return float(np.sqrt(np.average(values**2, weights=area)))

    error = replace(grid, values=grid.values - true - (means[0] - means[1]))
    layers = [
        _beside(converted, replace(grid, values=true), VERTICAL, "True vertical"),
        _beside(converted, error, _ERROR, "Error, mean removed"),
    ]
    return layers, [
        ("Against the truth, means removed", ""),
        ("Converted", f"{number(rms(ours - truth) * MGAL, 2)} mGal rms"),
        ("Line of sight", f"{number(rms(sight - truth) * MGAL, 2)} mGal rms"),
        ("Correlation", f"{np.average(ours * truth, weights=area) / (rms(ours) * rms(truth) or np.nan):.4f}"),
        ("Mean error", f"{number((means[0] - means[1]) * MGAL, 2)} mGal"),
    ]


def _point_content(wanted: DopplerInput, model: GravityModel) -> Content:
    """The paper's flat patch, laid on the body around the mass."""
    (latitude, longitude), fit = wanted.mass, wanted.fit
    fit.check()
    height = (wanted.altitude_km or 45.0) * 1e3 / model.radius  # in radians
    if not (0 < height < 0.06 and abs(latitude) <= 75 and abs(longitude) < 90):
        raise GravityViewerError(
            f"The mass must be on the near side within 75° of the equator, and the altitude under "
            f"{0.06 * model.radius / 1e3:.0f} km, for a flat patch to serve. Move it, or lower the altitude."
        )
    wavelength = fit.wavelength_deg and float(np.radians(fit.wavelength_deg) / height)
    found = point_mass(latitude, longitude, plain=fit.method == "plain", order=fit.order, wavelength=wavelength)
    half, axis = float(np.degrees(0.92 * found.half_width * height)), np.linspace(-1, 1, 61)
    wide = half / float(np.cos(np.radians(latitude)))
    region = Region(longitude - wide, longitude + wide, max(latitude - half, -90), min(latitude + half, 90))
    latitudes, longitudes = np.linspace(region.south, region.north, len(axis)), longitude + wide * axis
    nodes, (east, north, _) = unit_vectors(latitudes[:, None], longitudes), local_axes(latitude, longitude)
    place = places(dot(nodes, east) / height, dot(nodes, north) / height)
    ours, raw, true = (
        Grid(latitudes, longitudes, _PEAK * values.reshape(len(axis), -1))
        for values in (found.vertical(place), pull(place, found.sight), pull(place, DOWN))
    )
    series, mark = found.fit.series, GeoMark("point", latitude, longitude)
    settings = {
        "source": f"A simulated point mass at {place_text(latitude, longitude, 1)}",
        "body": model.body,
        "quantity": VERTICAL.name,
        "unit": VERTICAL.unit,
        "latitude": "geocentric",
        "altitude_km": f"{height * model.radius / 1e3:.6g}",
        "fit": f"{fit.method}, order {series.order}, wavelength {series.wavelength:.3g} altitudes",
    }
    converted = Layer(
        ours,
        VERTICAL,
        model.body,
        model.radius,
        "Converted to vertical",
        settings,
        marks=(mark,),
        outlined=False,
        about_zero=True,
    )
    error = replace(ours, values=ours.values - true.values)
    peak, miss = found.converted_peak()
    facts = (
        ("Line of sight", ""),
        ("Deflection δ", f"{found.deflection:.1f}°"),
        ("Azimuth α", f"{found.azimuth:.1f}°"),
        ("Peak, where the true one is 1", ""),
        ("Line of sight", f"{found.raw_peak:.2f}"),
        ("Converted", f"{peak:.3f}"),
        ("Off the mass by", f"{miss:.2f} altitudes"),
        ("Series", f"order {series.order}, L = {series.wavelength:.3g} h"),
    )
    notes = ("The mass is beyond 60° from the sub-Earth point, where the paper does not trust the method.",)
    layers = (
        _beside(converted, raw, _SIGHT, "Line of sight, simulated"),
        converted,
        _beside(converted, true, VERTICAL, "True vertical"),
        _beside(converted, error, _ERROR, "Error"),
    )
    locator = _locator(model, (0.0, 0.0), mark)
    return Content(
        layers, (), facts, notes * (found.deflection > TRUSTED_ARC + 0.05), region=region, locator=locator, main=1
    )
