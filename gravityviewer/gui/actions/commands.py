"""Each command of the window, declared once. The menus and the list of keys are built from this."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from gravityviewer.gui.actions import help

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
    exports, lesson = window.exports, window.lesson

    def drawn() -> bool:
        return window.tab.scene is not None

    def exploring() -> bool:
        return window.tab is window.explore and drawn()

    return {
        "&File": [
            Command("open", "&Open…", "Ctrl+O", "Open a model, a table, a saved view or a lesson", window.files.ask),
            Command("download", "&Get more models…", "", "Download a published model", window.models.offer_downloads),
            None,
            Command(
                "openView", "Open &view…", "Ctrl+Shift+O", "Open a saved view or an exported PNG", window.views.ask
            ),
            Command("saveView", "&Save view…", "Ctrl+S", "Save all of this tab's settings", window.views.save),
            None,
            Command("exportFigure", "Export &figure…", "Ctrl+E", "Export a PNG, PDF or SVG", exports.figure, drawn),
            Command("copy", "&Copy figure", "Ctrl+Shift+C", "Copy the map as a picture", exports.copy, drawn),
            Command(
                "exportData",
                "Export &data…",
                "Ctrl+D",
                "Export a grid, contours or a plot's numbers",
                exports.data,
                drawn,
            ),
            Command(
                "exportAnimation",
                "Export &animation…",
                "",
                "Export Play's sweep as a GIF",
                exports.animation,
                exploring,
            ),
            Command(
                "exportPoints",
                "Export values at my &points…",
                "",
                "Add the map's quantity to a table of places",
                exports.points,
                exploring,
            ),
            Command("exportModel", "Export &model…", "", "Write the model as .gfc or .npz", exports.model, exploring),
            None,
            Command("quit", "&Quit", "Ctrl+Q", "Close the window", window.close),
        ],
        "&View": [
            Command(
                "undo",
                "&Undo",
                "Ctrl+Z",
                "Undo a change of view",
                lambda: window.tab.presenter.travel(-1),
                lambda: window.tab.presenter.history.can_undo,
            ),
            Command(
                "redo",
                "&Redo",
                "Ctrl+Shift+Z or Ctrl+Y",
                "Redo it",
                lambda: window.tab.presenter.travel(1),
                lambda: window.tab.presenter.history.can_redo,
            ),
            Command(
                "reset",
                "&Start this tab afresh",
                "",
                "Go back to the tab's first view",
                lambda: window.views.show(type(window.tab.view)()),
            ),
            None,
            *(
                Command(
                    f"tab{count}",
                    tab.title,
                    f"Ctrl+{count}",
                    f"Go to {tab.title}",
                    partial(window.tabs.setCurrentWidget, tab),
                )
                for count, tab in enumerate(window.all_tabs, 1)
            ),
            None,
            Command(
                "playSweep",
                "&Play",
                "Ctrl+P",
                "Play or stop the sweep through the degrees",
                window.explore.player.toggle,
                exploring,
            ),
            Command(
                "present",
                "Presentation &mode",
                "F5 or F11",
                "Enter or leave presentation mode",
                window.presentation.toggle,
            ),
            Command("escape", "&Cancel", "Esc", "Cancel long work, or else leave presentation mode", window.escape),
        ],
        "&Lessons": [
            None,
            Command("openLesson", "&Open a lesson…", "", "Open a lesson file of your own", lesson.ask),
            Command(
                "nextStep",
                "&Next step",
                "PgDown",
                "Go to the lesson's next step",
                lambda: lesson.step(1),
                lambda: lesson.can_step(1),
            ),
            Command(
                "lastStep",
                "&Previous step",
                "PgUp",
                "Go back a step",
                lambda: lesson.step(-1),
                lambda: lesson.can_step(-1),
            ),
        ],
        "&Help": [
            Command("keys", "&Keys", "F1", "List the keys", lambda: help.show_keys(window)),
            Command("glossary", "&Glossary", "", "What the quantities mean", lambda: help.show_glossary(window)),
            Command("credits", "&Credits", "", "The papers, models and libraries", lambda: help.show_credits(window)),
        ],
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
