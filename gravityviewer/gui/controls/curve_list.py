"""A plot's curves, each of which can be unticked and renamed."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem


class CurveList(QListWidget):
    edited = Signal(object, object)  # the hidden labels, and pairs of a label and its new one

    def __init__(self) -> None:
        super().__init__()
        self._labels: list[str] = []
        self.setAccessibleName("Curves")
        self.setMaximumHeight(8 * self.fontMetrics().height())
        self.itemChanged.connect(self._report)
        self.hide()

    def show_curves(self, labels: list[str], hidden: Sequence[str], renamed: Sequence[tuple[str, str]]) -> None:
        self.setVisible(bool(labels))
        if labels != self._labels:
            self._labels = labels
            with QSignalBlocker(self):
                self.clear()
                for label in labels:
                    self.addItem(item := QListWidgetItem(dict(renamed).get(label, label)))
                    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                    item.setCheckState(Qt.CheckState.Unchecked if label in hidden else Qt.CheckState.Checked)

    def _report(self) -> None:
        items = [(label, self.item(row)) for row, label in enumerate(self._labels)]
        self.edited.emit(
            tuple(label for label, item in items if item.checkState() != Qt.CheckState.Checked),
            tuple((label, item.text()) for label, item in items if item.text() != label),
        )
