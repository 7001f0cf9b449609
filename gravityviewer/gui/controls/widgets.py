"""Small widgets that several parts of the window use."""

import html
import time
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gravityviewer.gui.work.worker import Worker
from gravityviewer.scene.core.content import Fact


def tip(text: str) -> str:
    """A tooltip that wraps, and shows any text as it is."""
    return "<p>" + html.escape(text).replace("\n", "<br>") + "</p>"


def plain_label(text: str = "", *, wrap: bool = True, faint: bool = False) -> QLabel:
    label = QLabel(wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    label.setText(text)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    if faint:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def button(text: str, hint: str, clicked: Callable[[], object], name: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip(hint))
    made.setObjectName(name)
    made.clicked.connect(lambda: clicked())
    return made


def tool_button(text: str, hint: str, clicked: Callable[[], object], name: str = "") -> QToolButton:
    made = QToolButton()
    made.setText(text)
    made.setToolTip(tip(hint))
    made.setAccessibleName(hint)
    made.setObjectName(name)
    made.clicked.connect(lambda: clicked())
    return made


def in_a_row(*widgets: QWidget, stretch: int = 0) -> QWidget:
    """Side by side; the widget at index ``stretch`` takes the spare room."""
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for index, widget in enumerate(widgets):
        layout.addWidget(widget, int(index == stretch))
    return row


def menu_text(text: str) -> str:
    """Menus take & to mark a key."""
    return text.replace("&", "&&")


def dialog_buttons(dialog: QDialog, accept: str = "") -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setObjectName("accept")
    if accept:
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(accept)
    return buttons


def show_dialog(dialog: QDialog, accepted: Callable[[], object] | None = None) -> None:
    """Without a nested event loop, so that results keep arriving in order."""
    if accepted:
        dialog.accepted.connect(accepted)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def faded(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


class Section(QWidget):
    """A heading that folds its content away. Unlike superqt's, it follows a change of theme and of content."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.heading = tool_button(title, f"Show or hide: {title.lower()}", lambda: self.unfold(content.isHidden()))
        self.heading.setAutoRaise(True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setIconSize(QSize(10, 10))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.heading)
        layout.addWidget(content)
        self.unfold(False)

    def unfold(self, shown: bool = True) -> None:
        self._content.setVisible(shown)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)


class Banner(QFrame):
    """A message above the maps that blocks nothing, and may offer one action."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = plain_label()
        self.label.setObjectName("message")
        self._action: Callable[[], object] | None = None
        self.action_button = button("", "Do what the message offers.", self._act, "bannerAction")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.action_button)
        layout.addWidget(tool_button("×", "Close this message", self.hide))
        self._fade = QTimer(self, singleShot=True, interval=5000)
        self._fade.timeout.connect(self.hide)
        self.hide()

    def say(
        self,
        text: str,
        *,
        error: bool = True,
        brief: bool = False,
        offer: tuple[str, Callable[[], object]] | None = None,
    ) -> None:
        tint = "214, 69, 45" if error else "43, 131, 198"
        self.setStyleSheet(f"#banner {{ background: rgba({tint}, 50); border-bottom: 1px solid rgb({tint}); }}")
        self.label.setText(text)
        self._fade.start() if brief else self._fade.stop()
        self.action_button.setVisible(offer is not None)
        if offer:
            self.action_button.setText(offer[0])
            self._action = offer[1]
        self.show()

    def _act(self) -> None:
        self.hide()
        if self._action:
            self._action()


class FactList(QWidget):
    """Rows of a name and a value. A row without a value is a heading."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("facts")
        self.facts: Sequence[Fact] = ()
        self._rows: list[tuple[QLabel, QLabel, QLabel]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)

    def show_facts(self, facts: Sequence[Fact]) -> None:
        self.facts = facts
        while len(self._rows) < len(facts):
            heading, name, value = plain_label(), plain_label(wrap=False), plain_label()
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            heading.setContentsMargins(0, 5, 0, 0)
            value.setAlignment(Qt.AlignmentFlag.AlignRight)
            name.setAlignment(Qt.AlignmentFlag.AlignTop)
            row = len(self._rows)
            self._grid.addWidget(heading, row, 0, 1, 2)
            self._grid.addWidget(name, row, 0)
            self._grid.addWidget(value, row, 1)
            self._rows.append((heading, name, value))
        for index, labels in enumerate(self._rows):
            name_text, value_text = facts[index] if index < len(facts) else ("", "")
            texts = ("", name_text, value_text) if value_text else (name_text, "", "")
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
                label.setVisible(bool(text))


class ProgressStrip(QWidget):
    """Appears when a request has taken half a second, with a button to cancel it."""

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self._label, self._bar = plain_label(wrap=False), QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 14)
        self.cancel_button = tool_button("Cancel", "Stop this work (Esc)", worker.cancel_all, "cancelButton")
        self.cancel_button.setMaximumHeight(self.fontMetrics().height() + 4)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._label, self._bar, self.cancel_button):
            layout.addWidget(widget)
        self.hide()
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._refresh)
        timer.start()

    def _refresh(self) -> None:
        slow = [job for job in self._worker.jobs if time.monotonic() - job.started > 0.4]
        self.setVisible(bool(slow))
        if slow:
            self._label.setText(f"{(slow[0].message or slow[0].label)[:60]}…")
            fraction = slow[0].fraction
            self._bar.setRange(0, 0 if fraction is None else 100)
            self._bar.setValue(round(100 * (fraction or 0)))
