"""The strip above the tabs that walks through a lesson. All the controls stay live under it."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QMenu

from gravityviewer.gui.actions.documents import open_document
from gravityviewer.gui.controls.widgets import button, menu_text, plain_label, tool_button
from gravityviewer.gui.dialogs.files import ask_to_read
from gravityviewer.gui.tabs.tab_set import TabSet
from gravityviewer.gui.work.workspace import Workspace
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.lessons import Lesson, filled, lesson_files, lesson_title, load_lesson


class LessonBar(QFrame):
    stepped = Signal()

    def __init__(self, space: Workspace, tabs: TabSet) -> None:
        super().__init__()
        self._space, self._tabs = space, tabs
        self.lesson: Lesson | None = None
        self.index = 0
        self.setObjectName("lessonBar")
        self.setStyleSheet("#lessonBar { background: rgba(230, 159, 0, 36); border-bottom: 1px solid #e69f00; }")
        self.heading, self.text = plain_label(), plain_label()
        self.heading.setStyleSheet("font-weight: bold;")
        self.text.setObjectName("lessonText")
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._back = button("Back", "The step before (Page Up)", lambda: self.step(-1), "lessonBack")
        self._next = button("Next", "The next step (Page Down)", lambda: self.step(1), "lessonNext")
        layout = QGridLayout(self)
        layout.setContentsMargins(12, 5, 6, 6)
        layout.setVerticalSpacing(0)
        layout.addWidget(self.heading, 0, 0)
        for column, widget in enumerate(
            (self._back, self._next, tool_button("×", "End the lesson", self.end, "lessonEnd")), 1
        ):
            layout.addWidget(widget, 0, column)
        layout.addWidget(self.text, 1, 0, 1, 4)
        layout.setColumnStretch(0, 1)
        self.hide()

    def list_lessons(self, menu: QMenu) -> None:
        """Above the menu's own commands."""
        first = menu.actions()[0]
        for path in lesson_files():
            action = menu.addAction(menu_text(lesson_title(path)))
            action.setData(str(path))
            action.triggered.connect(lambda _checked=False, path=path: self.open(path))
            menu.insertAction(first, action)

    def ask(self) -> None:
        for path in ask_to_read(self._space, "Open a lesson", "Lessons (*.toml)"):
            self.open(path)

    def open(self, path: Path) -> None:
        open_document(self._space, path, load_lesson, self._begin)

    def _begin(self, lesson: Lesson) -> None:
        self.lesson, self.index = lesson, 0
        self.step(0)
        self.show()
        self._make_room()

    def _make_room(self) -> None:
        """For the longest step, so that the controls below stay where they are throughout the lesson."""
        texts = [re.sub(r"\{[^{}]+\}", "0000 mGal", step.text) for step in self.lesson.steps] if self.lesson else []
        box, flags = (0, 0, self.width() - 20, 0), Qt.TextFlag.TextWordWrap
        heights = (self.text.fontMetrics().boundingRect(*box, flags, text).height() for text in texts)
        self.text.setMinimumHeight(min(max(heights, default=0), self.window().height() // 4))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def can_step(self, direction: int) -> bool:
        return self.lesson is not None and 0 <= self.index + direction < len(self.lesson.steps)

    def step(self, direction: int) -> None:
        if self.lesson is None or not self.can_step(direction):
            return
        self.index += direction
        step = self.lesson.steps[self.index]
        self.heading.setText(f"{self.lesson.title}  ·  {self.index + 1} of {len(self.lesson.steps)}")
        self.text.setText(filled(step.text, None))
        self._back.setEnabled(self.can_step(-1))
        self._next.setEnabled(self.can_step(1))
        self._tabs.show_view(step.view)
        if scene := self._tabs.current.scene:
            self.scene_ready(scene)
        self.stepped.emit()

    def scene_ready(self, scene: Scene) -> None:
        """The numbers are those of the step's own view, and stay when the user moves on from it."""
        if self.lesson and not scene.preview and scene.view == (step := self.lesson.steps[self.index]).view:
            self.text.setText(filled(step.text, scene))

    def end(self) -> None:
        self.lesson = None
        self.hide()
        self.stepped.emit()
