"""Makes a lesson from the views in the window, which stays in use beside it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QPlainTextEdit, QVBoxLayout, QWidget

from gravityviewer.gui.controls.form import Choice, Form
from gravityviewer.gui.controls.ordered_list import OrderedList, rearranged
from gravityviewer.gui.controls.widgets import button, in_a_row
from gravityviewer.scene.core.describe import short
from gravityviewer.scene.core.view import changed
from gravityviewer.scene.explore.view import ExploreView
from gravityviewer.scene.lessons import Lesson, Step

_FOCUS = {"map": "The map alone", "both": "Map and panel", "panel": "Mostly the panel"}


class LessonEditor(QDialog):
    edited = Signal()
    step_chosen = Signal(object)
    asked = Signal(str)  # add, update, try, save or new

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("lessonEditor")
        self.setWindowTitle("Make a lesson")
        self.lesson = Lesson("", ())
        self._title = QLineEdit(placeholderText="The lesson's title")
        self._title.setObjectName("lessonTitle")
        self._title.textEdited.connect(lambda text: self._set(replace(self.lesson, title=text)))
        self.list, self._form, self.control = OrderedList("step"), Form(self.change_step), Choice()
        self._removed: list[Step] = []
        self._put_back = button("Put back", "Restore the last step that was removed.", self._restore, "restoreStep")
        self._put_back.hide()
        self.list.reordered.connect(self._reorder)
        self.list.chosen.connect(self._show_step)
        self._add_step_controls(self._form)
        left, right, top, whole = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        left.addWidget(self._ask("add", "Add the present view as a step", "After the chosen step."))
        left.addWidget(self.list, 1)
        left.addWidget(self._put_back)
        right.addWidget(self._form)
        top.addLayout(left, 2)
        top.addLayout(right, 3)
        self._needing_steps = (
            self._ask("try", "Try it", "Run the lesson from the chosen step."),
            self._ask("save", "Save…", "As one file, with any files of yours that it uses."),
            self._ask("new", "Start afresh", "Begin another lesson."),
        )
        whole.addWidget(self._title)
        whole.addLayout(top, 1)
        whole.addWidget(in_a_row(*self._needing_steps, button("Close", "Your draft is kept.", self.hide), stretch=-1))
        self.resize(720, 340)

    def _ask(self, what: str, label: str, hint: str) -> QWidget:
        return button(label, hint, lambda: self.asked.emit(what), f"{what}Lesson")

    def _add_step_controls(self, form: Form) -> None:
        text = QPlainTextEdit(tabChangesFocus=True)
        text.setPlaceholderText("What the class should see. {Maximum} becomes that number from the side panel.")
        text.textChanged.connect(lambda: self.change_step({"text": text.toPlainText()}))

        def show_text(step: Step) -> None:
            if text.toPlainText() != step.text:
                with QSignalBlocker(text):
                    text.setPlainText(step.text)

        def mark(typed: str) -> None:
            self.change_step({"view.style.marks": tuple(filter(None, map(str.strip, typed.split(";"))))})
            self._show_step()

        form.on_sync(show_text)
        form.add("", text, name="stepText")
        self._add_line("question", "Shown after the text.")
        self._add_line("answer", "Hidden until it is asked for.")
        marks = form.text(lambda step: "; ".join(step.view.style.marks), mark, "Tokyo; The low = 5N 78E", "stepMarks")
        form.add(
            "Marks", marks, "Places to point out, apart by semicolons: a name, or a label = a name or coordinates."
        )
        form.choice("Room for", "focus", _FOCUS, "What the step is about.")
        self.control.currentIndexChanged.connect(
            lambda index: self.change_step({"control": self.control.values[index]})
        )
        form.add("Control", self.control, "One control that stays in view while you present.", name="stepControl")
        form.add("", self._ask("update", "Give it the present view", "In place of the one that this step has."))

    def _add_line(self, name: str, hint: str) -> None:
        line = QLineEdit(placeholderText="none")
        line.textEdited.connect(lambda typed: self.change_step({name: typed}))
        self._form.on_sync(lambda step: line.setText(getattr(step, name)))
        self._form.on_sync(lambda _step: line.setCursorPosition(0))
        self._form.add(name.title(), line, hint, name=f"step{name.title()}")

    @property
    def step(self) -> Step | None:
        return self.lesson.steps[self.list.row] if self.lesson.steps else None

    def show_lesson(self, lesson: Lesson, row: int | None = None) -> None:
        self._title.setText(lesson.title)
        self._set(lesson, row)
        self._show_step()

    def insert(self, step: Step) -> None:
        row, steps = self.list.row + 1, self.lesson.steps
        self.show_lesson(replace(self.lesson, steps=(*steps[:row], step, *steps[row:])), row)
        self.findChildren(QPlainTextEdit)[0].setFocus()

    def _reorder(self, order: list[int]) -> None:
        self._removed += [step for row, step in enumerate(self.lesson.steps) if row not in order]
        self._put_back.setVisible(bool(self._removed))
        self.show_lesson(replace(self.lesson, steps=rearranged(self.lesson.steps, order)))

    def _restore(self) -> None:
        self.insert(self._removed.pop())
        self._put_back.setVisible(bool(self._removed))

    def change_step(self, changes: dict[str, Any]) -> None:
        steps = (changed(step, changes) if row == self.list.row else step for row, step in enumerate(self.lesson.steps))
        self._set(replace(self.lesson, steps=tuple(steps)))

    def _set(self, lesson: Lesson, row: int | None = None) -> None:
        self.lesson = lesson
        self.list.show_rows([f"{count}. {short(x.text, 60) or '…'}" for count, x in enumerate(lesson.steps, 1)], row)
        for widget in (self._form, *self._needing_steps):
            widget.setEnabled(bool(lesson.steps))
        self.edited.emit()

    def _show_step(self) -> None:
        self._form.sync(self.step or Step("", ExploreView()))
        if step := self.step:
            self.step_chosen.emit(step)
