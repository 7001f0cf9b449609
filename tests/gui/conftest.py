"""A real window, driven as a user drives it."""

import shutil

import pytest

from gravityviewer.gui.window import MainWindow
from tests.gui.user import User


@pytest.fixture
def open_window(qtbot, home, monkeypatch):
    shutil.rmtree(home / "config", ignore_errors=True)
    windows = []

    def open_one(target=None):
        windows.append(MainWindow(target))
        windows[-1].show()
        user = User(qtbot, windows[-1], monkeypatch)
        user.wait()
        return user

    yield open_one
    for window in windows:
        window.close_now()
        window.deleteLater()


@pytest.fixture
def user(open_window):
    return open_window()


@pytest.fixture
def gem8(open_window):
    return open_window("gem8")
