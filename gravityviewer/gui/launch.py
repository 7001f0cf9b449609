"""Starts the window, or says why it cannot start."""

import gc
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.signals import on_termination
from gravityviewer.base.threads import switch_threads_quickly
from gravityviewer.library.catalogue import USUAL_MODEL, catalogue
from gravityviewer.library.models import load_model

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from gravityviewer.scene.core.view import View

_COMMANDS = "The commands need no display: see gravityviewer --help."
_ON_LINUX = (
    "On Debian or Ubuntu, install Qt's libraries with: sudo apt install libegl1 libgl1 libfontconfig1 "
    "libdbus-1-3 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)


def _remedy() -> str:
    linux = f"Check that the display is running and that DISPLAY names it. {_ON_LINUX}"
    return linux if sys.platform.startswith("linux") else "Install gravityviewer again, in a fresh environment"


def start_application() -> "QApplication":
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform.startswith("linux") and not any(os.environ.get(name) for name in screens):
        raise GravityViewerError(
            f"There is no display to open the window on. Run it on a desktop, or connect with ssh -X. {_COMMANDS}"
        )
    try:
        from PySide6 import QtCore, QtWidgets
    except ImportError as error:
        raise GravityViewerError(f"Qt cannot be loaded ({error}). {_remedy()}. {_COMMANDS}") from None
    said: list[str] = []

    def listen(kind: QtCore.QtMsgType, _context: object, message: str) -> None:
        said.append(message)
        if kind == QtCore.QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns
            print(
                f"Error: The window cannot open ({said[0].strip()}). {_remedy()}. {_COMMANDS}",
                file=sys.stderr,
                flush=True,
            )
            os._exit(1)

    earlier = QtCore.qInstallMessageHandler(listen)
    existing = QtWidgets.QApplication.instance()
    application = existing if isinstance(existing, QtWidgets.QApplication) else QtWidgets.QApplication(sys.argv[:1])
    QtCore.qInstallMessageHandler(earlier)
    application.setApplicationName("gravityviewer")
    application.setDesktopFileName("gravityviewer")
    application.setStyle("Fusion")  # one look everywhere, which follows the system's light or dark theme
    return application


def _prepare_first_map(target: str | None) -> None:
    """Its reading and synthesis need no GIL, and so can run while Qt is imported and the window is built."""
    name = (target or USUAL_MODEL).lower()
    if name in catalogue():
        with suppress(Exception):  # the worker will meet any fault again, and report it
            load_model(name)  # first, since an import does need it
            from gravityviewer.scene.first_map import prepare_first_map

            prepare_first_map(name)


@contextmanager
def _woken_by_signals() -> Iterator[None]:
    """Python runs a signal's handler only when it next has control, which an idle window would never give it."""
    from PySide6.QtCore import QSocketNotifier

    reader, writer = socket.socketpair()
    with reader, writer:
        writer.setblocking(False)
        notifier = QSocketNotifier(reader.fileno(), QSocketNotifier.Type.Read)
        notifier.activated.connect(lambda *_: reader.recv(64))
        earlier = signal.set_wakeup_fd(writer.fileno())
        try:
            yield
        finally:
            signal.set_wakeup_fd(earlier)
            notifier.setEnabled(False)


def run(target: str | None = None) -> int:
    gc.disable()  # start-up makes no garbage worth looking for, and the worker then collects on a timer
    switch_threads_quickly()  # or the imports would keep the first map waiting for the GIL at every step
    head_start = threading.Thread(target=_prepare_first_map, args=(target,), name="first map")
    head_start.start()
    application = start_application()
    from gravityviewer.gui.window import MainWindow

    window = MainWindow(target, hurried=True)
    window.worker.submit("first map", head_start.join, lambda _: None, lambda _: None)  # so that it is not made twice
    window.show()

    def end() -> None:
        window.close_now()
        application.exit()  # also from under an open dialog

    signal.signal(signal.SIGINT, lambda *_: end())
    with on_termination(lambda _number: end()), _woken_by_signals():
        status = application.exec()
        window.worker.stop()
    return status


def run_beside(view: "View") -> None:
    """Within another program, whose application stays its own, and which gets its interrupts."""
    start_application()
    from PySide6.QtCore import QEventLoop, Qt

    from gravityviewer.gui.window import MainWindow

    window, loop = MainWindow(), QEventLoop()
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    window.destroyed.connect(loop.quit)
    window.banner.hide()
    window.tabs.show_view(view)
    window.show()
    # Python's usual handler would raise inside one of Qt's calls, where the interrupt is lost.
    own = threading.current_thread() is threading.main_thread()
    if not (own and signal.getsignal(signal.SIGINT) is signal.default_int_handler):
        loop.exec()
        return
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        window.close_now()

    signal.signal(signal.SIGINT, interrupt)
    try:
        with _woken_by_signals():
            loop.exec()
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if interrupted.is_set():
        raise KeyboardInterrupt
