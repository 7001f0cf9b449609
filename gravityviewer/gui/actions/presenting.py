"""Presentation mode: full screen, large type, and the arrow keys for the degree."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QFont, QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow

_LARGER = 1.6
ARROWS = {"Right": (1, False), "Left": (-1, False), "Up": (1, True), "Down": (-1, True)}


class Presentation:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self.on = window, False
        self._state = window.windowState()
        self._keys = [QShortcut(QKeySequence(key), window, partial(self._step, *step)) for key, step in ARROWS.items()]
        self._enable_keys()
        window.tabs.currentChanged.connect(self._enable_keys)

    def _enable_keys(self) -> None:
        for shortcut in self._keys:
            shortcut.setEnabled(self.on and self._window.tab is self._window.explore)

    def _step(self, direction: int, leap: bool) -> None:
        self._window.explore.degree_bar.step(direction, leap=leap)

    def toggle(self) -> None:
        window, self.on = self._window, not self.on
        font = QFont(window.font())
        font.setPointSizeF(font.pointSizeF() * (_LARGER if self.on else 1))
        enlarged: list[QWidget] = [window.lesson, window.readout, *(tab.splitter for tab in window.all_tabs)]
        for widget in (*enlarged, *window.lesson.findChildren(QWidget)):  # a style sheet stops a font's descent
            widget.setFont(font)
        explore = window.explore
        for widget in (window.menuBar(), window.tabs.tabBar(), explore.sidebar, explore.panel_bar, window.timing):
            widget.setVisible(not self.on)
        self._enable_keys()
        if self.on:
            self._state = window.windowState()
            window.showFullScreen()
            explore.map_pane.setFocus()
            window.readout.setText("Arrow keys change the degree. Esc leaves.")
        else:
            window.setWindowState(self._state)
