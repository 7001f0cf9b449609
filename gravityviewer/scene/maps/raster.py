"""Colours a raster of values, with relief and contour lines."""

from functools import cache

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.scene.core.colours import colour_table
from gravityviewer.scene.core.view import Style
from gravityviewer.scene.maps import contours
from gravityviewer.scene.maps.contours import ContourLabel

_LIGHTS, _PLAIN = 128, 96  # levels of light, and the one that leaves a colour as it is
_STRIP = 72_000  # pixels worked on at a time, which then stay in the processor's cache


@cache
def _palette(name: str) -> Array:
    """Packed RGBA by [light, colour]. Colour 0 is transparent, for pixels off the map."""
    colours = colour_table(name)[np.rint(np.linspace(0, 255, 255)).astype(int)]
    light = (np.arange(_LIGHTS) / _PLAIN)[:, None, None]
    lit = np.where(light <= 1, colours * light, colours + (1 - colours) * (light - 1) * 1.3)
    palette = np.zeros((_LIGHTS, 256, 4), np.uint8)
    palette[:, 1:, :3], palette[:, 1:, 3] = np.rint(255 * lit), 255
    return palette.view(np.uint32).ravel()


def paint(
    values: Array,
    style: Style,
    *,
    limits: tuple[float, float],
    slope: float,
    interval: float | None,
    labels: list[ContourLabel],
    pixel_ratio: float,
) -> Array:
    """RGBA bytes [row, column, channel]. ``slope`` is the typical change per pixel, which scales the relief."""
    height, width = values.shape
    image = np.empty((height, width), np.uint32)
    relief = style.relief and style.colours != "none" and slope > 1e-30
    darkness = 0.95 if style.colours == "none" else 0.42
    gaps = np.ones(values.shape, bool) if interval and labels else None
    if gaps is not None:
        contours.clear_around(gaps, labels, pixel_ratio, False)
    rows = max(8, _STRIP // width)
    with np.errstate(all="ignore"):  # NaN marks the pixels off the map, and is meant to pass through
        for start in range(0, height, rows):
            strip, above = slice(start, start + rows), min(start, 1)
            part = values[strip]
            light = np.full(part.shape, _PLAIN + 0.5, np.float32)
            if relief or interval:
                padded = values[start - above : start + rows + 1]
                right, down = (x[above : above + len(part)] for x in contours.slopes(padded))
            if relief:
                light += _relief(right, down, slope)
            if interval:
                per_level = np.float32(1 / interval)
                ink = contours.contour_ink(part * per_level, right * per_level, down * per_level, pixel_ratio)
                if gaps is not None:
                    ink *= gaps[strip]
                ink *= -darkness
                ink += 1
                light *= ink
            colour = part - np.float32(limits[0])
            colour *= np.float32(255 / (limits[1] - limits[0]))
            colour += 1
            index = light.astype(np.uint16) << 8
            index |= np.fmax(colour.clip(1, 255, out=colour), 0, out=colour).astype(np.uint16)
            _palette(style.colours).take(index, out=image[strip], mode="clip")
    return image.view(np.uint8).reshape(height, width, 4)


def _relief(right: Array, down: Array, slope: float) -> Array:
    """Light from the upper left, saturating gently on the steepest slopes."""
    facing = right + down
    facing *= np.float32(0.28 / slope)
    facing /= np.abs(facing) + 1
    facing *= 27
    np.copyto(facing, 0, where=np.isnan(facing))
    return facing
