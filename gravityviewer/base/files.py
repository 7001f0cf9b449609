"""Atomic file writing, and telling when a file has changed."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from gravityviewer.base.errors import FileError
from gravityviewer.base.progress import checkpoint
from gravityviewer.base.system import advice_on_writing

Stamp = tuple[object, ...]


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces ``path`` on success. On failure an earlier file stays intact."""
    if path.exists() and not path.is_file():
        raise FileError(path, "this is a folder or a device. Give the name of a file to write.")
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".part-{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        scratch.touch()
        yield scratch
        checkpoint()
        with scratch.open("rb+") as stream:
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    except OSError as error:
        advice = advice_on_writing(error, os.path.exists(target))
        raise FileError(path, f"cannot be written ({error.strerror or error}). {advice}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def stamp(path: Path) -> Stamp:
    """Changes whenever the file does, even where a copy has kept its size and modification time."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return (str(path),)
    state = status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
    return _resolved(os.path.abspath(path), path, state), *state


@lru_cache(64)
def _resolved(_absolute: str, path: Path, _state: tuple[int, ...]) -> str:
    """Remembered while it leads to the same file, since every frame of a drag asks."""
    return str(path.resolve())


def sha256_of(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while piece := stream.read(2**22):
            checkpoint()
            digest.update(piece)
    return digest.hexdigest()
