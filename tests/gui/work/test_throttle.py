from PySide6.QtCore import QObject

from gravityviewer.gui.work.throttle import Throttle


def test_the_first_and_the_last_of_a_burst_are_run(qtbot):
    done, parent = [], QObject()
    throttle = Throttle(parent, 20)
    for step in range(5):
        throttle.offer(lambda step=step: done.append(step))
    assert (done, throttle.waiting) == ([0], True)
    qtbot.waitUntil(lambda: done == [0, 4])
    throttle.offer(lambda: done.append("overtaken"))
    throttle.offer(lambda: done.append("urgent"), urgent=True)
    assert (done, throttle.waiting) == ([0, 4, "urgent"], False)
