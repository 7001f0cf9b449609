"""The degree sweep as an animated GIF, on one colour scale."""

from dataclasses import replace
from pathlib import Path

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.files import atomic_path
from gravityviewer.base.progress import checkpoint, quietly
from gravityviewer.export.figure import render
from gravityviewer.export.page import FigureOptions
from gravityviewer.scene.compose import Canvas, compose
from gravityviewer.scene.core.view import View, changed
from gravityviewer.scene.explore.sweep import sweep_degrees
from gravityviewer.scene.explore.view import ExploreView
from gravityviewer.scene.saved import view_text

ANIMATION = FigureOptions(width_mm=254, dpi=96, font_pt=13)
_FRAME_MS, _LAST_MS = 200, 2000


def write_animation(view: View, options: FigureOptions, path: Path) -> None:
    """From the bottom of the view's band to its top, on the colour scale and contours of the last frame."""
    from PIL import Image

    if not isinstance(view, ExploreView):
        raise GravityViewerError("Only a view of the Explore tab has degrees to sweep. Export a still figure.")
    options = replace(options, caption=False)
    options.check()
    if options.pixels > 2600:
        raise GravityViewerError(f"An animation {options.pixels} pixels wide would be too large. Use 2600 at most.")
    last = compose(view, Canvas(round(480 * options.aspect), 480, title_height=0))
    assert last.content.band
    fixed = changed(view, last.maps[0].fixed_scale)
    degrees, frames = sweep_degrees(*last.content.band), []
    with atomic_path(path) as scratch:
        for index, degree in enumerate(degrees):
            checkpoint(index / len(degrees), f"Drawing degree {degree}")
            with quietly():
                pixels = render(changed(fixed, {"field.max_degree": degree}), options)
            frames.append(Image.fromarray(pixels).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE))
        # A title that wraps makes a frame taller than the others.
        size = frames[0].width, max(frame.height for frame in frames)
        for index, frame in enumerate(frames):
            if frame.size != size:
                padded = Image.new("RGB", size, "white")
                padded.paste(frame, (0, size[1] - frame.height))
                frames[index] = padded.quantize(method=Image.Quantize.FASTOCTREE)
        durations = [_FRAME_MS] * (len(frames) - 1) + [_LAST_MS]
        frames[0].save(
            scratch, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, comment=view_text(view)
        )
