"""The status bar's progress strip."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from gravityviewer.gui.controls.widgets import plain_label, tool_button
from gravityviewer.gui.work.worker import Worker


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
