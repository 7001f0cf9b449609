"""The main window: its tabs, its status bar, and the worker that they share."""

import gc
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QFileDialog, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from gravityviewer.base.errors import Cancelled
from gravityviewer.base.files import atomic_path
from gravityviewer.base.paths import RESOURCES, user_folder
from gravityviewer.export.grids import layer_grid, write_grid
from gravityviewer.gui.doppler_tab import DopplerTab
from gravityviewer.gui.explore_tab import ExploreTab
from gravityviewer.gui.model_picker import Listed, bundled_models
from gravityviewer.gui.table_opener import choose_tables
from gravityviewer.gui.tracks_tab import TracksTab
from gravityviewer.gui.widgets import Banner, ProgressStrip, plain_label
from gravityviewer.gui.worker import Worker, message_for
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.describe import ModelInfo, model_info
from gravityviewer.scene.view import ModelRef


class MainWindow(QMainWindow):
    def __init__(self, target: str | None = None) -> None:
        super().__init__()
        self.setWindowTitle("gravityviewer")
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        self.settings = QSettings(str(user_folder("config") / "settings.ini"), QSettings.Format.IniFormat)
        self.worker = Worker(self)
        self.models = bundled_models()
        self.banner, self.tabs = Banner(), QTabWidget(documentMode=True)
        self.explore = ExploreTab(self.worker, lambda: self.models)
        self.tracks = TracksTab(self.worker, lambda: self.models)
        self.doppler = DopplerTab(self.worker, lambda: self.models)
        central = QWidget()
        layout = QVBoxLayout(central)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.banner)
        layout.addWidget(self.tabs, 1)
        self.setCentralWidget(central)
        self.readout, self.timing = plain_label(wrap=False), plain_label(wrap=False, faint=True)
        self.statusBar().addWidget(self.readout, 1)
        self.statusBar().addPermanentWidget(ProgressStrip(self.worker))
        self.statusBar().addPermanentWidget(self.timing)
        for tab in (self.explore, self.tracks, self.doppler):
            self.tabs.addTab(tab, tab.title)
            tab.status.connect(self.readout.setText)
            tab.tables_wanted.connect(lambda *request: choose_tables(self, *request))
            tab.message.connect(self.banner.say)
            tab.presenter.edited.connect(self.banner.hide)
            tab.presenter.failed.connect(lambda error, _view: self.report(error))
            tab.presenter.scene_ready.connect(self._scene_ready)
        menu = self.menuBar().addMenu("&File")
        menu.addAction("&Open…", "Ctrl+O", self._ask_open)
        menu.addAction("Export &map…", self._export_map)
        menu.addAction("Export &grid…", self._export_grid)
        menu.addAction("&Quit", "Ctrl+Q", self.close)
        self.resize(1280, 720)
        if isinstance(geometry := self.settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if target:
            self.open(target)

    def report(self, error: BaseException) -> None:
        if not isinstance(error, Cancelled):
            self.banner.say(message_for(error))

    def ask_files(self, title: str, kinds: str, *, several: bool = False) -> list[Path]:
        return [Path(name) for name in [QFileDialog.getOpenFileName(self, title, "", kinds)[0]] if name]

    def _scene_ready(self, scene: Scene) -> None:
        gc.freeze()
        self.timing.setText(f"computed in {scene.seconds * 1e3:.0f} ms")

    def open(self, source: str) -> None:
        self.worker.submit("open", lambda: model_info(ModelRef(source)), self._opened, self.report)

    def _opened(self, info: ModelInfo) -> None:
        listed = Listed(info.ref, info.name, info.body, info.max_degree, info.ref.source)
        if all(model.ref != info.ref for model in self.models):
            self.models = [*self.models, listed]
        self.explore.choose_model(listed)

    def _ask_open(self) -> None:
        if path := QFileDialog.getOpenFileName(self, "Open a model")[0]:
            self.open(path)

    def _export_map(self) -> None:
        if path := QFileDialog.getSaveFileName(self, "Export the map", "map.png", "PNG (*.png)")[0]:
            image = self.explore.map_pane.grab().toImage()

            def save() -> None:
                with atomic_path(Path(path)) as scratch:
                    image.save(str(scratch))

            self.worker.submit("export", save, lambda _: None, self.report)

    def _export_grid(self) -> None:
        scene = self.explore.scene
        if scene and (path := QFileDialog.getSaveFileName(self, "Export the grid", "grid.csv", "CSV (*.csv)")[0]):
            layer, region = scene.content.layers[0], scene.view.camera.region
            self.worker.submit(
                "export", lambda: write_grid(layer_grid(layer, region, None), Path(path)), lambda _: None, self.report
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            self.open(url.toLocalFile())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        self.worker.stop()
        super().closeEvent(event)
