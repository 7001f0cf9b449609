"""A list whose rows the user moves up and down, and removes."""

from collections.abc import Sequence
from typing import TypeVar

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QVBoxLayout, QWidget

from gravityviewer.gui.controls.widgets import button, in_a_row

T = TypeVar("T")


def rearranged(items: Sequence[T], order: Sequence[int]) -> tuple[T, ...]:
    return tuple(items[index] for index in order)


class OrderedList(QWidget):
    reordered = Signal(object)  # the rows that are left, by their former numbers
    chosen = Signal(int)

    def __init__(self, noun: str) -> None:
        super().__init__()
        self.rows = QListWidget()
        self.rows.setObjectName(f"{noun}List")
        self.rows.setAccessibleName(f"The {noun}s")
        self.rows.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows.currentRowChanged.connect(self._enable)
        self.rows.currentRowChanged.connect(self.chosen)
        self._buttons = (
            button("Up", f"Move this {noun} earlier.", lambda: self._move(-1), f"{noun}Up"),
            button("Down", f"Move this {noun} later.", lambda: self._move(1), f"{noun}Down"),
            button("Remove", f"Remove this {noun}.", lambda: self._move(0), f"{noun}Remove"),
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.rows, 1)
        layout.addWidget(in_a_row(*self._buttons, stretch=-1))

    @property
    def row(self) -> int:
        return self.rows.currentRow()

    def show_rows(self, texts: Sequence[str], row: int | None = None) -> None:
        row = min(max(self.row, 0) if row is None else row, len(texts) - 1)
        with QSignalBlocker(self.rows):
            self.rows.clear()
            self.rows.addItems(texts)
            self.rows.setCurrentRow(row)
        self._enable()

    def _enable(self) -> None:
        row, count = self.row, self.rows.count()
        for made, enabled in zip(self._buttons, (row > 0, 0 <= row < count - 1, row >= 0), strict=True):
            made.setEnabled(enabled)

    def _move(self, direction: int) -> None:
        """No direction removes it."""
        row, order = self.row, list(range(self.rows.count()))
        order.remove(row)
        if direction:
            order.insert(row + direction, row)
        with QSignalBlocker(self.rows):
            self.rows.setCurrentRow(row + direction)
        self.reordered.emit(order)
