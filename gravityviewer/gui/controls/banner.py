"""The window's messages."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout

from gravityviewer.gui.controls.widgets import button, plain_label, tool_button
from gravityviewer.gui.work.workspace import Message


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

    def say(self, message: Message) -> None:
        text, error, brief, offer = message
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
