"""The content of the Explore tab: the map of a field, and one panel of analysis under it."""

from dataclasses import replace

from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import Functional
from gravityviewer.field.grids import Grid, grid_nodes
from gravityviewer.field.quantities import get_quantity
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.scene.core.content import Content, Fact, GeoLine, GeoMark, Plot, layer_of
from gravityviewer.scene.core.describe import model_info, notes_of
from gravityviewer.scene.explore.fields import functional_of
from gravityviewer.scene.explore.layer import MOST_MARKS, extrema_of, zonal_plots
from gravityviewer.scene.explore.profile import profile_overlay, profile_plot
from gravityviewer.scene.explore.spectrum import spectrum_facts, spectrum_plots
from gravityviewer.scene.explore.triangle import triangle_plot
from gravityviewer.scene.explore.truncation import truncation_plot
from gravityviewer.scene.explore.view import ExploreView

_MOST_CELLS = 300_000
_panels = Cache(megabytes=16, entries=16)  # so that moving the map does not compute the panel again


def explore_content(view: ExploreView, preview: bool) -> Content:
    field = view.field
    functional = functional_of(field)
    mapped = _side_by_side(view, functional) if view.side_by_side and field.minus else [functional]
    notes = [note for shown in mapped for note in notes_of(shown)]
    facts: list[Fact] = []
    lines: tuple[GeoLine, ...] = ()
    ends: tuple[GeoMark, ...] = ()
    if view.profile and view.panel == "profile":
        line, ends = profile_overlay(view.profile)
        lines = (line,)
    extrema = [extrema_of(shown) if view.extrema else ((), (0, 0)) for shown in mapped]
    if view.extrema:
        counts = [count for _, count in extrema]
        facts.append(("Extrema on a 0.5° grid", ""))
        facts += [(name, ", ".join(str(count[i]) for count in counts)) for i, name in enumerate(("Maxima", "Minima"))]
        if max(map(max, counts)) > MOST_MARKS:
            notes.append(f"Only the {MOST_MARKS} highest maxima and lowest minima are marked.")
    plots, panel_notes = _plots(view, functional, mapped, preview)
    return Content(
        layers=tuple(layer_of(shown, lines, ends + marks) for shown, (marks, _) in zip(mapped, extrema, strict=True)),
        plots=plots,
        facts=(*facts, *spectrum_facts(view, functional)),
        notes=tuple(dict.fromkeys((*notes, *panel_notes))),
        models=tuple(model_info(ref) for ref in (field.model, field.minus) if ref),
        band=(functional.min_degree, functional.max_degree),
        tables=tuple(_table(view, shown) for shown in mapped) if view.panel == "table" else (),
    )


def _side_by_side(view: ExploreView, difference: Functional) -> list[Functional]:
    """Each model in as much of the band as it has. A spheroid shared with the other one stays shared."""
    field = view.field
    assert field.minus
    first = replace(field, minus=None, min_degree=difference.min_degree, max_degree=difference.max_degree)
    shared = field.model if field.spheroid_with == field.minus else field.spheroid_with
    return [functional_of(first), functional_of(replace(first, model=field.minus, spheroid_with=shared))]


def _plots(
    view: ExploreView, functional: Functional, mapped: list[Functional], preview: bool
) -> tuple[tuple[Plot, ...], tuple[str, ...]]:
    match view.panel:
        case "spectrum":
            return spectrum_plots(view, functional), ()
        case "triangle":
            return (triangle_plot(functional),), ()
        case "zonal":
            quantity = view.field.quantity if get_quantity(view.field.quantity).layer else "g-sigma"
            layer = functional_of(replace(view.field, quantity=quantity))
            return _panels.get(("zonal", layer.key), lambda: zonal_plots(layer)), notes_of(layer)
        case "truncation":
            plot, notes = truncation_plot(view, functional.model)
            return (plot,), notes
        case "profile":
            key = ("profile", view.profile, *(shown.key for shown in mapped))
            exact = _panels.find((key, False))
            return (exact or _panels.get((key, preview), lambda: profile_plot(mapped, view.profile, preview)),), ()
    return (), ()


def _table(view: ExploreView, functional: Functional) -> Grid:
    """In the shown unit."""
    region = view.camera.region
    latitude, longitude = grid_nodes(region, *view.table_steps)
    if len(latitude) * len(longitude) > _MOST_CELLS:
        raise GravityViewerError(
            f"The table would have more than {_MOST_CELLS:,} cells. Use larger steps or a region, or export the grid."
        )

    def compute() -> Grid:
        values = on_grid(functional, latitude, longitude).values
        return Grid(latitude, longitude, values * functional.quantity.display_scale)

    return _panels.get(("table", functional.key, region, view.table_steps), compute)
