"""A quantity along the great circle between two places."""

from collections.abc import Sequence

import numpy as np

from gravityviewer.field.functional import Functional
from gravityviewer.field.sphere import great_circle
from gravityviewer.field.synthesis.values import at_points
from gravityviewer.scene.core.content import Curve, DataTable, GeoLine, GeoMark, Plot
from gravityviewer.scene.core.describe import names_of, place_text, settings_of

Ends = tuple[float, float, float, float]


def profile_overlay(ends: Ends) -> tuple[GeoLine, tuple[GeoMark, GeoMark]]:
    latitude, longitude, _ = great_circle(ends[:2], ends[2:], 361)
    return GeoLine("chosen", latitude, longitude), (GeoMark("point", *ends[:2], "A"), GeoMark("point", *ends[2:], "B"))


def profile_plot(functionals: Sequence[Functional], ends: Ends | None, preview: bool) -> Plot:
    first = functionals[0]
    quantity = first.quantity
    labels = "Distance from A (km)", quantity.unit
    if ends is None:
        return Plot("profile", "Profile", *labels, hint="Drag between two points on the map.")
    span = great_circle(ends[:2], ends[2:], 2)[2][-1]
    top = max(functional.max_degree for functional in functionals)
    count = 201 if preview else int(np.clip(6 * top * span / 360, 400, 8000)) + 1  # six to the shortest wave
    latitude, longitude, arc = great_circle(ends[:2], ends[2:], count)
    distance = np.radians(arc) * first.model.radius / 1e3
    columns, curves = {"distance_km": distance, "latitude_deg": latitude, "longitude_deg": longitude}, []
    for index, functional in enumerate(functionals):
        values = at_points(functional, latitude, longitude) * quantity.display_scale
        curves.append(Curve(names_of(functional), distance, values, index))
        columns[f"second_{quantity.column}" if index else quantity.column] = values
    route = f"from A, {place_text(*ends[:2], 1)}, to B, {place_text(*ends[2:], 1)}"
    settings = settings_of(first) | {"profile": route} | ({"second": curves[1].label} if curves[1:] else {})
    return Plot(
        "profile", f"{quantity.label} {route}", *labels, curves, table=DataTable(columns, settings), settings=settings
    )
