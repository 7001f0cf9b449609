"""The content of the Explore tab: the map of a field, and one panel of analysis under it."""

from gravityviewer.scene.content import Content
from gravityviewer.scene.describe import model_info, notes_of
from gravityviewer.scene.fields import functional_of, layer_of
from gravityviewer.scene.spectrum import spectrum_facts, spectrum_plots
from gravityviewer.scene.view import ExploreView


def explore_content(view: ExploreView, preview: bool) -> Content:
    functional = functional_of(view.field)
    return Content(
        layers=(layer_of(functional),),
        plots=spectrum_plots(view, functional),
        facts=spectrum_facts(view, functional),
        notes=notes_of(functional),
        models=tuple(model_info(ref) for ref in (view.field.model, view.field.minus) if ref),
        band=(functional.min_degree, functional.max_degree),
    )
