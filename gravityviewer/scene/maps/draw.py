"""Draws layers into a viewport, on one colour scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.grids import Statistics
from gravityviewer.scene.core.colours import automatic_limits
from gravityviewer.scene.core.content import Layer
from gravityviewer.scene.core.view import Style
from gravityviewer.scene.maps import contours, overlays
from gravityviewer.scene.maps.contours import ContourLabel
from gravityviewer.scene.maps.graticule import graticule
from gravityviewer.scene.maps.overlays import Line, Mark
from gravityviewer.scene.maps.raster import paint
from gravityviewer.scene.maps.sampling import sample, visible_statistics
from gravityviewer.scene.maps.viewport import Viewport

_backdrops = Cache(megabytes=16, entries=8)


@dataclass(frozen=True, eq=False)
class MapScene:
    """``values``, ``image`` and the labels cover the viewport's box; lines and marks use its own pixels."""

    layer: Layer
    viewport: Viewport
    pixel_ratio: float  # pixels per screen point, which scales lines and text
    values: Array
    image: Array
    colours: str
    limits: tuple[float, float]
    interval: float | None
    labels: list[ContourLabel]
    lines: list[Line]
    marks: list[Mark]
    statistics: Statistics

    @property
    def fixed_scale(self) -> dict[str, object]:
        """The changes that hold a view to this map's colour scale and contours."""
        return {"style.limits": self.limits, "style.interval": self.interval, "style.contours": bool(self.interval)}

    def _index(self, x: float, y: float) -> tuple[int, int] | None:
        row, column = int(y // 1) - self.viewport.box[1], int(x // 1) - self.viewport.box[0]
        return (row, column) if 0 <= row < self.values.shape[0] and 0 <= column < self.values.shape[1] else None

    def value_at(self, x: float, y: float) -> float:
        """In the shown unit; NaN off the map."""
        return float(self.values[index]) if (index := self._index(x, y)) else float("nan")

    def is_dark_at(self, x: float, y: float) -> bool:
        """Whether text there should be light."""
        red, green, blue, opacity = self.image[index].tolist() if (index := self._index(x, y)) else (0, 0, 0, 0)
        return opacity > 0 and 0.3 * red + 0.59 * green + 0.11 * blue < 95


def draw_maps(
    layers: Sequence[Layer],
    viewport: Viewport,
    style: Style,
    *,
    pixel_ratio: float = 1.0,
    preview: bool = False,
    traced: bool = False,
) -> tuple[MapScene, ...]:
    """With ``traced``, contour lines are left out of the image, for the caller to draw as vectors."""
    _check(style)
    samples = [sample(layer, viewport, preview) for layer in layers]
    checkpoint()
    rasters = [found.values for found in samples]
    # A turning globe keeps the whole body's scale, so that a colour keeps its meaning.
    whole = [found.grid.values * layer.quantity.display_scale for found, layer in zip(samples, layers, strict=True)
             if viewport.turns and viewport.shows_everything]  # fmt: skip
    limits = style.limits or automatic_limits(whole or rasters)
    slope = contours.typical_slope(rasters)
    interval = None
    if style.contours or style.colours == "none":
        interval = style.interval or contours.automatic_interval(limits, slope, pixel_ratio)
        # Where only the zero line would be left, it would be a mere speckle.
        if style.interval is None and interval > (limits[1] - limits[0]) / 3 and style.colours != "none":
            interval = None
    maps = []
    for layer, (values, grid) in zip(layers, samples, strict=True):
        backdrop = (
            layer.body if style.outlines and layer.outlined else "",
            viewport,
            style.graticule,
            pixel_ratio,
            traced,
        )
        lines, marks = _backdrops.get(backdrop, partial(_backdrop, *backdrop))
        lines = [*lines, *(overlays.project_line(line, viewport) for line in layer.lines)]
        marks = [*marks, *overlays.project_marks(layer.marks, viewport, pixel_ratio)]
        statistics = visible_statistics(layer, grid, viewport, preview)
        # Beside larger maps, one that is nearly flat would show only the speckle of its zero line.
        own = None if interval and len(layers) > 1 and statistics.rms < interval / 6 else interval
        with np.errstate(all="ignore"):  # labels would only jump about on a moving map
            labels = contours.place_labels(values, own, pixel_ratio) if own and not preview else []
        labels = _clear_of(marks, labels, viewport, pixel_ratio)
        image = paint(
            values,
            style,
            limits=limits,
            slope=slope,
            interval=None if traced else own,
            labels=labels,
            pixel_ratio=pixel_ratio,
        )
        maps.append(
            MapScene(
                *(layer, viewport, pixel_ratio, values, image, style.colours, limits, own),
                *(labels, lines, marks, statistics),
            )
        )
    return tuple(maps)


def _check(style: Style) -> None:
    if style.limits and not (1e-30 < style.limits[1] - style.limits[0] < 1e30):
        raise GravityViewerError("The colour scale must run from a lower value to a higher one. Correct its limits.")
    if style.interval is not None and not 1e-30 < style.interval < 1e30:
        raise GravityViewerError("The contour interval must be a positive number. Correct it, or leave it automatic.")


def _backdrop(
    body: str, viewport: Viewport, ruled: bool, pixel_ratio: float, traced: bool
) -> tuple[list[Line], list[Mark]]:
    lines: list[Line] = []
    marks: list[Mark] = []
    if ruled:
        line, marks = graticule(viewport, pixel_ratio)
        lines.append(line)
    if body == "earth":
        detailed = viewport.degrees_per_pixel * pixel_ratio < (0.2 if traced else 0.1)
        lines.append(overlays.project_line(overlays.coastlines(detailed), viewport))
    marks += overlays.project_marks(overlays.landmarks(body), viewport, pixel_ratio)
    return [*lines, Line("edge", *viewport.outline())], marks


def _clear_of(marks: list[Mark], labels: list[ContourLabel], viewport: Viewport, ratio: float) -> list[ContourLabel]:
    marks = [mark for mark in marks if not any(mark.outward)]
    if not marks or not labels:
        return labels
    x, y, length = np.array([(mark.x, mark.y, len(mark.text)) for mark in marks]).T
    at = np.array([label[:2] for label in labels]) + viewport.box[:2]
    hit = (abs(at[:, :1] - x) < (3.3 * length + 14) * ratio) & (abs(at[:, 1:] - y) < 22 * ratio)
    return [label for label, covered in zip(labels, hit.any(axis=1), strict=True) if not covered]
