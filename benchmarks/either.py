"""What the benchmarks use of the window, from this version or from the last release, whichever is imported."""

from importlib.util import find_spec
from typing import Any

from PySide6.QtCore import QPointF

IS_RELEASE = find_spec("gravityviewer.scene.view") is not None

if IS_RELEASE:
    from gravityviewer.scene.view import Camera, ExploreView, FieldView, Style
else:
    from gravityviewer.scene.core.view import Camera, Style
    from gravityviewer.scene.explore.view import ExploreView, FieldView

__all__ = ["HIMALAYA", "IS_RELEASE", "Camera", "ExploreView", "FieldView", "Style", "handle_of", "tabs_of"]

HIMALAYA = Camera(longitude=86, zoom=12, y=0.58) if IS_RELEASE else Camera(longitude=86, latitude=29, zoom=12)


def tabs_of(window: Any) -> Any:
    return window.all_tabs if IS_RELEASE else window.tabs.all


def handle_of(slider: Any, index: int) -> QPointF:
    return QPointF(slider._handleRect(index).center()) if IS_RELEASE else slider.handle(index)
