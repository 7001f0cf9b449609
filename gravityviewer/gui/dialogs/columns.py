"""A preview of a table, in which the user says what its columns hold."""

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gravityviewer.formats.tables.reader import Assignment, Preview
from gravityviewer.gui.controls.form import Choice
from gravityviewer.gui.controls.widgets import dialog_buttons, in_a_row, plain_label


class ColumnDialog(QDialog):
    def __init__(self, preview: Preview, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("columnDialog")
        self.setWindowTitle(f"Columns of {preview.path.name}")
        self._preview = preview
        headings = preview.headings[:60]
        sample = QTableWidget(len(preview.rows), len(headings))
        sample.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        sample.setTabKeyNavigation(False)
        sample.setHorizontalHeaderLabels(headings)
        for row, cells in enumerate(preview.rows):
            for column, cell in enumerate(cells[: len(headings)]):
                sample.setItem(row, column, QTableWidgetItem(cell[:100]))
        self._choices: dict[str, tuple[Choice, Choice]] = {}
        rows = QFormLayout()
        for role in (*preview.required, *preview.optional):
            index, unit = preview.guess.get(role.name, (-1, role.unit))
            source, units = Choice(), Choice()
            source.setObjectName(f"{role.name}Column")
            source.setToolTip("The column that holds it")
            none = "choose…" if role in preview.required else "none"
            source.offer({-1: none} | {i: heading or f"column {i + 1}" for i, heading in enumerate(preview.headings)})
            source.select(index)
            source.currentIndexChanged.connect(self._check)
            units.setObjectName(f"{role.name}Unit")
            units.setToolTip("The unit of that column")
            units.offer({name: name.replace("_", "/") for name in role.units or [""]})
            units.select(unit)
            units.setEnabled(len(role.units) > 1)
            self._choices[role.name] = source, units
            rows.addRow(role.name.replace("_", " ").capitalize(), in_a_row(source, units))
        self._buttons = dialog_buttons(self)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(preview.problem))
        layout.addWidget(sample, 1)
        layout.addLayout(rows)
        layout.addWidget(self._buttons)
        self.resize(600, 520)
        self._check()

    def _check(self) -> None:
        chosen = {name: source.currentIndex() for name, (source, _) in self._choices.items() if source.currentIndex()}
        complete = all(role.name in chosen for role in self._preview.required)
        distinct = len(set(chosen.values())) == len(chosen)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(complete and distinct)

    def assignments(self) -> tuple[Assignment, ...]:
        return tuple(
            Assignment(name, str(source.currentIndex() or ""), units.values[units.currentIndex()])
            for name, (source, units) in self._choices.items()
        )
