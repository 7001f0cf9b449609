"""Users' tables of line-of-sight accelerations."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gravityviewer.doppler.geometry import SightData
from gravityviewer.formats.tables import columns
from gravityviewer.formats.tables.choice import Assignment
from gravityviewer.formats.tables.reader import read_table

SIGHT_COLUMNS = (
    (columns.LATITUDE, columns.LONGITUDE, columns.ORBIT_ALTITUDE, columns.LINE_OF_SIGHT),
    (columns.SUB_EARTH_LATITUDE, columns.SUB_EARTH_LONGITUDE),
)


def read_sight_data(path: Path, assigned: Sequence[Assignment] = ()) -> tuple[SightData, list[str]]:
    table = read_table(path, *SIGHT_COLUMNS, assigned)
    table.drop_incomplete()
    zeros = np.zeros(len(table.lines))
    return SightData(*(table.columns.get(role.name, zeros) for roles in SIGHT_COLUMNS for role in roles)), table.notes
