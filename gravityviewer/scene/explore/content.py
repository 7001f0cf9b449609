"""The content of the Explore tab: the map of a field, and one panel of analysis under it."""

from dataclasses import replace

import numpy as np

from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.functional import Functional
from gravityviewer.field.grids import Grid, grid_nodes
from gravityviewer.field.quantities import get_quantity
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.scene.core.content import Content, DataTable, Fact, GeoLine, GeoMark, Plot, layer_of
from gravityviewer.scene.core.describe import model_info, notes_of, settings_of
from gravityviewer.scene.explore.fields import functional_of
from gravityviewer.scene.explore.layer import count_extrema, zonal_plots
from gravityviewer.scene.explore.pins import pin_marks, pin_values, pins_plot
from gravityviewer.scene.explore.places import Compared, compare, comparison_facts
from gravityviewer.scene.explore.profile import profile_overlay, profile_plot
from gravityviewer.scene.explore.spectrum import noise_notes, spectrum_facts, spectrum_plots
from gravityviewer.scene.explore.triangle import triangle_plot
from gravityviewer.scene.explore.truncation import truncation_plot
from gravityviewer.scene.explore.view import ExploreView, Pin

_MOST_CELLS = 300_000
_panels = Cache(megabytes=16, entries=16)  # so that moving the map does not compute the panel again


def explore_content(view: ExploreView, preview: bool) -> Content:
    field = view.field
    functional = functional_of(field)
    mapped = _side_by_side(view, functional) if view.side_by_side and field.minus else [functional]
    notes = [note for shown in mapped for note in (*notes_of(shown), *noise_notes(shown))]
    facts: list[Fact] = []
    lines: tuple[GeoLine, ...] = ()
    ends: tuple[GeoMark, ...] = ()
    if view.profile and view.panel == "profile":
        line, ends = profile_overlay(view.profile)
        lines = (line,)
    if view.extrema:
        counts = list(map(count_extrema, mapped))
        facts.append(("Extrema on a 0.5° grid", ""))
        facts += [(name, ", ".join(str(count[i]) for count in counts)) for i, name in enumerate(("Maxima", "Minima"))]
        notes.append("Maxima and minima are marked where there is room, the most extreme first.")
    body, unit = functional.model.body, functional.quantity.unit
    pins = tuple(pin for pin in view.pins if pin.body == body)
    layers = [replace(layer_of(shown, lines, ends + pin_marks(shown, pins)), extrema=view.extrema) for shown in mapped]
    refs = [ref for ref in (field.model, field.minus) if ref]
    if given := "; ".join(f"{ref.load().name} read with {ref.given}" for ref in refs if ref.given):
        notes.append(f"{given}.")
        layers = [replace(layer, settings=layer.settings | {"given": given}) for layer in layers]
    compared = (
        [compare(view.places, shown, preview) for shown in mapped] if view.places and view.places.body == body else []
    )
    for index, part in enumerate(compared):
        layers[index] = replace(layers[index], dots=part.dots(unit), marks=layers[index].marks + part.marks())
        notes += part.notes
    plots, panel_notes = _plots(view, functional, mapped, pins, preview)
    return Content(
        layers=tuple(layers),
        plots=plots,
        facts=(
            *comparison_facts(compared, functional.quantity.unit_after_number),
            *facts,
            *spectrum_facts(view, functional),
        ),
        notes=tuple(dict.fromkeys((*notes, *panel_notes))),
        models=tuple(map(model_info, refs)),
        band=(functional.min_degree, functional.max_degree),
        tables=tuple(_table(view, shown) for shown in mapped) if view.panel == "table" else (),
        places=_places_table(mapped, pins, compared) if view.panel == "pins" else None,
        measurements=compared[0].places.numeric if compared else (),
    )


def _places_table(mapped: list[Functional], pins: tuple[Pin, ...], compared: list[Compared]) -> DataTable:
    """The pins, then the table's places."""
    quantity = mapped[0].quantity
    columns = {
        "name": np.array([pin.name for pin in pins], object),
        "latitude_deg": np.array([pin.latitude for pin in pins]),
        "longitude_deg": np.array([pin.longitude for pin in pins]),
    }
    prefixes = ("", "second_")[: len(mapped)]
    columns |= {
        f"{x}{quantity.column}": np.array(pin_values(shown, pins)) for x, shown in zip(prefixes, mapped, strict=True)
    }
    if compared:
        more = (*compared[0].places[:3], *(part.model for part in compared))
        columns = {name: np.append(column, rest) for (name, column), rest in zip(columns.items(), more, strict=True)}
        if (measured := compared[0].measured) is not None:
            columns[f"measured_{quantity.column_unit}"] = measured = np.append(np.full(len(pins), np.nan), measured)
            columns |= {
                f"{x}residual_{quantity.column_unit}": measured - columns[f"{x}{quantity.column}"] for x in prefixes
            }
    return DataTable(columns, settings_of(mapped[0]))


def _side_by_side(view: ExploreView, difference: Functional) -> list[Functional]:
    """Each model in as much of the band as it has. A spheroid shared with the other one stays shared."""
    field = view.field
    assert field.minus
    first = replace(field, minus=None, min_degree=difference.min_degree, max_degree=difference.max_degree)
    shared = field.model if field.spheroid_with == field.minus else field.spheroid_with
    return [functional_of(first), functional_of(replace(first, model=field.minus, spheroid_with=shared))]


def _plots(
    view: ExploreView, functional: Functional, mapped: list[Functional], pins: tuple[Pin, ...], preview: bool
) -> tuple[tuple[Plot, ...], tuple[str, ...]]:
    match view.panel:
        case "spectrum":
            return spectrum_plots(view, functional), ()
        case "pins":
            return (pins_plot(mapped, pins),) if pins or not view.places else (), ()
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
