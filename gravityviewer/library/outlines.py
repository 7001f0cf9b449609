"""Earth's coasts, borders, countries and plate boundaries. Each is read when it is first needed."""

import gzip
import json
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.paths import RESOURCES
from gravityviewer.field.grids import Region
from gravityviewer.field.sphere import wrap_longitude

_BREAK = np.full((1, 2), np.nan)


def _joined(pieces: Iterable[Array]) -> Array:
    """Rows of longitude and latitude, with a row of NaN after each piece."""
    return np.concatenate([part for piece in pieces for part in (piece, _BREAK)])


def _arcs(topology: dict[str, Any]) -> list[Array]:
    scale, shift = (np.array(topology["transform"][key]) for key in ("scale", "translate"))
    steps = np.fromiter(chain.from_iterable(chain.from_iterable(topology["arcs"])), np.int64).reshape(-1, 2)
    lengths = np.array(list(map(len, topology["arcs"])))
    starts, sums = np.cumsum(lengths) - lengths, np.cumsum(steps, axis=0)
    points = sums - np.repeat((sums - steps)[starts], lengths, axis=0)  # each arc starts from nought
    return np.split(points * scale + shift, starts[1:])


def _parsed(text: bytes) -> Any:
    """A call of Python's for each number lets the window run, where the parser alone would hold the GIL throughout."""
    return json.loads(text, parse_int=lambda digits: int(digits))


@cache
def shores(detailed: bool) -> Array:
    """Closed rings around all land. A step across the date line goes the short way."""
    return _joined(_arcs(_parsed((RESOURCES / "outlines" / f"land-{50 if detailed else 110}m.json").read_bytes())))


@cache
def _countries() -> tuple[list[Array], dict[str, list[list[list[int]]]]]:
    """The arcs, and each country's polygons as rings of arc numbers."""
    topology = _parsed(gzip.decompress((RESOURCES / "places/countries-50m.json.gz").read_bytes()))
    shapes = topology["objects"]["countries"]["geometries"]
    polygons = {x["properties"]["name"]: [x["arcs"]] if x["type"] == "Polygon" else x["arcs"] for x in shapes}
    return _arcs(topology), polygons


def country_names() -> list[str]:
    return list(_countries()[1])


@cache
def borders() -> Array:
    """The arcs that two countries share."""
    arcs, countries = _countries()
    uses = Counter[int]()
    for polygons in countries.values():
        uses.update({max(number, ~number) for polygon in polygons for ring in polygon for number in ring})
    return _joined(arcs[number] for number, count in uses.items() if count > 1)


@cache
def plate_boundaries() -> Array:
    """The file gives each plate's whole outline, and so every boundary twice. This has it once."""
    pieces, seen, last = list[list[tuple[float, float]]](), set(), None
    for line in gzip.decompress((RESOURCES / "places/plates_morvel56.txt.gz").read_bytes()).decode().splitlines():
        words = line.split()
        point = (round(float(words[1]) % 360, 3), float(words[0])) if len(words) == 2 else None
        if point and last and (step := frozenset((last, point))) not in seen:
            seen.add(step)
            if not pieces or pieces[-1][-1] != last:
                pieces.append([last])
            pieces[-1].append(point)
        last = point
    return _joined(map(np.array, pieces))


def country_polygons(country: str) -> list[list[Array]]:
    """Each is its outer ring, then any holes."""
    arcs, countries = _countries()
    return [
        [np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring]) for ring in polygon]
        for polygon in countries[country]
    ]


def _extent(ring: Array) -> tuple[Region, float]:
    """A ring's limits, and its area in square degrees of the equator."""
    longitude, latitude = np.unwrap(ring[:, 0], period=360), ring[:, 1]
    area = abs(np.trapezoid(np.degrees(np.sin(np.radians(latitude))), longitude))
    return Region(*map(float, (longitude.min(), longitude.max(), latitude.min(), latitude.max()))), float(area)


def main_land(country: str) -> Region:
    """Its largest piece of land, with the islands that lie near and any other large part that is not far."""
    if country == "Antarctica":
        return Region(-180.0, 180.0, -90.0, -62.0)
    rings = (polygon[0] for polygon in country_polygons(country))
    (whole, largest), *others = sorted(map(_extent, rings), key=lambda piece: -piece[1])
    for _ in range(3):  # a chain of islands joins link by link
        for piece, area in others:
            shift = float(wrap_longitude(piece.centre[1] - whole.centre[1])) + whole.centre[1] - piece.centre[1]
            west, east = piece.west + shift, piece.east + shift
            gap = np.hypot(
                max(west - whole.east, whole.west - east, 0) * np.cos(np.radians(piece.centre[0])),
                max(piece.south - whole.north, whole.south - piece.north, 0),
            )
            if gap < (8 if area > 0.4 * largest else 3 if area > 0.01 * largest else 0):
                south, north = min(whole.south, piece.south), max(whole.north, piece.north)
                whole = Region(min(whole.west, west), max(whole.east, east), south, north)
    shift = float(wrap_longitude(whole.west)) - whole.west
    return whole._replace(west=whole.west + shift, east=whole.east + shift)
