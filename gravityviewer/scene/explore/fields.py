"""Resolves a view's field settings to a functional."""

from gravityviewer.field.functional import DEFAULT_CRUST, Functional, make_functional
from gravityviewer.library.terrains import bundled_terrain, load_terrain
from gravityviewer.scene.explore.view import FieldView
from gravityviewer.terrain.choices import degrees_of, make_terrain_field
from gravityviewer.terrain.field import TerrainField


def has_terrain(view: FieldView, body: str) -> bool:
    return view.terrain is not None or body in bundled_terrain()


def terrain_field_of(view: FieldView, *, clamp: bool = True, preview: bool = False) -> TerrainField:
    model, minus = view.model.load(), view.minus.load() if view.minus else None
    terrain = load_terrain(model, view.terrain.source if view.terrain and view.quantity != "gps-geoid" else None)
    usual = degrees_of(
        view.quantity, model.body, min(model.max_degree, (minus or model).max_degree), terrain.max_degree
    )
    return make_terrain_field(
        model,
        view.quantity,
        terrain,
        view.crust(model.body, model.gm, model.radius),
        degrees=view.band_within(usual.high, usual.top, usual.low) if clamp else (view.min_degree, view.max_degree),
        reference=view.reference or None,
        minus=minus,
        height=view.height_km * 1e3,
        smoothing=view.smooth_km * 1e3,
        taper=view.taper,
        hide_flattening=view.hide_flattening,
        preview=preview,
    )


def functional_of(view: FieldView, *, clamp: bool = True, preview: bool = False) -> Functional:
    """With ``clamp``, a band that overruns the model is cut to fit; the title always names the true band."""
    model = view.model.load()
    minus = view.minus.load() if view.minus else None
    if view.needs_terrain:
        return terrain_field_of(view, clamp=clamp, preview=preview)
    top = max(model.max_degree, minus.max_degree if minus else 0)
    order = view.harmonic[1] if view.harmonic and view.harmonic[0] <= top else None
    return make_functional(
        model,
        view.quantity,
        degrees=view.band_within(model.max_degree, top) if clamp else (view.min_degree, view.max_degree),
        reference=view.reference,
        minus=minus,
        spheroid_with=view.spheroid_with.load() if view.spheroid_with else None,
        height=view.height_km * 1e3,
        smoothing=view.smooth_km * 1e3,
        taper=view.taper,
        layer_radius=None if view.layer_radius_km is None else view.layer_radius_km * 1e3,
        crust_thickness=DEFAULT_CRUST if view.crust_km is None else view.crust_km * 1e3,
        order=order,
    )
