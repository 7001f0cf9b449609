"""The window's messages."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QWidget

from gravityviewer.gui.controls.widgets import button, faded, plain_label, tool_button
from gravityviewer.gui.work.workspace import Message

_GAP = 8


class Banner(QWidget):
    """A message that may offer one action. It floats in the lower right corner, so that it moves no control."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("banner")
        self._room, self.label, self._tint = parent, plain_label(), QColor()
        self.label.setObjectName("message")
        self._action: Callable[[], object] | None = None
        self.action_button = button("", "Do what the message offers.", self._act, "bannerAction")
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 6, 6, 6)
        self._row.addWidget(self.label, 1)
        self._row.addWidget(self.action_button)
        self._row.addWidget(tool_button("×", "Close this message", self.hide))
        self._fade = QTimer(self, singleShot=True, interval=5000)
        self._fade.timeout.connect(self.hide)
        parent.installEventFilter(self)
        self.hide()

    def say(self, message: Message) -> None:
        self._tint = QColor("#d6452d" if message.error else "#2b83c6")
        self.label.setText(message.text)
        self._fade.start() if message.brief else self._fade.stop()
        self.action_button.setVisible(message.offer is not None)
        if message.offer:
            self.action_button.setText(message.offer[0])
            self._action = message.offer[1]
        self._place()
        self.raise_()
        self.show()
        self.update()

    def _place(self) -> None:
        room = self._room
        self._row.invalidate()
        beside = self._row.sizeHint().width() - self.label.sizeHint().width()
        width = min(self.fontMetrics().horizontalAdvance(self.label.text()) + beside + 12, round(0.66 * room.width()))
        height = max(self._row.heightForWidth(width), self._row.minimumSize().height())
        self.setGeometry(room.width() - width - _GAP, room.height() - height - _GAP, width, height)

    def eventFilter(self, parent: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self._tint)
            for fill in (self.palette().color(QPalette.ColorRole.Base), faded(self._tint, 0.2)):
                painter.setBrush(fill)
                painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def _act(self) -> None:
        self.hide()
        if self._action:
            self._action()
