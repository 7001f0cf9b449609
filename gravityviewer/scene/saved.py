"""Saved views: versioned JSON, in a file of its own or inside a PNG."""

import dataclasses
import json
import os
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from gravityviewer.base.errors import FileError, GravityViewerError
from gravityviewer.base.files import write_text
from gravityviewer.base.records import from_json, to_json
from gravityviewer.formats.source import decode, open_source
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.core.view import ModelRef, TableRef, View
from gravityviewer.scene.tabs import VIEWS, check_view, tab_of

T = TypeVar("T")
FORMAT, VERSION = "gravityviewer view", 1
PNG_KEY = "gravityviewer-view"


def view_text(view: View) -> str:
    tab = tab_of(view).name
    settings = to_json(with_files(view, os.path.abspath))
    return json.dumps({"format": FORMAT, "version": VERSION, "tab": tab, "view": settings}, indent=1) + "\n"


def save_view(view: View, path: Path) -> None:
    write_text(path, view_text(view))


def load_view(path: Path) -> View:
    """Files that are not where the view says are also looked for beside it."""
    try:
        saved = json.loads(_text_in(path))
    except json.JSONDecodeError as error:
        raise FileError(
            path, f"this is no saved view, or is damaged ({error.msg}). Save it again.", error.lineno
        ) from None
    except FileError:
        raise
    except (RecursionError, ValueError):
        saved = None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise FileError(path, "this is not a saved view. Open a file made with File > Save view.")
    version = saved.get("version")
    if isinstance(version, int) and version > VERSION:
        raise FileError(
            path,
            f"it was saved by a newer version (format {version}; this one reads {VERSION}). Upgrade gravityviewer.",
        )
    try:
        if version != VERSION:
            raise GravityViewerError("it has no format version")
        return beside(make_view(saved.get("tab"), saved.get("view")), path.parent)
    except GravityViewerError as error:
        raise FileError(
            path, f"this view is damaged: {str(error).rstrip('.')}. Correct it, or save it again."
        ) from None


def make_view(tab: object, settings: object, base: View | None = None) -> View:
    if not isinstance(tab, str) or tab not in VIEWS:
        raise GravityViewerError(f"tab is {tab!r}, but must be one of {', '.join(VIEWS)}")
    view = from_json(VIEWS[tab], settings, "view", base)
    check_view(view)
    return view


def _text_in(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            picture = stream.read(4) == b"\x89PNG"
    except OSError:
        picture = False  # open_source will name the cause
    if not picture:
        return decode(open_source(path).data)
    from PIL import PngImagePlugin

    try:
        with PngImagePlugin.PngImageFile(path) as image:
            text = image.info.get(PNG_KEY)
    except (OSError, SyntaxError, ValueError):
        raise FileError(path, "this picture is damaged. Export it again.") from None
    if not text:
        raise FileError(path, "this picture carries no view. Only an unedited PNG from File > Export figure does.")
    return str(text)


def with_files(value: T, move: Callable[[str], str]) -> T:
    """A copy of a view, or of any part of one, with each file's path passed through ``move``."""
    part: Any = value
    if isinstance(part, ModelRef | TableRef):
        bundled = isinstance(part, ModelRef) and part.source.lower() in catalogue()
        part = dataclasses.replace(part, source=part.source.lower() if bundled else move(part.source))
    elif dataclasses.is_dataclass(part) and not isinstance(part, type):
        part = dataclasses.replace(part, **{name: with_files(item, move) for name, item in vars(part).items()})
    elif type(part) is tuple:
        part = tuple(with_files(item, move) for item in part)
    return part


def beside(view: View, folder: Path) -> View:
    def find(source: str) -> str:
        places = (folder / source, folder / PureWindowsPath(source).name)
        return os.path.abspath(next((place for place in places if os.path.isfile(place)), places[0]))

    return with_files(view, find)
