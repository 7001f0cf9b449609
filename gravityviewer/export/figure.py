"""Figures for print: a view as PNG, PDF or SVG."""

import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import FileError, GravityViewerError
from gravityviewer.base.files import atomic_path
from gravityviewer.base.progress import checkpoint
from gravityviewer.export.caption import caption_of
from gravityviewer.export.map_figure import add_maps
from gravityviewer.export.page import FigureOptions, Page
from gravityviewer.export.plot_figure import add_plots
from gravityviewer.export.tables import GENERATOR
from gravityviewer.scene.compose import camera_for
from gravityviewer.scene.core.content import Content, Layer, Plot
from gravityviewer.scene.core.view import View
from gravityviewer.scene.maps.viewport import Viewport
from gravityviewer.scene.saved import PNG_KEY, view_text
from gravityviewer.scene.tabs import content_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")  # which a user's text may hold
FIGURE_FORMATS = {".png": "PNG picture", ".pdf": "PDF", ".svg": "SVG"}


def _parts(content: Content, options: FigureOptions) -> tuple[tuple[Layer, ...], tuple[Plot, ...]]:
    one = slice(options.index, options.index + 1)
    layers = {"maps": content.layers, "both": content.layers, "map": content.layers[one]}.get(options.subject, ())
    plots = {"both": content.plots, "plot": content.plots[one]}.get(options.subject, ())
    if not layers and not plots:
        raise GravityViewerError(f"This view has no {options.subject} number {options.index + 1}. Choose another part.")
    return layers, plots


def own_title(content: Content, options: FigureOptions) -> str:
    """Several maps carry their own titles, and have none in common."""
    layers, plots = _parts(content, options)
    return plots[0].title if not layers else layers[0].title if len(layers) == 1 else ""


def _import_matplotlib() -> None:
    """Jupyter names a backend that only its own environment has, and matplotlib then refuses to load. We need none."""
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", None)):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend  # for the caller's own plots


@contextmanager
def _drawn(view: View, options: FigureOptions) -> Iterator[tuple["Figure", str, list[str]]]:
    """The figure, its title and notes on its maps, within the style that it must also be saved in."""
    options.check()
    checkpoint(None, "Drawing the figure")
    _import_matplotlib()
    import matplotlib.style

    line = 0.06 * options.font_pt
    style: dict[str, Any] = {
        "font.size": options.font_pt,
        "text.parse_math": False,  # a user's $ is a dollar sign
        "svg.fonttype": "none",  # these two keep text editable
        "pdf.fonttype": 42,
        "axes.linewidth": line,
        "axes.labelpad": 0.3 * options.font_pt,
        **{
            f"{axis}tick.major.{name}": value
            for axis in "xy"
            for name, value in (("width", line), ("size", 5 * line), ("pad", 4 * line))
        },
    }
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        content, page = content_of(view), Page(options)
        layers, plots = _parts(content, options)
        title = own_title(content, options) if options.title is None else options.title
        title = "".join(letter if letter.isprintable() else " " for letter in title)
        page.add_title(title)
        camera = camera_for(view, content)
        if layers and not Viewport(camera, 100, 100).region_seen:
            raise GravityViewerError(
                f"The {camera.projection} projection cannot show the region {camera.region}. Choose the automatic one."
            )
        maps = add_maps(page, layers, camera, view.style, len(layers) > 1) if layers else ()
        add_plots(page, plots, content, titled=bool(layers), flat=bool(layers))
        if options.caption:
            page.add_caption(caption_of(maps, plots))
        figure = page.figure()
        checkpoint()
        yield figure, title, list(maps[0].notes if maps else ())


def _pixels(figure: "Figure") -> Array:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())


def render(view: View, options: FigureOptions) -> Array:
    """RGBA bytes [row, column, channel]."""
    with _drawn(view, options) as (figure, _, _):
        return _pixels(figure)


def write_figure(view: View, options: FigureOptions, path: Path) -> list[str]:
    """It carries the view that made it. Returns notes for the user."""
    suffix = path.suffix.lower()
    if suffix not in FIGURE_FORMATS:
        raise FileError(path, "a figure is written as .png, .pdf or .svg, or animated as .gif. End the name with one.")
    with atomic_path(path) as scratch, _drawn(view, options) as (figure, title, notes):
        if suffix == ".png":
            from PIL import Image, PngImagePlugin

            texts = PngImagePlugin.PngInfo()
            texts.add_text("Software", GENERATOR)
            texts.add_text(PNG_KEY, view_text(view))
            picture = Image.fromarray(_pixels(figure)).convert("RGB")
            picture.save(scratch, "PNG", dpi=(options.dpi, options.dpi), pnginfo=texts, compress_level=4)
        else:
            about = {
                "Title": title,
                "Creator": GENERATOR,
                "Subject" if suffix == ".pdf" else "Description": view_text(view),
            }
            # In memory, since the PDF writer hides a full disk behind an error of its own.
            figure.savefig(memory := io.BytesIO(), format=suffix[1:], metadata=about)
            drawn = memory.getvalue()
            scratch.write_bytes(_NOT_XML.sub(b" ", drawn) if suffix == ".svg" else drawn)
    return notes
