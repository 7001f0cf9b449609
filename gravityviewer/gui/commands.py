"""Each command of the window, declared once. The menus and the list of keys are built from this."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow


class Command(NamedTuple):
    name: str
    label: str
    keys: str
    hint: str
    run: Callable[[], object]
    enabled: Callable[[], bool] = lambda: True


def commands(window: "MainWindow") -> dict[str, list[Command | None]]:
    """By menu. None is a separator."""
    return {
        "&File": [
            Command("open", "&Open…", "Ctrl+O", "Open a model, a table, a saved view or a lesson", window.files.ask),
            Command("download", "&Get more models…", "", "Download a published model", window.models.offer_downloads),
            None,
            Command("quit", "&Quit", "Ctrl+Q", "Close the window", window.close),
        ]
    }


def build_menus(window: "MainWindow") -> tuple[dict[str, QMenu], list[tuple[Command, QAction]]]:
    menus, made = {}, []
    for title, listed in commands(window).items():
        menus[title.replace("&", "")] = menu = window.menuBar().addMenu(title)
        menu.setToolTipsVisible(True)
        for command in listed:
            if command is None:
                menu.addSeparator()
                continue
            action = QAction(command.label, window)
            action.setObjectName(command.name)
            action.setToolTip(command.hint)
            action.setShortcuts([QKeySequence(keys) for keys in command.keys.split(" or ") if keys])
            action.triggered.connect(lambda _checked=False, run=command.run: run())
            menu.addAction(action)
            window.addAction(action)  # so that its keys work while the menu bar is hidden
            made.append((command, action))
    return menus, made
