"""Every step of every lesson can be read, on the screens of classrooms."""

import os

from PySide6.QtWidgets import QLabel, QWidget

from gravityviewer.scene.lessons import lesson_files
from tests.gui.lettering import faults_in


def test_the_check_sees_both_faults(qtbot):
    qtbot.addWidget(window := QWidget())
    QLabel("Over", window).move(0, 0)
    QLabel("Under", window).move(6, 2)
    QLabel("Much too long", window).setGeometry(0, 40, 30, 20)
    window.show()
    assert sorted(faults_in(window)) == ["Over lies on Under", "cut off in a QLabel: Much too long"]


def test_no_step_has_clipped_or_overlapping_text(user, monkeypatch):
    """With PICTURES set to a folder, it also photographs them all."""
    window, faults = user.window, []
    monkeypatch.setattr(window, "showFullScreen", lambda: None)
    for presented in (False, True):
        for path in lesson_files():
            window.lesson.open(path)
            user.wait()
            for index, step in enumerate(window.lesson.lesson.steps):
                window.lesson.reveal()
                for size in ((1024, 768), (1280, 720))[:: -1 if index % 2 else 1]:
                    window.resize(*size)
                    user.wait()
                    name = f"{path.stem}_{index + 1}_{size[0]}{'_presented' * presented}"
                    faults += [f"{name}: {fault}" for fault in faults_in(window)]
                    assert (window.size().toTuple(), user.message) == (size, ""), name
                    if step.focus == "map":
                        assert user.tab.map_pane.height() > 0.58 * size[1], name
                    if folder := os.environ.get("PICTURES"):
                        window.grab().save(f"{folder}/{name}.png")
                window.lesson.step(1)
        window.presentation.toggle()
    assert not faults, "\n".join(faults)
