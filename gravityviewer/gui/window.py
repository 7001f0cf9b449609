"""The main window: its tabs, menus and status bar, and the worker that they share."""

import gc

from PySide6.QtCore import QByteArray, QEvent, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from gravityviewer.base.errors import Cancelled
from gravityviewer.base.paths import RESOURCES, user_folder
from gravityviewer.gui.actions.commands import build_menus
from gravityviewer.gui.actions.exports import Exporter
from gravityviewer.gui.actions.files import FileOpener
from gravityviewer.gui.actions.lessons import LessonBar
from gravityviewer.gui.actions.models import ModelOpener
from gravityviewer.gui.actions.presenting import Presentation
from gravityviewer.gui.actions.tables import choose_tables
from gravityviewer.gui.actions.views import ViewKeeper
from gravityviewer.gui.controls.widgets import Banner, ProgressStrip, plain_label
from gravityviewer.gui.tabs.base import Tab
from gravityviewer.gui.tabs.doppler import DopplerTab
from gravityviewer.gui.tabs.explore.tab import ExploreTab
from gravityviewer.gui.tabs.tracks import TracksTab
from gravityviewer.gui.work.worker import Worker, message_for
from gravityviewer.library.catalogue import catalogue
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.core.view import ExploreView, FieldView, ModelRef


class MainWindow(QMainWindow):
    def __init__(self, target: str | None = None) -> None:
        """``target`` is a catalogue id, or a file of any kind that File > Open takes."""
        super().__init__()
        self.setWindowTitle("gravityviewer")
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        self.settings = QSettings(str(user_folder("config") / "settings.ini"), QSettings.Format.IniFormat)
        self.worker = Worker(self)
        self.models, self.files = ModelOpener(self), FileOpener(self)
        self.exports, self.views, self.lesson = Exporter(self), ViewKeeper(self), LessonBar(self)
        self.banner, self.tabs = Banner(), QTabWidget(documentMode=True)
        self.explore = ExploreTab(self.worker, lambda: self.models.listed)
        self.tracks = TracksTab(self.worker, lambda: self.models.listed)
        self.doppler = DopplerTab(self.worker, lambda: self.models.listed)
        self.all_tabs: tuple[Tab, ...] = (self.explore, self.tracks, self.doppler)
        self._lay_out()
        for tab in self.all_tabs:
            self._connect(tab)
        self.explore.details_wanted.connect(self._show_details)
        self.presentation = Presentation(self)
        self.menus, self.commands = build_menus(self)
        self.lesson.list_lessons(self.menus["Lessons"])
        recent = QMenu("Open &recent", self, toolTipsVisible=True)
        recent.setObjectName("recent")
        recent.aboutToShow.connect(lambda: self.files.list_recent(recent))
        self.menus["File"].insertMenu(self.menus["File"].actions()[1], recent)
        self.tabs.currentChanged.connect(self._tab_changed)
        self.refresh_commands()
        self.resize(1280, 720)
        if isinstance(geometry := self.settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.explore.degree_bar.slider.setFocus()
        if target and target.lower() in catalogue():  # so that the usual first map is not computed in vain
            self.views.show(ExploreView(FieldView(ModelRef(target.lower()))))
        elif target:
            self.files.open([target])
        else:
            self.views.offer_last()

    def _lay_out(self) -> None:
        central = QWidget()
        self.column = QVBoxLayout(central)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.banner)
        self.column.addWidget(self.lesson)
        self.column.addWidget(self.tabs, 1)
        self.setCentralWidget(central)
        self.readout, self.timing = plain_label(wrap=False), plain_label(wrap=False, faint=True)
        self.readout.setObjectName("readout")
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.timing.setFixedWidth(self.fontMetrics().horizontalAdvance("computed in 00000 ms") + 8)
        self.statusBar().addWidget(self.readout, 1)
        self.progress = ProgressStrip(self.worker)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().addPermanentWidget(self.timing)
        self.statusBar().setMinimumHeight(self.fontMetrics().height() + 10)  # or the strip would resize the maps

    def _connect(self, tab: Tab) -> None:
        self.tabs.addTab(tab, tab.title)
        tab.status.connect(self.readout.setText)
        tab.tables_wanted.connect(lambda *request: choose_tables(self, *request))
        tab.message.connect(self.banner.say)
        tab.presenter.edited.connect(self.banner.hide)
        tab.presenter.view_changed.connect(self.refresh_commands)
        tab.menu_wanted.connect(self.exports.offer)
        tab.presenter.failed.connect(self.views.failed)
        tab.presenter.scene_ready.connect(self._scene_ready)

    @property
    def tab(self) -> Tab:
        return self.all_tabs[self.tabs.currentIndex()]

    def report(self, error: BaseException) -> None:
        if not isinstance(error, Cancelled):
            self.banner.say(message_for(error))

    def escape(self) -> None:
        if self.explore.player.playing:
            self.explore.player.toggle()
        elif self.progress.isVisible():
            self.worker.cancel_all()
        elif self.presentation.on:
            self.presentation.toggle()

    def refresh_commands(self) -> None:
        for command, action in self.commands:
            action.setEnabled(command.enabled())

    def _tab_changed(self) -> None:
        self.tab.sync()
        self.readout.clear()
        self.refresh_commands()

    def _scene_ready(self, scene: Scene) -> None:
        if not self.timing.text():
            gc.freeze()  # all that start-up made will stay, and walking it would stall later frames
        self.timing.setText(f"computed in {scene.seconds * 1e3:.0f} ms")
        self.lesson.scene_ready(scene)
        for info in () if scene.preview else scene.content.models:
            if all(model.ref.source != info.ref.source for model in self.models.listed):
                self.models.add(info)  # it came with a saved view
        self.refresh_commands()

    def _show_details(self) -> None:
        if self.explore.scene:
            self.models.ask_about(self.explore.scene.content.models[0])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:  # a style sheet keeps the colours that it first saw
            QTimer.singleShot(0, self, self._restyle)
        super().changeEvent(event)

    def _restyle(self) -> None:
        for widget in self.findChildren(QWidget):
            if sheet := widget.styleSheet():
                QWidget.setStyleSheet(widget, sheet)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.files.open([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.presentation.on:
            self.presentation.toggle()
        self.views.remember()
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        self.worker.stop()
        super().closeEvent(event)
