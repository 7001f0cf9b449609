"""Gives Undo and Redo back to the window while a text or number box has the focus."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDoubleSpinBox, QLineEdit, QSpinBox, QWidget


def _is_being_typed_in(box: QObject) -> bool:
    if isinstance(box, QSpinBox | QDoubleSpinBox):
        shown = box.textFromValue(box.value())  # type: ignore[arg-type]
        return box.cleanText() != shown and box.text() != box.specialValueText()
    return isinstance(box, QLineEdit) and box.isModified() and box.isUndoAvailable()


class UndoKeys(QObject):
    """A box keeps them only while it holds typing that has not been entered."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow)

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if old:
            old.removeEventFilter(self)
        if isinstance(new, QSpinBox | QDoubleSpinBox | QLineEdit) and new.window() is self.parent():
            new.installEventFilter(self)

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence.StandardKey
        return (event.matches(keys.Undo) or event.matches(keys.Redo)) and not _is_being_typed_in(box)
