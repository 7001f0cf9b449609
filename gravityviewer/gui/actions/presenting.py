"""Presentation mode: full screen, large type, and the arrow keys for the degree or the month."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QFont, QKeySequence, QShortcut
from PySide6.QtWidgets import QLabel, QWidget

from gravityviewer.gui.tabs.tab_set import TabSet

_LARGER = 1.6
ARROWS = {"Right": (1, False), "Left": (-1, False), "Up": (1, True), "Down": (-1, True)}


class Presentation:
    def __init__(
        self, frame: QWidget, tabs: TabSet, lesson: QWidget, status: QLabel, hidden: Sequence[QWidget]
    ) -> None:
        """The lesson and the status line grow with the maps. The ``hidden`` widgets make way for them."""
        self._frame, self._tabs, self._lesson, self._status, self.on = frame, tabs, lesson, status, False
        self._hidden = (*hidden, tabs.tabBar(), *(widget for tab in tabs.all for widget in tab.backstage))
        self._state = frame.windowState()
        self._keys = [QShortcut(QKeySequence(key), frame, partial(self._step, *step)) for key, step in ARROWS.items()]
        self._enable_keys()
        tabs.currentChanged.connect(self._enable_keys)

    def _enable_keys(self) -> None:
        for shortcut in self._keys:
            shortcut.setEnabled(self.on and bool(self._tabs.current.arrows))

    def _step(self, direction: int, leap: bool) -> None:
        self._tabs.current.step(direction, leap)

    def toggle(self) -> None:
        frame, self.on = self._frame, not self.on
        font = QFont(frame.font())
        font.setPointSizeF(font.pointSizeF() * (_LARGER if self.on else 1))
        enlarged = [self._lesson, self._status, *(tab.splitter for tab in self._tabs.all)]
        for widget in (*enlarged, *self._lesson.findChildren(QWidget)):  # a style sheet stops a font's descent
            widget.setFont(font)
        for widget in self._hidden:
            widget.setVisible(not self.on)
        self._status.setMinimumHeight(self._status.fontMetrics().height())
        self._enable_keys()
        if self.on:
            self._state = frame.windowState()
            frame.showFullScreen()
            tab = self._tabs.current
            tab.map_pane.setFocus()
            self._status.setText(f"Arrow keys change {tab.arrows}. " * bool(tab.arrows) + "Esc leaves.")
        else:
            self._status.clear()
            frame.setWindowState(self._state)
