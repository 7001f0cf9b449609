"""Coastlines, landmarks and the graticule, projected into a viewport."""

import json
import tomllib
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.paths import RESOURCES
from gravityviewer.scene.content import GeoLine, GeoMark, LineKind, MarkKind
from gravityviewer.scene.describe import latitude_text, longitude_text
from gravityviewer.scene.projections import Azimuthal
from gravityviewer.scene.viewport import Viewport

_SPACINGS = (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 90)
_BREAK = np.full(1, np.nan)


class Line(NamedTuple):
    """In pixels, broken at NaNs."""

    kind: LineKind
    x: Array
    y: Array


class Mark(NamedTuple):
    kind: MarkKind
    x: float
    y: float
    text: str


def joined(kind: LineKind, pieces: Iterable[tuple[Array, Array]]) -> GeoLine:
    """One line from pieces of (latitude, longitude)."""
    pairs = list(pieces)
    latitude, longitude = (
        np.concatenate([part for pair in pairs for part in (pair[axis], _BREAK)] or [_BREAK]) for axis in (0, 1)
    )
    return GeoLine(kind, latitude, longitude)


@cache
def coastlines(detailed: bool) -> GeoLine:
    topology = json.loads((RESOURCES / "outlines" / f"land-{50 if detailed else 110}m.json").read_bytes())
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = (np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"])
    _, latitude, longitude = joined("coast", ((arc[:, 1], arc[:, 0]) for arc in arcs))
    # Polygons are closed along the date line and round the south pole, where there is no coast.
    seam = np.abs(longitude) > 179.99
    cuts = np.flatnonzero(seam[1:] & seam[:-1]) + 1
    latitude[latitude < -89] = np.nan
    return GeoLine("coast", np.insert(latitude, cuts, np.nan), np.insert(longitude, cuts, np.nan))


@cache
def landmarks(body: str) -> tuple[GeoMark, ...]:
    places = tomllib.loads((RESOURCES / "landmarks.toml").read_text(encoding="utf-8")).get(body, {})
    return tuple(GeoMark("place", latitude, longitude, name) for name, (latitude, longitude) in places.items())


def project_line(line: GeoLine, viewport: Viewport) -> Line:
    x, y = viewport.to_pixels(line.latitude, line.longitude)
    if not isinstance(viewport.projection, Azimuthal):  # no streak across the map from edge to edge
        cuts = np.flatnonzero(np.abs(np.diff(viewport.relative(line.longitude))) > 180) + 1
        x, y = np.insert(x, cuts, np.nan), np.insert(y, cuts, np.nan)
    near = (np.maximum(x[1:], x[:-1]) >= 0) & (np.minimum(x[1:], x[:-1]) <= viewport.width)
    near &= (np.maximum(y[1:], y[:-1]) >= 0) & (np.minimum(y[1:], y[:-1]) <= viewport.height)
    used = np.append(near, False) | np.append(False, near)
    kept = used | np.append(False, used[:-1])  # the point after a run becomes its break
    return Line(line.kind, np.where(used, x, np.nan)[kept], np.where(used, y, np.nan)[kept])


def project_marks(marks: Iterable[GeoMark], viewport: Viewport, pixel_ratio: float) -> list[Mark]:
    """The visible marks. A landmark whose name would cover an earlier one, or run off the edge, is left out."""
    listed = list(marks)
    xs, ys = viewport.to_pixels(np.array([m.latitude for m in listed]), np.array([m.longitude for m in listed]))
    shown: list[Mark] = []
    for mark, x, y, visible in zip(listed, xs.tolist(), ys.tolist(), viewport.shows(xs, ys), strict=True):
        half = 3.3 * pixel_ratio * len(mark.text)
        if mark.kind == "place" and visible:
            left, top, right, _ = viewport.box
            most = (right - left) ** 2 / (130 * pixel_ratio) ** 2
            visible = len(shown) < most and left + half < x < right - half and y > top + 18 * pixel_ratio
            visible = visible and not any(
                abs(y - other.y) < 17 * pixel_ratio and abs(x - other.x) < half + 3.3 * pixel_ratio * len(other.text)
                for other in shown
                if other.kind == "place"
            )
        if visible:
            shown.append(Mark(mark.kind, x, y, mark.text))
    return shown


def graticule(viewport: Viewport, pixel_ratio: float) -> tuple[Line, list[Mark]]:
    """The lines, and a label where each one enters the view from the left or from below."""
    west, east, south, north = viewport.bounds
    wanted = 55 * pixel_ratio * viewport.degrees_per_pixel
    spacing = next((step for step in _SPACINGS[:-2] if step >= wanted), 30)
    around = spacing
    if isinstance(viewport.projection, Azimuthal):
        around = next((step for step in _SPACINGS[:-2] if step >= max(spacing, (east - west) / 14)), 30)
    if viewport.shows_everything:
        west, east, south, north = viewport.meridian - 180, viewport.meridian + 180, -90, 90
    parallels = spacing * np.arange(np.ceil(south / spacing), np.floor(north / spacing) + 1)
    parallels = parallels[np.abs(parallels) < 90]
    meridians = around * np.arange(np.ceil(west / around), np.floor(east / around) + 1)
    along, up = np.linspace(west, east, 121), np.linspace(south, north, 91)
    pieces = [(np.full_like(along, latitude), along) for latitude in parallels]
    pieces += [(up, np.full_like(up, longitude)) for longitude in meridians]
    line = project_line(joined("graticule", pieces), viewport)
    return line, _graticule_labels(viewport, parallels, meridians, pixel_ratio)


def _graticule_labels(viewport: Viewport, parallels: Array, meridians: Array, pixel_ratio: float) -> list[Mark]:
    if viewport.turns and viewport.shows_everything:
        return []
    west, east, south, north = viewport.bounds
    left, top, right, bottom = viewport.box
    across, up, pad = np.linspace(west, east, 400), np.linspace(south, north, 400), 8 * pixel_ratio
    if viewport.camera.projection == "south-polar":
        up = up[::-1]
    if viewport.camera.projection.endswith("polar") and east - west >= 360:
        across = np.linspace(viewport.meridian + 15, east, 400)
    elif viewport.shows_everything and viewport.camera.projection != "plate-carree":
        up = np.linspace(-76 if viewport.camera.projection != "mollweide" else -55, 90, 400)
    candidates = [
        (viewport.to_pixels(parallels[:, None], across[None, :]), map(latitude_text, parallels)),
        (viewport.to_pixels(up[None, :], meridians[:, None]), map(longitude_text, meridians)),
    ]
    labels: list[Mark] = []
    for (xs, ys), texts in candidates:
        xs, ys = np.broadcast_arrays(xs, ys)
        room = (xs > left + 2.4 * pad) & (xs < right - 2.4 * pad) & (ys > top + pad) & (ys < bottom - pad)
        for dx, dy in ((-2.2 * pad, 0), (2.2 * pad, 0), (0, 0.8 * pad), (0, -0.8 * pad)):
            room &= viewport.to_places(np.nan_to_num(xs) + dx, np.nan_to_num(ys) + dy)[2]
        for row, (first, text) in enumerate(zip(room.argmax(axis=1), texts, strict=True)):
            x, y = float(xs[row, first]), float(ys[row, first])
            if room[row, first] and all(abs(x - m.x) > 5.5 * pad or abs(y - m.y) > 1.7 * pad for m in labels):
                labels.append(Mark("tick", x, y, text))
    return labels
