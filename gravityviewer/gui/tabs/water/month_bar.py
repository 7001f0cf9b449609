"""The slider through the monthly solutions."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSlider, QWidget

from gravityviewer.gui.controls.widgets import plain_label, tip
from gravityviewer.scene.core.content import Timeline
from gravityviewer.water.series import MONTHS


class MonthBar(QWidget):
    chosen = Signal(str, str)  # a solution's date, and the gesture that it is part of
    released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._dates: tuple[str, ...] = ()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(12)
        self.slider.setObjectName("monthSlider")
        self.slider.setAccessibleName("Month")
        self.slider.setMinimumWidth(90)
        self.slider.setToolTip(tip("Drag through the months. Arrow keys move by one."))
        self.slider.valueChanged.connect(self._slid)
        self.slider.sliderReleased.connect(self.released)
        self.label = plain_label(wrap=False)
        self.label.setMinimumWidth(self.fontMetrics().horizontalAdvance("May 2000") + 4)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(10, 4, 10, 4)
        for widget in (QLabel("Month"), self.slider, self.label):
            self.row.addWidget(widget, int(widget is self.slider))

    def show_timeline(self, timeline: Timeline, month: str) -> None:
        """The view's own month may be ahead of the timeline's."""
        self._dates = timeline.dates
        index = self._dates.index(month) if month in self._dates else timeline.shown
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(self._dates) - 1)
            if not self.slider.isSliderDown():
                self.slider.setValue(len(self._dates) - 1 if index is None else index)
        self.label.setText("all") if timeline.shown is None else self._name(self.slider.value())

    def _name(self, index: int) -> None:
        year, month, _ = self._dates[index].split("-")
        self.label.setText(f"{MONTHS[int(month) - 1][:3]} {year}")

    def _slid(self, index: int) -> None:
        if self._dates:
            self._name(index)
            self.chosen.emit(self._dates[index], "held" if self.slider.isSliderDown() else "")
