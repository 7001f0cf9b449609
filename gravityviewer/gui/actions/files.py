"""Asks for files, and sends each to the part of the window that takes its kind."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog, QMenu

from gravityviewer.formats.tables.sight import SIGHT_COLUMNS
from gravityviewer.formats.tables.tracks import track_columns
from gravityviewer.gui.actions.tables import open_tables
from gravityviewer.gui.controls.widgets import menu_text
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.sniff import TRACK_KINDS, kind_of

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow


class FileOpener:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def _folder(self) -> Path:
        return Path(str(self._window.settings.value("folder", Path.cwd())))

    def _chosen(self, names: Sequence[str]) -> list[Path]:
        paths = [Path(name) for name in names if name]
        if paths:
            self._window.settings.setValue("folder", str(paths[0].parent))
        return paths

    def ask_to_read(self, title: str, kinds: str = "", *, several: bool = False) -> list[Path]:
        arguments = self._window, title, str(self._folder()), ";;".join(filter(None, (kinds, "All files (*)")))
        return self._chosen(
            QFileDialog.getOpenFileNames(*arguments)[0] if several else [QFileDialog.getOpenFileName(*arguments)[0]]
        )

    def ask_to_write(self, title: str, name: str, formats: dict[str, str]) -> Path | None:
        """The first of the formats, by suffix, is the usual one."""
        filters = {f"{label} (*{suffix})": suffix for suffix, label in formats.items()}
        usual = next(iter(formats))
        typed, kind = QFileDialog.getSaveFileName(
            self._window, title, str(self._folder() / (name + usual)), ";;".join(filters)
        )
        for path in self._chosen([typed]):
            if path.suffix.lower() in formats:
                return path
            # The dialog has not asked about replacing a file of the completed name, so none is replaced.
            suffix = filters.get(kind, usual)
            names = (f"{path.name}{f' ({count})' if count > 1 else ''}{suffix}" for count in itertools.count(1))
            return next(path.with_name(name) for name in names if not path.with_name(name).exists())
        return None

    def ask(self) -> None:
        self.open([str(path) for path in self.ask_to_read("Open", several=True)])

    def open(self, sources: Sequence[str]) -> None:
        """One after another, so that every model dropped together joins the picker."""
        if not sources:
            return
        window, source = self._window, sources[0]

        def route(kind: str) -> None:
            if kind == "model":
                window.models.open(source, then=lambda: self.open(sources[1:]))
            else:
                self._open_other(kind, [Path(name).absolute() for name in sources])

        if source.lower() in catalogue():
            route("model")
        else:
            window.worker.submit("open", lambda: kind_of(Path(source)), route, window.report, label="Opening")

    def _open_other(self, kind: str, paths: list[Path]) -> None:
        window = self._window
        if kind == "view":
            window.views.open(paths[0])
        elif kind == "lesson":
            window.lesson.open(paths[0])
        elif kind == "points":
            window.exports.points(paths[:1])
        elif kind == "los":
            window.tabs.setCurrentWidget(window.doppler)
            open_tables(window, paths[:1], SIGHT_COLUMNS, window.doppler.use_files)
        elif kind in TRACK_KINDS:
            # The column cannot say which acceleration it is, so a kind that the user has chosen stands.
            chosen = window.tracks.view.input.kind
            data = chosen if kind == "radial" and chosen in ("fixed", "cross") else kind
            window.tabs.setCurrentWidget(window.tracks)
            open_tables(window, paths, track_columns(data), lambda files: window.tracks.use_files(files, "files", data))

    def list_recent(self, menu: QMenu) -> None:
        models = self._window.models
        menu.clear()
        for model in models.recent[:12]:
            action = menu.addAction(menu_text(f"{Path(model.path).name}  ({model.name})"))
            action.setToolTip(model.path)
            action.triggered.connect(lambda _checked=False, path=model.path: models.open(path))
        menu.addSeparator()
        menu.addAction("Forget these models", models.forget_all).setEnabled(bool(models.recent))
