"""The controls that choose the model, the quantity and the reference."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

from gravityviewer.field.quantities import QUANTITIES
from gravityviewer.field.references import references_for
from gravityviewer.gui.form import Choice, Form
from gravityviewer.gui.model_picker import ModelPicker
from gravityviewer.gui.widgets import plain_label, tip
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.describe import ModelInfo, body_name
from gravityviewer.scene.view import ExploreView

if TYPE_CHECKING:
    from gravityviewer.gui.explore_tab import ExploreTab

_REFERENCES = {
    "wgs84": "WGS 84",
    "grs80": "GRS 80",
    "mars": "Mars ellipsoid",
    "sphere": "Sphere",
    "vinti": "Vinti's spheroid",
}
_FLATTENING = "flattening="
_USUAL_FLATTENING = {"earth": "1/298.255", "mars": "1/191.18"}


def add_field_controls(tab: "ExploreTab", form: Form) -> None:
    picker, about = ModelPicker(), plain_label(faint=True)
    picker.picked.connect(tab.choose_model)
    form.on_sync(lambda view: picker.show_models(tab.models(), view.field.model))
    form.add("Model", picker, "The gravity model. File > Open adds your own.", name="modelPicker")

    def describe(view: ExploreView) -> None:
        model, entry = tab.about(view.field.model), catalogue().get(view.field.model.source)
        notes = model.notes if isinstance(model, ModelInfo) else entry.notes if entry else ()
        start = f"{body_name(model.body)}, degree {model.max_degree}." if model else ""
        about.setText(" ".join(filter(None, (start, entry.about if entry else "", *notes))))

    form.on_sync(describe)
    form.add("", about, name="modelAbout")

    quantity = Choice()
    quantity.offer({name: found.label for name, found in QUANTITIES.items()})
    hints = {name: tip(f"{q.meaning}\n{q.formula}, in {q.unit}") for name, q in QUANTITIES.items()}
    for index, hint in enumerate(hints.values()):
        quantity.setItemData(index, hint, Qt.ItemDataRole.ToolTipRole)
    # A locked scale or a typed interval would be in the old quantity's unit.
    quantity.currentIndexChanged.connect(
        lambda index: tab.change(
            {"field.quantity": quantity.values[index], "style.limits": None, "style.interval": None}
        )
    )
    form.on_sync(lambda view: quantity.select(view.field.quantity))
    form.on_sync(lambda view: quantity.setToolTip(hints.get(view.field.quantity, "")))
    form.add("Quantity", quantity, name="quantityPicker")


def add_reference_controls(tab: "ExploreTab", form: Form) -> None:
    def body(view: ExploreView) -> str:
        model = tab.about(view.field.model)
        return model.body if model else ""

    def flattened(view: ExploreView) -> bool:
        return view.field.reference.startswith(_FLATTENING)

    def choose(name: str) -> None:
        if name == _FLATTENING:
            name += _USUAL_FLATTENING.get(body(tab.view), "1/1000")
        shared = tab.view.field.spheroid_with if name in ("", "vinti") else None
        tab.change({"field.reference": name, "field.spheroid_with": shared})

    def show(view: ExploreView) -> None:
        named = {name: _REFERENCES[name] for name in references_for(body(view))}
        reference.offer({"": "Usual for the body", **named, _FLATTENING: "Ellipsoid by flattening"})
        reference.select(_FLATTENING if flattened(view) else view.field.reference)

    reference = Choice()
    reference.currentIndexChanged.connect(lambda index: choose(reference.values[index]))
    form.on_sync(show)
    form.add(
        "Reference",
        reference,
        "The smooth field that is subtracted, and the surface that the map lies on. To subtract the model's own "
        "field through degree p, choose the sphere and start the band at p + 1.",
        name="referencePicker",
    )
    flattening = form.text(
        lambda view: view.field.reference.removeprefix(_FLATTENING),
        lambda text: tab.change({"field.reference": _FLATTENING + text.replace(",", ".")}),
        "1/298.255",
        "flattening",
    )
    form.add("Flattening", flattening, "As 1/N or a decimal. The model gives GM and the radius.", when=flattened)
    form.number("Height", "field.height_km", (-100, 1e6), " km", "Height above the reference surface.", step=10)
