"""The position and the values under the mouse."""

from PySide6.QtCore import QObject, QTimer, Signal

from gravityviewer.field.functional import Functional
from gravityviewer.field.sphere import Place
from gravityviewer.gui.panes.map_pane import MapPane
from gravityviewer.gui.work.worker import Worker
from gravityviewer.scene.compose import exact_values
from gravityviewer.scene.core.describe import place_text, value_text


class Readout(QObject):
    """A pixel's value is interpolated; once the mouse rests, the sum at that very point replaces it."""

    said = Signal(str)

    def __init__(self, pane: MapPane, worker: Worker) -> None:
        super().__init__(pane)
        self._pane, self._worker = pane, worker
        self._place: Place | None = None
        self._rest = QTimer(self, singleShot=True, interval=200)
        self._rest.timeout.connect(self._refine)
        pane.hovered.connect(self._hovered)

    def _hovered(self, found: tuple[Place, list[float]] | None) -> None:
        self._place = found[0] if found else None
        self._say(*found) if found else self.said.emit("")
        self._rest.start()

    def _say(self, place: Place, values: list[float]) -> None:
        if self._pane.scene and place == self._place:
            texts = [value_text(value, self._pane.scene.maps[0].layer.quantity) for value in values]
            self.said.emit(f"{place_text(*place)}    {'  |  '.join(texts)}")

    def _refine(self) -> None:
        place, scene = self._place, self._pane.scene
        if place and scene and all(isinstance(layer.source, Functional) for layer in scene.content.layers):
            self._worker.submit(
                "hover",
                lambda: exact_values(scene, *place),
                lambda values: self._say(place, values) if scene is self._pane.scene else None,
                lambda _error: None,
            )
