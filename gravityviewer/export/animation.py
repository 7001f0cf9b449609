"""The sweep through the degrees or the months, and the spinning globe, as animated GIFs, on one colour scale."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.files import atomic_path
from gravityviewer.base.progress import checkpoint, quietly
from gravityviewer.export.figure import render
from gravityviewer.export.page import FigureOptions
from gravityviewer.field.sphere import wrap_longitude
from gravityviewer.scene.compose import Canvas, Scene, compose
from gravityviewer.scene.core.view import View, changed
from gravityviewer.scene.saved import view_text
from gravityviewer.scene.sweeps import FRAME_MS, sweep_of

ANIMATION = FigureOptions(width_mm=254, dpi=96, font_pt=13)
SPIN = FigureOptions(width_mm=190, dpi=96, font_pt=11)
_LAST_MS = 2000
_SPIN_FRAMES, _SPIN_MS = 72, 80


def write_animation(view: View, options: FigureOptions, path: Path) -> None:
    """What Play shows, on the colour scale and contours of the view itself."""
    last = _first_look(view, options)
    frames = [changed(view, last.maps[0].fixed_scale | changes) for changes in sweep_of(last)]
    _write(view, frames, [FRAME_MS] * (len(frames) - 1) + [_LAST_MS], options, path)


def write_spin(view: View, options: FigureOptions, path: Path) -> None:
    """One turn, eastward."""
    first = _first_look(view, options)
    if not first.maps[0].viewport.camera.is_globe:
        raise GravityViewerError("Only the globe can spin. Choose that projection, with no region.")
    fixed = changed(view, first.maps[0].fixed_scale)
    turns = (view.camera.longitude - 360 * step / _SPIN_FRAMES for step in range(_SPIN_FRAMES))
    frames = [changed(fixed, {"camera.longitude": float(wrap_longitude(longitude))}) for longitude in turns]
    _write(view, frames, [_SPIN_MS] * len(frames), options, path)


def _first_look(view: View, options: FigureOptions) -> Scene:
    options.check()
    if options.pixels > 2600:
        raise GravityViewerError(f"An animation {options.pixels} pixels wide would be too large. Use 2600 at most.")
    return compose(view, Canvas(round(480 * options.aspect), 480, title_height=0))


def _write(view: View, views: Sequence[View], durations: list[int], options: FigureOptions, path: Path) -> None:
    from PIL import Image

    def indexed(picture: Image.Image) -> Image.Image:
        return picture.quantize(palette=picture.reduce(2).quantize(kmeans=1), dither=Image.Dither.NONE)

    options, frames = replace(options, caption=False), []
    with atomic_path(path) as scratch:
        for index, frame in enumerate(views):
            checkpoint(index / len(views), f"Drawing frame {index + 1} of {len(views)}")
            with quietly():
                frames.append(indexed(Image.fromarray(render(frame, options)).convert("RGB")))
        # A title that wraps makes a frame taller than the others.
        size = frames[0].width, max(frame.height for frame in frames)
        for index, picture in enumerate(frames):
            if picture.size != size:
                padded = Image.new("RGB", size, "white")
                padded.paste(picture, (0, size[1] - picture.height))
                frames[index] = indexed(padded)
        frames[0].save(
            scratch, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, comment=view_text(view)
        )
