"""The Explore tab: a model's map, the degree slider, and the panel under them."""

from collections.abc import Callable, Sequence
from typing import Any

from gravityviewer.gui.degree_bar import DegreeBar
from gravityviewer.gui.field_controls import add_field_controls, add_reference_controls
from gravityviewer.gui.map_controls import add_colour_controls, add_projection_controls
from gravityviewer.gui.model_picker import Listed
from gravityviewer.gui.plot_pane import PlotPane
from gravityviewer.gui.tab import Tab
from gravityviewer.gui.worker import Worker
from gravityviewer.scene.describe import ModelInfo
from gravityviewer.scene.view import ExploreView, ModelRef


class ExploreTab(Tab):
    title = "Explore"

    def __init__(self, worker: Worker, models: Callable[[], Sequence[Listed]]) -> None:
        super().__init__(worker, ExploreView(), models)
        self.map_pane.setObjectName("mapPane")
        self.degree_bar = DegreeBar()
        self.degree_bar.band_changed.connect(self.set_band)
        self.degree_bar.released.connect(self.presenter.end_gesture)
        self.upper.addWidget(self.degree_bar)
        self.add_tool("region", "▭", "Drag a box to show only that region (or Shift-drag)")
        add_field_controls(self, self.add_form())
        add_reference_controls(self, self.add_form("Reference and height"))
        add_colour_controls(self, self.add_form("Colours and contours"))
        add_projection_controls(self, self.add_form("Projection, overlays"))
        self.finish_sidebar(plots=1)
        self.plot_panes[0].setObjectName("spectrumPane")

    def add_plot_pane(self) -> PlotPane:
        pane = super().add_plot_pane()
        pane.band_dragged.connect(lambda low, high: self.set_band(low, min(high, self.degree_bar.top), True))
        pane.band_released.connect(self.presenter.end_gesture)
        return pane

    def about(self, ref: ModelRef | None) -> ModelInfo | Listed | None:
        """What is known of a model: from the scene if it is there, else from the picker's list."""
        if ref is None:
            return None
        loaded = [info for info in (self.scene.content.models if self.scene else ()) if info.ref == ref]
        known: list[ModelInfo | Listed] = [*loaded, *self.models()]
        return next((model for model in known if model.ref.source == ref.source), None)

    def set_band(self, low: int, high: int, held: bool = False) -> None:
        model = self.about(self.view.field.model)
        # A band that reaches the model's top stays at the top when another model is picked.
        top = None if model and high == model.max_degree else high
        changes = {"field.min_degree": min(low, high), "field.max_degree": top, "field.harmonic": None}
        self.change(changes, "held" if held else "")

    def choose_model(self, model: Listed) -> None:
        field, before = self.view.field, self.about(self.view.field.model)
        changes: dict[str, Any] = {"field.model": model.ref}
        if (field.min_degree or 0) > model.max_degree:
            changes |= {"field.min_degree": None, "field.max_degree": None}
        if before is None or before.body != model.body:
            changes |= {
                "field.minus": None,
                "field.spheroid_with": None,
                "field.reference": field.reference if field.reference in ("sphere", "vinti") else "",
                "field.layer_radius_km": None,
                "style.limits": None,
                "style.interval": None,
                "truncation": ExploreView().truncation,
            }
        self.change(changes)

    def sync(self) -> None:
        super().sync()
        field = self.view.field
        first, second = self.about(field.model), self.about(field.minus)
        if first:
            top = max(first.max_degree, second.max_degree if second else 0)
            radius = self.scene.content.layers[0].radius if self.scene else 6378e3
            self.degree_bar.set_model(top, radius)
            self.degree_bar.show_band(field.band_within(first.max_degree, top))
            for pane in self.plot_panes:
                pane.show_band(self.degree_bar.band)
