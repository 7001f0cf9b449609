"""A slider with two handles. superqt has one, but importing it takes a fifth of the launch."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QSizePolicy, QStyle, QStyleOptionSlider, QWidget

from gravityviewer.gui.work.throttle import Step, at_once

_POSITIONS = 10_000
_SLIDER, _HANDLE = QStyle.ComplexControl.CC_Slider, QStyle.SubControl.SC_SliderHandle


class RangeSlider(QWidget):
    """A handle's place is a share of the way, from 0 to 1. Keys and the wheel are left to the parent."""

    dragged = Signal(int, float)  # 0 for the lower handle or 1 for the upper, and its place
    released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.pace: Callable[[Step], None] = at_once  # decides when the mouse is followed
        self._shares = [0.0, 1.0]
        self._latest: float | None = None  # the mouse's x, if it has not been followed yet
        self._held: int | None = None
        self._grip = 0.0  # from the middle of that handle to the mouse
        self._undecided = False  # the handles lie on each other, so the way that the mouse goes will choose
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(40, 24)

    def sizeHint(self) -> QSize:
        return QSize(84, 24)

    def show_shares(self, low: float, high: float) -> None:
        """Not while a handle is held."""
        if self._held is None and [low, high] != self._shares:
            self._shares = [low, high]
            self.update()

    def _option(self, share: float, part: QStyle.SubControl) -> QStyleOptionSlider:
        option = QStyleOptionSlider()
        option.initFrom(self)
        option.orientation, option.maximum, option.subControls = Qt.Orientation.Horizontal, _POSITIONS, part
        option.sliderPosition = option.sliderValue = round(share * _POSITIONS)
        return option

    def _first_handle(self) -> QRectF:
        return QRectF(self.style().subControlRect(_SLIDER, self._option(0, _HANDLE), _HANDLE, self))

    def point_at(self, share: float) -> QPointF:
        """The middle of a handle at that place."""
        first = self._first_handle()
        return first.center() + QPointF(share * (self.width() - first.width()), 0)

    def handle(self, index: int) -> QPointF:
        return self.point_at(self._shares[index])

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.style().drawComplexControl(_SLIDER, self._option(0, QStyle.SubControl.SC_SliderGroove), painter, self)
            band = QRectF(self.handle(0), self.handle(1)).adjusted(0, -2, 0, 2)
            painter.fillRect(band.toRect(), self.palette().color(QPalette.ColorRole.Highlight))
            for share in self._shares:
                self.style().drawComplexControl(_SLIDER, self._option(share, _HANDLE), painter, self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Beside the handles, the nearer one jumps to the mouse."""
        if event.button() != Qt.MouseButton.LeftButton:
            return
        low, high = (event.position().x() - self.handle(index).x() for index in (0, 1))
        self._held, reach = int(low + high > 0), self._first_handle().width() / 2
        self._grip, self._undecided = (low, high)[self._held], low - high < 3 and abs(high) <= reach
        if abs(self._grip) > reach:
            self._grip = 0.0
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            self._latest = event.position().x()
            self.pace(self._follow_mouse)

    def _follow_mouse(self) -> None:
        if self._held is None or self._latest is None:
            return
        first = self._first_handle()
        share, self._latest = (self._latest - self._grip - first.center().x()) / (self.width() - first.width()), None
        if abs(share - self._shares[self._held]) < 1e-9:
            return
        if self._undecided:
            self._held, self._undecided = int(share > self._shares[self._held]), False
        least, most = (self._shares[0], 1.0) if self._held else (0.0, self._shares[1])
        self._shares[self._held] = share = min(max(share, least), most)
        self.update()
        self.dragged.emit(self._held, share)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held is not None and event.button() == Qt.MouseButton.LeftButton:
            self._follow_mouse()
            self._held = None
            self.released.emit()
