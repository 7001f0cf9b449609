"""Where the shipped data and the user's own folders are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the data inside the package; a checkout keeps it beside the package.
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

RESOURCES = _DATA / "resources"
SAMPLE_DATA = _DATA / "sample_data"


def user_folder(kind: str) -> Path:
    """The user's ``cache``, ``config`` or ``data`` folder. GRAVITYVIEWER_HOME gathers all three."""
    if home := os.environ.get("GRAVITYVIEWER_HOME"):
        return Path(home) / kind
    folders = platformdirs.PlatformDirs("gravityviewer", appauthor=False)
    return Path(getattr(folders, f"user_{kind}_dir"))
