"""What an action is given in place of the window."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from gravityviewer.base.errors import Cancelled
from gravityviewer.base.paths import user_folder
from gravityviewer.gui.work.worker import Worker, message_for


class Message(NamedTuple):
    text: str
    error: bool = False
    brief: bool = False  # it goes away by itself
    offer: tuple[str, Callable[[], object]] | None = None  # a button's label, and what it does


class Workspace(QObject):
    """The worker, the settings, a parent for dialogs, and a way to tell the user something."""

    said = Signal(object)  # a Message

    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self.frame = frame
        self.worker = Worker(self)
        self.settings = QSettings(str(user_folder("config") / "settings.ini"), QSettings.Format.IniFormat)

    def say(self, text: str, *, brief: bool = False, offer: tuple[str, Callable[[], object]] | None = None) -> None:
        self.said.emit(Message(text, False, brief, offer))

    def complain(self, text: str, offer: tuple[str, Callable[[], object]] | None = None) -> None:
        self.said.emit(Message(text, True, False, offer))

    def report(self, error: BaseException) -> None:
        if not isinstance(error, Cancelled):
            self.complain(message_for(error))
