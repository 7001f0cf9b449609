"""What else changes when the user picks another quantity, or a model that the quantity does not suit."""

from dataclasses import replace
from typing import Any

from gravityviewer.field.quantities import TERRAIN_QUANTITIES
from gravityviewer.library.terrains import how_to_get_terrain
from gravityviewer.scene.core.view import Camera
from gravityviewer.scene.explore.fields import has_terrain
from gravityviewer.scene.explore.view import ExploreView, FieldView, of_another_field
from gravityviewer.terrain.choices import GEOIDS, WITH_HEIGHT, nga_constant

USUAL_CRUST = dict.fromkeys(("field.crust_km", "field.crust_density", "field.mantle_density", "field.moho_degree"))


def obstacle_to(quantity: str, view: FieldView, model_name: str, body: str) -> str:
    """Why a quantity cannot be mapped, and what to do; empty if it can."""
    if quantity == "gps-geoid" and not (body == "earth" and nga_constant(model_name)):
        return "Only EGM96 and EGM2008 have a GPS geoid. Choose one of them."
    return how_to_get_terrain(body) if quantity in TERRAIN_QUANTITIES and not has_terrain(view, body) else ""


def for_quantity(view: ExploreView, quantity: str) -> dict[str, Any]:
    field, changes = view.field, {"field.quantity": quantity, **of_another_field(view)}
    if quantity in TERRAIN_QUANTITIES:
        changes |= {"field.harmonic": None} | ({} if quantity in WITH_HEIGHT else {"field.height_km": 0.0})
    if (field.needs_terrain or quantity in TERRAIN_QUANTITIES) and (field.min_degree or 0) <= 2:
        changes["field.min_degree"] = None  # the quantities differ in whether degrees 0 and 1 belong to them
    return changes


def kept_possible(view: ExploreView, model_name: str, body: str) -> dict[str, Any]:
    """The changes that replace a quantity which a newly picked model cannot have by the nearest that it can."""
    quantity = view.field.quantity
    nearest = (quantity, "true-geoid", "geoid") if quantity in GEOIDS else (quantity, "disturbance")
    possible = next(name for name in nearest if not obstacle_to(name, view.field, model_name, body))
    return {} if possible == quantity else for_quantity(view, possible)


def out_of_the_place(camera: Camera) -> dict[str, Any]:
    """A place that was framed on one body means nothing on another, so that one is shown whole."""
    if camera.region is None and camera.zoom <= 1:
        return {}
    whole = Camera("auto" if camera.projection == "local" else camera.projection)
    return {"camera": replace(whole, exaggeration=camera.exaggeration, pair=camera.pair)}
