"""The named polygons of a GeoJSON file."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.formats.encodings import decode
from gravityviewer.formats.source import CUT_OFF, Source, one_line

Polygons = list[list[Array]]  # each is its outer ring, then any holes, as rows of longitude and latitude
_NAME_KEYS = ("name", "name_en", "name_0", "admin", "title", "label", "basin", "river", "region", "nom", "nombre")


def has_polygons(source: Source) -> bool:
    """And no points, which would make it a table of places."""
    start = source.data[: 2**18]
    return b'Polygon"' in start and b'"Point"' not in start


def read_polygons(source: Source) -> dict[str, Polygons]:
    """Features of one name are joined. Those without a name take the file's."""
    try:
        document = json.loads(decode(source.data[:]))
    except json.JSONDecodeError as error:
        cause = "this is not GeoJSON. Save the outline as that" if error.pos < 2 else f"it is damaged. {CUT_OFF}"
        raise source.error(f"{cause.removesuffix('.')}.", error.lineno) from None
    except (RecursionError, ValueError):
        document = None
    found: dict[str, Polygons] = {}
    try:
        for name, rings in _polygons(document, source.path.name.split(".")[0] or "Area"):
            found.setdefault(name, []).append([np.array([point[:2] for point in ring], float) for ring in rings])
    except (TypeError, ValueError, KeyError, AttributeError, RecursionError):
        raise source.error("a polygon is not rings of [longitude, latitude]. Correct it.") from None
    if not found:
        raise source.error("it has no Polygon or MultiPolygon. Save the area as one, in GeoJSON.")
    for name, polygons in found.items():
        for ring in (ring for polygon in polygons for ring in polygon):
            if ring.shape[1:] != (2,) or len(ring) < 3 or not np.isfinite(ring).all():
                raise source.error(f"a ring of {name} does not have three corners or more. Correct it.")
            if np.abs(ring).max() > 720:
                raise source.error("its coordinates are projected. Save it in longitude and latitude (EPSG:4326).")
            if np.abs(ring[:, 1]).max() > 90.001:
                raise source.error(f"{name} has a latitude beyond 90°. GeoJSON puts the longitude first.")
    return found


def _polygons(part: Any, name: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(part, dict):
        return
    properties = {key.lower(): value for key, value in (part.get("properties") or {}).items()}
    keys = (*_NAME_KEYS, *(key for key in properties if "name" in key))
    name = next((text for key in keys if isinstance(x := properties.get(key), str) and (text := one_line(x))), name)
    for inner in (*(part.get("features") or ()), *(part.get("geometries") or ()), part.get("geometry")):
        yield from _polygons(inner, name)
    if part.get("type") in ("Polygon", "MultiPolygon"):
        listed = [part["coordinates"]] if part["type"] == "Polygon" else part["coordinates"]
        yield from ((name, rings) for rings in listed if rings)
