"""Adds a quantity to each row of a user's table of points."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gravityviewer.export.tables import write_records
from gravityviewer.field.functional import Functional
from gravityviewer.field.synthesis.values import at_points
from gravityviewer.formats.tables.columns import HEIGHT, LATITUDE, LONGITUDE, POINT_COLUMNS
from gravityviewer.formats.tables.reader import Assignment, read_table
from gravityviewer.scene.core.describe import HEIGHT_ANOMALY_NOTE, settings_of


def write_points(functional: Functional, source: Path, assigned: Sequence[Assignment], path: Path) -> list[str]:
    """A height column adds to the functional's height. Returns notes for the user."""
    table = read_table(source, *POINT_COLUMNS, assigned)
    latitude, longitude = table[LATITUDE], table[LONGITUDE]
    height = table.columns.get(HEIGHT.name, np.zeros(len(latitude))) + functional.height
    usable = np.isfinite(latitude + longitude + height)
    values = np.full(len(latitude), np.nan)
    values[usable] = at_points(functional, latitude[usable], longitude[usable], height[usable])
    if not usable.all():
        table.notes.append(
            f"{source.name}: {np.count_nonzero(~usable)} rows have an empty cell and get no value, "
            f"the first at line {table.lines[~usable][0]}."
        )
    quantity, settings = functional.quantity, settings_of(functional)
    if quantity.name == "geoid" and not functional.height and height[usable].any():
        table.notes.append(f"{HEIGHT_ANOMALY_NOTE} For the value at height 0, leave the column out (--column height=).")
        settings["notes"] = f"{settings.get('notes', '')} {HEIGHT_ANOMALY_NOTE}".lstrip()
    headings = [*table.layout.headings, quantity.column]
    write_records(headings, table.records(), values * quantity.display_scale, settings, path)
    return table.notes
