"""The command that draws a figure with no display."""

from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import click

from gravityviewer.base.errors import FileError, GravityViewerError
from gravityviewer.cli import options
from gravityviewer.export.animation import ANIMATION, SPIN, write_animation, write_spin
from gravityviewer.export.figure import write_figure
from gravityviewer.export.page import PRESETS, FigureOptions, Subject
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.core.colours import COLOUR_MAPS
from gravityviewer.scene.core.view import UNZOOMED, ModelRef, View, changed
from gravityviewer.scene.explore.grids import GridField
from gravityviewer.scene.explore.view import ExploreView, FieldView
from gravityviewer.scene.maps.projections import PROJECTIONS
from gravityviewer.scene.saved import load_view
from gravityviewer.scene.sniff import kind_of
from gravityviewer.scene.tabs import content_of

_PATHS = {
    "projection": "camera.projection",
    "centre": "camera.longitude",
    "colours": "style.colours",
    "relief": "style.relief",
    "shade_terrain": "style.terrain",
    "limits": "style.limits",
    "centre_latitude": "camera.latitude",
    "pair": "camera.pair",
    **{name: f"style.{name}" for name in ("names", "borders", "plates")},
}


@click.command()
@click.argument("source", metavar="MODEL or VIEW.json")
@options.output(".png, .pdf, .svg or (a degree sweep) .gif file")
@click.option("--preset", type=click.Choice(list(PRESETS)), help="Sets width, dpi and type. Default: page.")
@click.option("--width-mm", type=float, help="Default: 180.")
@click.option("--dpi", type=float, help="Default: 300.")
@click.option("--font-pt", type=float, help="Default: 8.")
@click.option("--title", help="In place of the map's own; empty for none.")
@click.option(
    "--show", "subject", type=click.Choice(get_args(Subject)), help="All maps, one map, one plot, or maps and plots."
)
@click.option("--number", type=click.IntRange(1), default=1, help="Which map or plot, counted from 1.")
@click.option("--black-and-white", "monochrome", is_flag=True, default=None, help="Contours only, as in the papers.")
@click.option("--caption/--no-caption", default=None, help="Default: a caption.")
@click.option("--projection", type=click.Choice(list(PROJECTIONS)), help="Default: auto.")
@click.option("--centre", type=float, help="The central meridian, in degrees east.")
@click.option("--centre-latitude", type=click.FloatRange(-90, 90), help="The latitude in the middle of the globe.")
@click.option(
    "--exaggerate", metavar="FACTOR", help="Raise the globe by so many metres for each unit of the map, or auto."
)
@click.option("--pair", is_flag=True, default=None, help="Both sides of the globe.")
@click.option("--spin", is_flag=True, help="Make a .gif of one turn of the globe, in place of the degree sweep.")
@click.option("--names/--no-names", default=None, help="Cities or features. Default: names.")
@click.option("--borders/--no-borders", default=None, help="On a regional map. Default: borders.")
@click.option("--plates/--no-plates", default=None, help="Plate boundaries. Default: none.")
@click.option("--colours", type=click.Choice(list(COLOUR_MAPS)), help="The colour map.")
@click.option("--limits", type=float, nargs=2, metavar="LOW HIGH", help="Of the colour scale. Default: automatic.")
@click.option("--relief/--no-relief", default=None, help="Relief shading.")
@click.option("--shade-terrain/--no-shade-terrain", default=None, help="Let the terrain cast the shading.")
@click.option("--trust-files", is_flag=True, help="Let a view use files on other computers, or ones that have changed.")
@options.contours
@options.region
@options.place
@options.field
def figure(source: str, output: Path, **given: Any) -> None:
    """Draw a model's map, or a view that the window saved. Options replace the view's settings."""
    view, animated = _view(source, given), output.suffix.lower() == ".gif"
    if given["spin"] and not animated:
        raise FileError(output, "a spinning globe is written as .gif. End the name with that.")
    look = SPIN if given["spin"] else ANIMATION if animated else FigureOptions()
    chosen = options.given(given, "width_mm", "dpi", "font_pt", "title", "subject", "monochrome", "caption")
    preset: dict[str, Any] = PRESETS[given["preset"]][1] if given["preset"] else {}
    notes = (write_spin if given["spin"] else write_animation if animated else write_figure)(
        view, replace(look, index=given["number"] - 1, **preset | chosen), output
    )
    content = content_of(view)
    options.tell([*(note for model in content.models for note in model.notes), *content.notes, *(notes or ())])


def _view(source: str, given: dict[str, Any]) -> View:
    saved = source.lower() not in catalogue() and kind_of(Path(source)) == "view"
    view: View = load_view(Path(source), given["trust_files"]) if saved else ExploreView(FieldView(ModelRef(source)))
    changes = {_PATHS[name]: value for name, value in options.given(given, *_PATHS).items()}
    if given["exaggerate"] or given["pair"] or given["spin"]:
        if given["projection"] not in (None, "globe") or given["region"] or given["place"]:
            raise GravityViewerError(
                "--exaggerate, --pair and --spin are for the whole globe. Leave out any other projection or region."
            )
        changes |= {"camera.projection": "globe", "camera.region": None} | ({} if view.camera.is_globe else UNZOOMED)
    if given["exaggerate"]:
        changes["camera.exaggeration"] = _factor(given["exaggerate"])
    if given["projection"]:
        changes |= UNZOOMED
    if given["contours"] is not None:
        changes |= {
            "style.contours": given["contours"] != "none",
            "style.interval": options.interval(given["contours"]),
        }
    field = options.field_view(view.field if isinstance(view, ExploreView) else FieldView(), given)
    if isinstance(view, ExploreView):
        changes["field"] = field
        found = options.checked_field(field, given, clamp=not given["degrees"])  # a band that was typed must exist
        if isinstance(found, GridField) and not saved and "camera.region" not in changes:
            changes["camera.region"] = found.user.region
    elif field != FieldView():
        raise GravityViewerError(
            f"{source} is not a view of the Explore tab, so it takes no quantity, degrees or reference."
        )
    view = changed(view, changes)
    region = options.chosen_region(given, lambda: content_of(view).layers[0])
    return changed(view, {"camera.region": region, **UNZOOMED}) if region else view


def _factor(text: str) -> float | None:
    try:
        return None if text == "auto" else float(text)
    except ValueError:
        raise GravityViewerError(
            f"--exaggerate {text} is not a factor. Give a number, such as 10000, or auto."
        ) from None
