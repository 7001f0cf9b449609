"""A map's values as a table that copies into a spreadsheet."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QTableView

from gravityviewer.field.grids import Grid
from gravityviewer.scene.core.describe import latitude_text, longitude_text

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
# Qt asks for seven roles of every cell, and looking an enum up takes longer than the answer.
_TEXT, _ALIGNMENT = Qt.ItemDataRole.DisplayRole.value, Qt.ItemDataRole.TextAlignmentRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Values(QAbstractTableModel):
    """North at the top, west at the left."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = Grid(np.zeros(0), np.zeros(0), np.zeros((0, 0)))
        self.decimals = 1

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.grid.latitude)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.grid.longitude)

    def data(self, index: _Index, role: int = _TEXT) -> Any:
        if role != _TEXT:
            return _RIGHT if role == _ALIGNMENT else None
        value = self.grid.values[-1 - index.row(), index.column()]
        return f"{value:.{self.decimals}f}".replace("-", "−").replace("nan", "")

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if role != _TEXT:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return longitude_text(float(self.grid.longitude[section]))
        return latitude_text(float(self.grid.latitude[-1 - section]))


class ValueTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("valueTable")
        self.setAccessibleName("Values of the map")
        self._values = _Values()
        self._values.setParent(self)
        self.setModel(self._values)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self._fit_cells()

    def _fit_cells(self) -> None:
        values, metrics = self._values, self.fontMetrics()
        widest = f"−{np.abs(np.nan_to_num(values.grid.values)).max(initial=0):.{values.decimals}f}"
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 4)
        self.horizontalHeader().setDefaultSectionSize(max(map(metrics.horizontalAdvance, (widest, "000.0°W"))) + 16)

    def showEvent(self, event: QShowEvent) -> None:
        """The cells are painted just after the map that comes with them, since both at once would stall the window."""
        super().showEvent(event)
        self.viewport().setUpdatesEnabled(False)
        QTimer.singleShot(40, self, lambda: self.viewport().setUpdatesEnabled(True))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit_cells()
        super().changeEvent(event)

    def show_grid(self, grid: Grid) -> None:
        values = self._values
        if grid is values.grid:
            return
        peak = float(np.abs(np.nan_to_num(grid.values)).max())
        values.decimals = int(np.clip(3 - np.floor(np.log10(peak)), 0, 8)) if peak else 1
        if grid.values.shape == values.grid.values.shape:  # keep the user's place and selection
            values.grid = grid
            self.viewport().update()
            self.horizontalHeader().viewport().update()
            self.verticalHeader().viewport().update()
        else:
            values.beginResetModel()
            values.grid = grid
            values.endResetModel()
        self._fit_cells()

    def copy(self, *, whole: bool = False) -> None:
        """The selection, or else everything, as tab-separated numbers under their longitudes and latitudes."""
        grid, rows, columns = self._values.grid, slice(None), slice(None)
        if not whole and self.selectionModel().hasSelection():
            chosen = self.selectionModel().selection().first()
            rows, columns = slice(chosen.top(), chosen.bottom() + 1), slice(chosen.left(), chosen.right() + 1)
        body = np.column_stack([grid.latitude[::-1][rows], grid.values[::-1][rows, columns]])
        lines = [
            "\t".join([f"{value:.8g}" for value in row]) for row in (grid.longitude[columns].tolist(), *body.tolist())
        ]
        text = "latitude \\ longitude\t" + "\n".join(lines) + "\n"
        QGuiApplication.clipboard().setText(text.replace(".", self.locale().decimalPoint()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.copy() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)
