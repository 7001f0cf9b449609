"""Play: sweeps the top of the band upward, on a fixed colour scale."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QPushButton

from gravityviewer.gui.controls.degree_bar import DegreeBar
from gravityviewer.gui.controls.widgets import tip
from gravityviewer.gui.tabs.base import Tab
from gravityviewer.scene.core.view import changed
from gravityviewer.scene.explore.sweep import sweep_degrees
from gravityviewer.scene.explore.view import ExploreView


class Player(QObject):
    def __init__(self, tab: Tab[ExploreView], bar: DegreeBar) -> None:
        super().__init__(tab)
        self._tab, self._bar = tab, bar
        self._degrees: list[int] = []
        self._before = tab.view  # the view when play began
        self._frame = tab.view  # the view that play set last
        self.button = QPushButton("Play")
        self.button.setCheckable(True)
        self.button.setObjectName("play")
        self.button.setToolTip(tip("Build the map up degree by degree, on a fixed colour scale (Ctrl+P)."))
        self.button.clicked.connect(self.toggle)
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._advance)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def toggle(self) -> None:
        tab = self._tab
        if self.playing:
            self._stop(finished=False)
        elif tab.scene and tab.scene.content.band:
            low, high = self._bar.band
            self._before = self._frame = tab.view
            self._degrees = sweep_degrees(*((low, high) if high > low else (min(low, 2), self._bar.top)))
            self._fixed = tab.scene.maps[0].fixed_scale
            self._fixed |= {"field.harmonic": None, "field.min_degree": min(low, self._degrees[0])}
            self._timer.start()
            self._advance()
        self._show_state()

    def _show_state(self) -> None:
        self.button.setChecked(self.playing)
        self.button.setText("Stop" if self.playing else "Play")

    def _advance(self) -> None:
        tab = self._tab
        if tab.view.field != self._frame.field or not tab.isVisible():
            self._stop(finished=False)  # the user has taken over
        elif tab.presenter.busy:
            return  # every frame is shown, however long it takes
        elif not self._degrees:
            self._stop(finished=True)
        else:
            self._frame = changed(tab.view, self._fixed | {"field.max_degree": self._degrees.pop(0)})
            tab.presenter.show_view(self._frame, "played")

    def _stop(self, *, finished: bool) -> None:
        self._timer.stop()
        tab, before = self._tab, self._before
        changes = {f"style.{name}": getattr(before.style, name) for name in ("limits", "interval", "contours")}
        if "camera.exaggeration" in self._fixed and tab.view.camera.exaggeration == self._fixed["camera.exaggeration"]:
            changes["camera.exaggeration"] = before.camera.exaggeration
        if tab.view.field.quantity != before.field.quantity or tab.view.field.model != before.field.model:
            changes |= {"style.limits": None, "style.interval": None}
        tab.change(changes | ({"field": before.field} if finished else {}), "played")
        tab.presenter.end_gesture()
        self._show_state()
