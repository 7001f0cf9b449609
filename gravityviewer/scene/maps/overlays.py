"""Coastlines, landmarks and other lines and marks, projected into a viewport."""

import json
import tomllib
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.paths import RESOURCES
from gravityviewer.scene.core.content import GeoLine, GeoMark, LineKind, MarkKind
from gravityviewer.scene.maps.projections import Azimuthal
from gravityviewer.scene.maps.viewport import Viewport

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
    outward: tuple[float, float] = (0.0, 0.0)  # the way from the map's edge to a graticule label beside it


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
    if len(line.latitude) > 20_000:  # most of a detailed coast is far from a close view
        _, _, south, north = viewport.bounds
        line = GeoLine(
            line.kind, *_runs((line.latitude[1:] >= south - 1) & (line.latitude[:-1] <= north + 1), *line[1:])
        )
    x, y = viewport.to_pixels(line.latitude, line.longitude)
    if not isinstance(viewport.projection, Azimuthal):  # no streak across the map from edge to edge
        cuts = np.flatnonzero(np.abs(np.diff(viewport.relative(line.longitude))) > 180) + 1
        x, y = np.insert(x, cuts, np.nan), np.insert(y, cuts, np.nan)
    near = (np.maximum(x[1:], x[:-1]) >= 0) & (np.minimum(x[1:], x[:-1]) <= viewport.width)
    near &= (np.maximum(y[1:], y[:-1]) >= 0) & (np.minimum(y[1:], y[:-1]) <= viewport.height)
    return Line(line.kind, *_runs(near, x, y))


def _runs(segments: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """A line's two coordinates, with only the marked segments, and one break between runs of them."""
    used = (np.append(segments, False) | np.append(False, segments))[: len(first)]
    kept = used | np.append(False, used[:-1])[: len(first)]
    return np.where(used, first, np.nan)[kept], np.where(used, second, np.nan)[kept]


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
