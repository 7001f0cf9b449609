"""Asks which of a file's readings is meant."""

from typing import Any

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from gravityviewer.base.errors import QuestionError
from gravityviewer.gui.controls.form import Choice
from gravityviewer.gui.controls.widgets import dialog_buttons, plain_label


class QuestionDialog(QDialog):
    def __init__(self, question: QuestionError, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("questionDialog")
        self.setWindowTitle(question.path.name)
        self._answers, self._choice = list(question.answers.values()), Choice()
        self._choice.setObjectName("answer")
        self._choice.setToolTip("How the file is to be read")
        self._choice.offer(dict(enumerate(question.answers)))
        layout = QVBoxLayout(self)
        for widget in (
            plain_label(f"{question.path.name}: {question.cause}."),
            self._choice,
            dialog_buttons(self, "Open"),
        ):
            layout.addWidget(widget)
        self.setMinimumWidth(460)

    def answer(self) -> dict[str, Any]:
        """The overrides that choose it."""
        return self._answers[self._choice.currentIndex()]
