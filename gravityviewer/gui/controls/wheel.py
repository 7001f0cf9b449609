"""Counts a wheel's notches. A trackpad sends one notch as dozens of small events."""

from PySide6.QtGui import QWheelEvent

_NOTCH = 120


class Notches:
    def __init__(self) -> None:
        self._turned = 0

    def count(self, event: QWheelEvent) -> int:
        """The whole notches that this event completes; upward is positive."""
        turn = event.angleDelta().y()
        self._turned = turn if turn * self._turned < 0 else self._turned + turn
        notches = int(self._turned / _NOTCH)
        self._turned -= notches * _NOTCH
        return notches
