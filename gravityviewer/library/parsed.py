"""A disk cache of parsed model files. A stale or damaged entry is simply rebuilt."""

import hashlib
from contextlib import suppress
from pathlib import Path

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.paths import user_folder
from gravityviewer.base.version import __version__
from gravityviewer.field.model import GravityModel
from gravityviewer.formats.models import npz
from gravityviewer.formats.models.files import read_model
from gravityviewer.formats.models.header import Overrides
from gravityviewer.formats.source import open_source

_SMALLEST = 100_000  # bytes; a smaller file parses as fast as its cache entry loads
_MOST_BYTES = 2 * 1024**3


def stamp(path: Path) -> tuple[object, ...]:
    """Changes whenever the file does, even where a copy has kept its size and modification time."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return (str(path),)
    return str(path.resolve()), status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode(errors="replace")).hexdigest()[:20]


def read_cached(path: Path, overrides: Overrides) -> GravityModel:
    state = stamp(path)
    size = state[1] if len(state) > 1 else 0
    # The binary formats are as quick as the cache, and GeographicLib's has a second file to go stale.
    if not isinstance(size, int) or size < _SMALLEST or path.name.lower().endswith((".npz", ".egm.cof")):
        return read_model(path, overrides)
    folder, prefix = user_folder("cache") / "models", _digest((state[0], overrides))
    entry = folder / f"{prefix}-{_digest((state, __version__))}.npz"
    with suppress(GravityViewerError):
        return npz.read(open_source(entry))
    model = read_model(path, overrides)
    with suppress(GravityViewerError, OSError):  # a full or read-only cache costs only time
        folder.mkdir(parents=True, exist_ok=True)
        for stale in folder.glob(f"{prefix}-*.npz"):
            stale.unlink()
        npz.write(model, entry, compress=False)
        _prune(folder)
    return model


def _prune(folder: Path) -> None:
    total = 0
    for entry in sorted(folder.glob("*.npz"), key=lambda entry: -entry.stat().st_mtime):
        total += entry.stat().st_size
        if total > _MOST_BYTES:
            entry.unlink()
