"""Asks for files to read or write, starting in the folder that was used last."""

import itertools
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from gravityviewer.gui.work.workspace import Workspace


def _folder(space: Workspace) -> Path:
    return Path(str(space.settings.value("folder", Path.cwd())))


def _chosen(space: Workspace, names: Sequence[str]) -> list[Path]:
    paths = [Path(name) for name in names if name]
    if paths:
        space.settings.setValue("folder", str(paths[0].parent))
    return paths


def ask_to_read(space: Workspace, title: str, kinds: str = "", *, several: bool = False) -> list[Path]:
    arguments = space.frame, title, str(_folder(space)), ";;".join(filter(None, (kinds, "All files (*)")))
    return _chosen(
        space, QFileDialog.getOpenFileNames(*arguments)[0] if several else [QFileDialog.getOpenFileName(*arguments)[0]]
    )


def ask_to_write(space: Workspace, title: str, name: str, formats: dict[str, str]) -> Path | None:
    """The first of the formats, by suffix, is the usual one."""
    filters = {f"{label} (*{suffix})": suffix for suffix, label in formats.items()}
    usual = next(iter(formats))
    typed, kind = QFileDialog.getSaveFileName(
        space.frame, title, str(_folder(space) / (name + usual)), ";;".join(filters)
    )
    for path in _chosen(space, [typed]):
        if path.suffix.lower() in formats:
            return path
        # The dialog has not asked about replacing a file of the completed name, so none is replaced.
        suffix = filters.get(kind, usual)
        names = (f"{path.name}{f' ({count})' if count > 1 else ''}{suffix}" for count in itertools.count(1))
        return next(path.with_name(name) for name in names if not path.with_name(name).exists())
    return None


def ask_for_folder(space: Workspace, title: str) -> list[Path]:
    return _chosen(space, [QFileDialog.getExistingDirectory(space.frame, title, str(_folder(space)))])
