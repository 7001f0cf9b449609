"""What turns gravity into water: technical notes, models of rebound, Love numbers and DDK's matrix."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import MissingFileError
from gravityviewer.base.files import stamp
from gravityviewer.base.paths import RESOURCES
from gravityviewer.formats.source import members, open_source
from gravityviewer.formats.water.corrections import read_note, read_rebound
from gravityviewer.water.corrections import Rebound
from gravityviewer.water.series import Replacements, Series

_FOLDER = RESOURCES / "water"
_BUNDLED_NOTES = ("TN-13_GEOC_CSR_RL0602.txt", "TN-14_C30_C20_GSFC_SLR.txt")
_read = Cache(megabytes=8, entries=16)


@cache
def love_numbers() -> Array:
    """The load numbers k, by degree."""
    return np.loadtxt(_FOLDER / "love_prem_han_wahr.csv", delimiter=",", skiprows=3, usecols=2)


def ddk_normals() -> Array:
    def read() -> Array:
        with np.load(_FOLDER / "ddk_normals_120.npz") as archive:
            return np.asarray(archive["packed"])

    return _read.get("ddk", read)


def load_rebound(path: Path) -> Rebound:
    return _read.get(("rebound", stamp(path)), lambda: read_rebound(open_source(path)))


def load_note(path: Path) -> Replacements:
    """The path may run on into an archive."""
    archive = next((parent for parent in path.parents if parent.is_file()), path)

    def read() -> Replacements:
        if archive == path:
            return read_note(open_source(path))
        with members(archive) as listed:
            if path not in listed:
                raise MissingFileError(path, "there is no such file. Open the archive again.")
            return read_note(listed[path]())

    return _read.get((path, stamp(archive)), read)


def notes_for(series: Series, opened: Sequence[str]) -> tuple[Replacements, Replacements]:
    """TN-13 and TN-14: the last that the user opened; else the centre's own, and the one that runs longest."""
    chosen = [load_note(Path(source)) for source in opened]
    at_hand = [load_note(path) for path in (*map(Path, series.note_files), *(_FOLDER / x for x in _BUNDLED_NOTES))]
    at_hand.sort(
        key=lambda note: (note.centre == series.centre or not note.is_degree_one, note.middle.max()), reverse=True
    )
    first, second = (
        next(note for note in (*reversed(chosen), *at_hand) if note.is_degree_one == one) for one in (True, False)
    )
    return first, second
