"""Tells what kind of thing a file holds, so that one Open command can take them all."""

from pathlib import Path

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.formats.source import Source
from gravityviewer.formats.tables import columns
from gravityviewer.formats.tables.layout import find_layout
from gravityviewer.formats.tables.tracks import track_columns
from gravityviewer.tracks.data import KindName

TRACK_KINDS: tuple[KindName, ...] = ("range-rate", "radial", "anomaly", "geoid")


def kind_of(path: Path) -> str:
    """``view``, ``lesson``, ``los``, ``points``, a kind of track data, or else ``model``."""
    try:
        with path.open("rb") as stream:
            source = Source.of_text(path, stream.read(2**16))
    except (OSError, ValueError):
        return "model"  # whose reader will say what is wrong
    if source.data.startswith(b"\x89PNG") or source.data.lstrip().startswith(b"{") or path.suffix.lower() == ".json":
        return "view"
    if source.find(r"\[\[steps?\]\]") or path.suffix.lower() == ".toml":
        return "lesson"
    try:
        headings = [
            x for x in find_layout(source, (columns.LATITUDE, columns.LONGITUDE)).headings if x.lower() != "value"
        ]
    except GravityViewerError:
        return "model"

    def has(*roles: columns.Role) -> bool:
        return all(any(role.match(heading) is not None for heading in headings) for role in roles)

    if not has(columns.LATITUDE, columns.LONGITUDE) or source.find("end_of_head"):
        return "model"
    if has(columns.TRACK):
        return next((kind for kind in TRACK_KINDS if has(track_columns(kind)[0][-1])), "geoid")
    return "los" if has(columns.LINE_OF_SIGHT) else "points"
