"""Resolves a view's field settings to a functional."""

from gravityviewer.field.functional import Functional, make_functional
from gravityviewer.scene.explore.view import FieldView


def functional_of(view: FieldView, *, clamp: bool = True) -> Functional:
    """With ``clamp``, a band that overruns the model is cut to fit; the title always names the true band."""
    model = view.model.load()
    minus = view.minus.load() if view.minus else None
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
        crust_thickness=view.crust_km * 1e3,
        order=order,
    )
