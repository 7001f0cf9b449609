"""Checks the choices that make a terrain quantity, and resolves their defaults."""

import re
from dataclasses import replace
from typing import NamedTuple

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import ends_of, make_functional
from gravityviewer.field.model import GravityModel
from gravityviewer.field.potential import Potential
from gravityviewer.field.quantities import TERRAIN_QUANTITIES
from gravityviewer.terrain.crust import USUAL, Crust
from gravityviewer.terrain.field import TerrainField
from gravityviewer.terrain.interior import Interior
from gravityviewer.terrain.shape import Terrain

GEOIDS = ("true-geoid", "gps-geoid")
WITH_DENSITY = ("true-geoid", "simple-bouguer", "bouguer", "isostatic", "crust-thickness")
WITH_MOHO = ("isostatic", "crust-thickness")
WITH_HEIGHT = ("bouguer", "isostatic")
WITH_FLATTENING = ("terrain", "simple-bouguer", "bouguer", "isostatic")  # which can be hidden
ON_THE_GROUND = (*GEOIDS, "surface-gravity")  # which take the terrain as far as it goes, and any reference
_COSTLY = {"bouguer": ("terrain",), "isostatic": ("terrain", "roots"), "crust-thickness": ("crust",)}
_NGA_CONSTANTS = {"egm96": -0.53, "egm2008": -0.41}  # m


class Degrees(NamedTuple):
    low: int  # the usual band
    high: int
    top: int  # the most that there can be


def degrees_of(quantity: str, body: str, model_degree: int, terrain_degree: int) -> Degrees:
    earth = body == "earth"
    top = min(model_degree, terrain_degree)
    if quantity in ON_THE_GROUND:
        top = model_degree
    elif quantity == "terrain" or (earth and quantity == "crust-thickness"):
        top = terrain_degree
    limited = quantity in _COSTLY or not (earth or quantity == "terrain")
    low = 2 if quantity in ON_THE_GROUND or (earth and quantity == "simple-bouguer") else int(not earth)
    return Degrees(min(low, top), min(top, USUAL[body].degree if body in USUAL else 60) if limited else top, top)


def nga_constant(name: str) -> float | None:
    """What NGA adds to the geoid of a model of this name; None for any but its two."""
    return _NGA_CONSTANTS.get(re.sub(r"[\W_]+|to\d+|tide.?free", "", name.lower()))


def make_terrain_field(
    model: GravityModel,
    quantity: str,
    terrain: Terrain,
    crust: Crust,
    *,
    degrees: tuple[int | None, int | None] | None = None,
    reference: str | None = None,
    minus: GravityModel | None = None,
    height: float = 0.0,
    smoothing: float = 0.0,
    taper: bool = False,
    hide_flattening: bool = False,
    preview: bool = False,
) -> TerrainField:
    """Lengths are in metres."""
    chosen, terrain, models = TERRAIN_QUANTITIES[quantity], terrain.suited_to(model), [x for x in (model, minus) if x]
    crust = USUAL["earth"] if quantity == "gps-geoid" else crust
    crust.check(terrain.sphere, has_moho=quantity in WITH_MOHO)
    _check(quantity, models, height)
    usual = degrees_of(quantity, model.body, min(x.max_degree for x in models), terrain.max_degree)
    low, high = ends_of(degrees)
    high = min(max(usual.high, low or 0), usual.top) if high is None else high
    low = min(usual.low, high) if low is None else max(low, min(2, high)) if quantity == "gps-geoid" else low
    if low != int(low) or high != int(high) or not 0 <= low <= high <= usual.top:
        raise GravityViewerError(
            f"The degrees {low}:{high} must be whole numbers from 0 to {usual.top}, which is as far as this "
            f"quantity goes with {model.name} (degree {model.max_degree}) and {terrain.name} ({terrain.max_degree})."
        )
    low, high = int(low), int(high)
    named = _reference(quantity, model.body, reference)
    base = make_functional(
        model, degrees=(0, min(high, model.max_degree)), reference=named, height=height, smoothing=smoothing
    )
    own = base.potential.reference
    if reference and named != reference and not own.note:
        own = replace(own, note=f"{chosen.label} has its own reference, so {reference!r} is not used.")

    def of(model: GravityModel, potential: Potential) -> TerrainField:
        interior = Interior(model, terrain, crust, min(high, terrain.max_degree))
        return TerrainField(
            *(potential, chosen, low, high, height, smoothing, taper),
            interior=interior.hurried(_COSTLY[quantity]) if preview and quantity in _COSTLY else interior,
            constant=(nga_constant(model.name) or 0.0) * (quantity == "gps-geoid"),
            hide_flattening=hide_flattening and quantity in WITH_FLATTENING and model.body != "earth",
        )

    first = of(model, Potential(model, own))
    if minus is None:
        return first
    second = of(minus, make_functional(minus, degrees=(0, 0), reference=named).potential)
    return replace(first, potential=Potential(model, own, minus), pair=(first, second))


def _reference(quantity: str, body: str, wanted: str | None) -> str | None:
    """Earth's terrain has the latitudes of an ellipsoid; another body's is set against its gravity on a sphere."""
    if quantity == "gps-geoid":
        return "wgs84"
    if body == "earth":
        return None if (wanted or "").strip().lower() in ("sphere", "vinti") else wanted
    return wanted if quantity in ON_THE_GROUND else "sphere"


def _check(quantity: str, models: list[GravityModel], height: float) -> None:
    label = TERRAIN_QUANTITIES[quantity].label
    for model in models:
        if quantity == "gps-geoid" and (nga_constant(model.name) is None or model.body != "earth"):
            raise GravityViewerError(
                f"Only EGM96 and EGM2008 have a GPS geoid, and {model.name} is neither. Choose one, or the true geoid."
            )
        if model.is_difference and quantity != "terrain":
            raise GravityViewerError(
                f"{label} needs a whole field, and {model.name} holds differences. Choose another model."
            )
    if height and quantity not in WITH_HEIGHT:
        raise GravityViewerError(f"{label} does not depend on a height. Set the height to 0.")
