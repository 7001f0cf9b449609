"""Saves and restores views, asks after files that have moved, and offers the last view on restart."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialog, QVBoxLayout

from gravityviewer.base.errors import GravityViewerError, MissingFileError
from gravityviewer.base.paths import user_folder
from gravityviewer.gui.controls.widgets import dialog_buttons, plain_label, show_dialog
from gravityviewer.scene.saved import load_view, save_view, with_files
from gravityviewer.scene.tabs import View

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow


def _last() -> Path:
    return user_folder("config") / "last_view.json"


class ViewKeeper:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def save(self) -> None:
        view = self._window.tab.view
        self._window.exports.save(
            "Save view", self._window.tab.title.lower(), {".json": "Saved view"}, lambda path: save_view(view, path)
        )

    def ask(self) -> None:
        for path in self._window.files.ask_to_read("Open view", "Saved views and exported pictures (*.json *.png)"):
            self.open(path)

    def open(self, path: Path) -> None:
        self._window.worker.submit("open", lambda: load_view(path), self.show, self._window.report, label="Opening")

    def show(self, view: View) -> None:
        tab = next(tab for tab in self._window.all_tabs if type(tab.view) is type(view))
        tab.presenter.show_view(view)  # first, so that the tab does not start on its old view
        self._window.tabs.setCurrentWidget(tab)

    def failed(self, error: BaseException, view: View) -> None:
        """A view has failed. If that is for want of a file, ask where the file is."""
        self._window.report(error)
        if isinstance(error, MissingFileError):
            self._ask_where(
                str(error.path),
                lambda found: self.show(with_files(view, lambda old: found if Path(old) == error.path else old)),
            )

    def _ask_where(self, missing: str, found: Callable[[str], object]) -> None:
        name, dialog = PureWindowsPath(missing).name, QDialog(self._window)
        dialog.setObjectName("locateDialog")
        dialog.setWindowTitle("A file has moved")
        dialog.setMinimumWidth(460)
        layout = QVBoxLayout(dialog)
        layout.addWidget(plain_label(f"This view needs {name}, which is no longer at\n{missing}\n\nWhere is it now?"))
        layout.addWidget(dialog_buttons(dialog, "Find it…"))
        show_dialog(
            dialog,
            lambda: [found(os.path.abspath(path)) for path in self._window.files.ask_to_read(f"Where is {name}?")],
        )

    def offer_last(self) -> None:
        if _last().is_file():
            self._window.banner.say(
                "Pick up where you left off?", error=False, offer=("Restore the last view", lambda: self.open(_last()))
            )

    def remember(self) -> None:
        """A window that was only opened and closed again keeps the earlier view on offer."""
        tab = self._window.tab
        if tab.view != type(tab.view)():
            with suppress(OSError, GravityViewerError):
                _last().parent.mkdir(parents=True, exist_ok=True)
                save_view(tab.view, _last())
