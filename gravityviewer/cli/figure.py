"""The command that draws a figure with no display."""

from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import click

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.cli import options
from gravityviewer.export.animation import ANIMATION, write_animation
from gravityviewer.export.figure import write_figure
from gravityviewer.export.page import PRESETS, FigureOptions, Subject
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.core.colours import COLOUR_MAPS
from gravityviewer.scene.core.view import UNZOOMED, ModelRef, View, changed
from gravityviewer.scene.explore.fields import functional_of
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
    "limits": "style.limits",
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
@click.option("--projection", type=click.Choice(list(PROJECTIONS)), help="Default: equal-earth.")
@click.option("--centre", type=float, help="The central meridian, in degrees east.")
@click.option("--colours", type=click.Choice(list(COLOUR_MAPS)), help="The colour map.")
@click.option("--limits", type=float, nargs=2, metavar="LOW HIGH", help="Of the colour scale. Default: automatic.")
@click.option("--relief/--no-relief", default=None, help="Relief shading.")
@click.option("--trust-files", is_flag=True, help="Let a view use files on other computers, or ones that have changed.")
@options.contours
@options.region
@options.field
def figure(source: str, output: Path, **given: Any) -> None:
    """Draw a model's map, or a view that the window saved. Options replace the view's settings."""
    view, animated = _view(source, given), output.suffix.lower() == ".gif"
    look = ANIMATION if animated else FigureOptions()
    chosen = options.given(given, "width_mm", "dpi", "font_pt", "title", "subject", "monochrome", "caption")
    preset: dict[str, Any] = PRESETS[given["preset"]][1] if given["preset"] else {}
    (write_animation if animated else write_figure)(
        view, replace(look, index=given["number"] - 1, **preset | chosen), output
    )
    content = content_of(view)
    options.tell([*(note for model in content.models for note in model.notes), *content.notes])


def _view(source: str, given: dict[str, Any]) -> View:
    saved = source.lower() not in catalogue() and kind_of(Path(source)) == "view"
    view: View = load_view(Path(source), given["trust_files"]) if saved else ExploreView(FieldView(ModelRef(source)))
    changes = {_PATHS[name]: value for name, value in options.given(given, *_PATHS).items()}
    if given["region"]:
        changes["camera.region"] = given["region"]
    if given["region"] or given["projection"]:
        changes |= UNZOOMED
    if given["contours"] is not None:
        changes |= {
            "style.contours": given["contours"] != "none",
            "style.interval": options.interval(given["contours"]),
        }
    field = options.field_view(view.field if isinstance(view, ExploreView) else FieldView(), given)
    if isinstance(view, ExploreView):
        changes["field"] = field
        if given["degrees"]:
            functional_of(field, clamp=False)  # a band that was typed must exist
    elif field != FieldView():
        raise GravityViewerError(
            f"{source} is not a view of the Explore tab, so it takes no quantity, degrees or reference."
        )
    return changed(view, changes)
