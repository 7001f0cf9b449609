"""Gives the commands' keys back to the window while a text or number box has the focus."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDoubleSpinBox, QLineEdit, QSpinBox, QWidget


def _is_being_typed_in(box: QObject) -> bool:
    if isinstance(box, QSpinBox | QDoubleSpinBox):
        shown = box.textFromValue(box.value())  # type: ignore[arg-type]
        return box.cleanText() != shown and box.text() != box.specialValueText()
    return isinstance(box, QLineEdit) and box.isModified() and box.isUndoAvailable()


# The direction of each, and whether it is up or down.
ARROWS = {
    Qt.Key.Key_Right: (1, False),
    Qt.Key.Key_Left: (-1, False),
    Qt.Key.Key_Up: (1, True),
    Qt.Key.Key_Down: (-1, True),
}


class CommandKeys(QObject):
    """A box keeps Undo and Redo only while it holds typing that has not been entered."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow)

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if old:
            old.removeEventFilter(self)
        if isinstance(new, QSpinBox | QDoubleSpinBox | QLineEdit) and new.window() is self._window:
            new.installEventFilter(self)

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys, pressed = QKeySequence.StandardKey, QKeySequence(event.keyCombination())
        if event.matches(keys.Undo) or event.matches(keys.Redo):
            return not _is_being_typed_in(box)
        control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if not (control and any(pressed in action.shortcuts() for action in self._window.actions())):
            return False
        if isinstance(box, QLineEdit):  # so that the command acts on what has been typed
            box.editingFinished.emit()
        elif isinstance(box, QSpinBox | QDoubleSpinBox):
            box.interpretText()
        return True
