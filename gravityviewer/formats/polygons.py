"""The named polygons of a GeoJSON file."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.formats.encodings import decode
from gravityviewer.formats.source import Source, one_line

Polygons = list[list[Array]]  # each is its outer ring, then any holes, as rows of longitude and latitude
PART = " / "  # between a shared name and a feature's own id or number
_NAME_KEYS = ("name", "name_en", "name_0", "admin", "title", "label", "basin", "river", "region", "nom", "nombre")


def has_polygons(source: Source) -> bool:
    """And no points, which would make it a table of places."""
    start = source.data[: 2**18]
    return b'Polygon"' in start and b'"Point"' not in start


def read_polygons(source: Source) -> dict[str, Polygons]:
    """Features of one name, or of none, are joined. Each of those is also there alone, as a ``PART``."""
    try:
        document = json.loads(decode(source.data[:]))
    except json.JSONDecodeError as error:
        cause = "this is not GeoJSON" if error.pos < 2 else f"it is damaged or cut off ({error.msg})"
        raise source.error(f"{cause}. Save the outline again, as GeoJSON.", error.lineno) from None
    except (RecursionError, ValueError):
        document = None
    features: dict[str, list[tuple[str, Polygons]]] = {}
    try:
        for feature in document.get("features") or [document] if isinstance(document, dict) else ():
            polygons = [[np.array([point[:2] for point in ring], float) for ring in x] for x in _polygons(feature)]
            name, number = _labels(feature)
            features.setdefault(name or source.path.name.split(".")[0] or "Area", []).append((number, polygons))
    except (TypeError, ValueError, KeyError, AttributeError, RecursionError):
        raise source.error("a polygon is not rings of [longitude, latitude]. Correct it.") from None
    found: dict[str, Polygons] = {}
    for name, listed in features.items():
        parts = [(number, polygons) for number, polygons in listed if polygons]
        found |= {name: [polygon for _, polygons in parts for polygon in polygons]} if parts else {}
        numbered = len({number for number, _ in parts if number}) == len(parts)
        for count, (number, polygons) in enumerate(parts if len(parts) > 1 else (), 1):
            found[f"{name}{PART}{number if numbered else count}"] = polygons
    if not found:
        raise source.error("it has no Polygon or MultiPolygon. Save the area as one, in GeoJSON.")
    for name, polygons in found.items():
        for ring in (ring for polygon in polygons for ring in polygon):
            if ring.shape[1:] != (2,) or len(ring) < 3 or not np.isfinite(ring).all():
                raise source.error(
                    f"a ring of {name} does not have three corners or more, each of two numbers. Correct it."
                )
            if np.abs(ring).max() > 720:
                raise source.error("its coordinates are projected. Save it in longitude and latitude (EPSG:4326).")
            if np.abs(ring[:, 1]).max() > 90.001:
                raise source.error(f"{name} has a latitude beyond 90°. GeoJSON puts the longitude first.")
    return found


def _labels(feature: dict[str, Any]) -> tuple[str, str]:
    """Its name and its id."""
    properties = {key.lower(): value for key, value in (feature.get("properties") or {}).items()}
    keys = (*_NAME_KEYS, *(key for key in properties if "name" in key))
    names = (one_line(value).replace(PART, "/") for key in keys if isinstance(value := properties.get(key), str))
    numbers = (*(value for key, value in properties.items() if key.endswith("id")), feature.get("id"))
    return next(filter(None, names), ""), next((one_line(str(x)) for x in numbers if x is not None), "")


def _polygons(part: Any) -> Iterator[Any]:
    if isinstance(part, dict):
        for inner in (*(part.get("geometries") or ()), part.get("geometry")):
            yield from _polygons(inner)
        if part.get("type") in ("Polygon", "MultiPolygon"):
            yield from filter(None, [part["coordinates"]] if part["type"] == "Polygon" else part["coordinates"])
