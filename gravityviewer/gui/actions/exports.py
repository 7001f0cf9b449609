"""The window's exports. Each asks its questions here, and runs on the worker."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from gravityviewer.base.arrays import Array
from gravityviewer.export.animation import ANIMATION, write_animation
from gravityviewer.export.figure import FIGURE_FORMATS, render, write_figure
from gravityviewer.export.grid_file import layer_grid
from gravityviewer.export.grids import GRID_FORMATS, write_grid
from gravityviewer.export.page import FigureOptions
from gravityviewer.export.points import POINT_COLUMNS, write_points
from gravityviewer.export.tables import plot_table, write_table
from gravityviewer.formats.models.files import write_model
from gravityviewer.gui.actions.tables import choose_tables, open_tables
from gravityviewer.gui.controls.form import typed_region
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.data import DataChoice, DataDialog
from gravityviewer.gui.dialogs.figure import FigureDialog
from gravityviewer.gui.panes.map_painter import to_image
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.core.view import TableRef
from gravityviewer.scene.explore.fields import functional_of
from gravityviewer.scene.tabs import View, content_of

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow

Part = tuple[Any, int]  # a figure's subject and index


def file_name(title: str) -> str:
    return re.sub(r"[^\w.-]+", "_", title.replace("–", "-").replace("−", "minus")).strip("_.")[:80] or "export"


class Exporter:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._options = FigureOptions()

    def save(self, title: str, name: str, formats: dict[str, str], write: Callable[[Path], list[str] | None]) -> None:
        """Asks where, then writes on the worker. ``write`` may return notes for the user."""
        window = self._window
        if path := window.files.ask_to_write(title, file_name(name), formats):

            def saved(notes: list[str] | None) -> None:
                window.banner.say(" ".join([f"Saved {path}.", *(notes or [])]), error=False, brief=not notes)

            window.worker.submit(
                f"write {path}", lambda: write(path), saved, window.report, label="Exporting", patient=True
            )

    def _options_for(self, scene: Scene, part: Part) -> FigureOptions:
        viewport = scene.maps[0].viewport
        return replace(
            self._options, title=None, subject=part[0], index=part[1], aspect=viewport.width / viewport.height
        )

    def figure(self, part: Part = ("maps", 0)) -> None:
        if (scene := self._window.tab.scene) is None:
            return
        dialog = FigureDialog(scene, self._options_for(scene, part), self._window.worker, self._window)
        dialog.copy_button.clicked.connect(lambda: self._copy(scene.view, dialog.options))

        def accepted() -> None:
            self._options = options = dialog.options
            suffix = dialog.format.values[dialog.format.currentIndex()]
            name = options.title or scene.content.layers[scene.content.main].title
            self.save(
                "Export figure",
                name,
                {suffix: FIGURE_FORMATS[suffix]} | FIGURE_FORMATS,
                lambda path: write_figure(scene.view, options, path),
            )

        show_dialog(dialog, accepted)

    def copy(self, part: Part = ("maps", 0)) -> None:
        if scene := self._window.tab.scene:
            self._copy(scene.view, self._options_for(scene, part))

    def _copy(self, view: View, options: FigureOptions) -> None:
        def copied(rgba: Array) -> None:
            image = to_image(rgba).copy()
            image.setDotsPerMeterX(round(options.dpi / 0.0254))
            image.setDotsPerMeterY(round(options.dpi / 0.0254))
            QGuiApplication.clipboard().setImage(image)
            self._window.banner.say("The figure is on the clipboard.", error=False, brief=True)

        self._window.worker.submit(
            "copy", lambda: render(view, options), copied, self._window.report, label="Drawing", patient=True
        )

    def data(self, part: Part | None = None) -> None:
        if scene := self._window.tab.scene:
            last_plot = ("plot", len(scene.content.plots) - 1)
            usual = last_plot if scene.content.track_count else ("map", scene.content.main)
            dialog = DataDialog(scene, part or usual, self._window)
            show_dialog(dialog, lambda: self._save_data(scene, dialog.choice))

    def _save_data(self, scene: Scene, choice: DataChoice) -> None:
        kind, index = choice.part
        if kind == "plot":
            # The scene on the screen may be a preview, so the content is asked for again.
            name = scene.content.plots[index].title
            self.save(
                "Export data",
                name,
                {".csv": "CSV"},
                lambda path: write_table(plot_table(content_of(scene.view).plots[index]), path),
            )
            return
        layer, interval = scene.content.layers[index], scene.maps[index].interval

        def write(path: Path) -> None:
            write_grid(layer_grid(layer, typed_region(choice.region), choice.step, interval), path)

        formats = {suffix: label for suffix, (label, _) in GRID_FORMATS.items()}
        self.save("Export data", layer.title, {choice.suffix: formats[choice.suffix]} | formats, write)

    def animation(self) -> None:
        if scene := self._window.explore.scene:
            options = replace(ANIMATION, aspect=self._options_for(scene, ("maps", 0)).aspect)
            self.save(
                "Export animation",
                scene.maps[0].layer.title,
                {".gif": "Animated GIF"},
                lambda path: write_animation(scene.view, options, path),
            )

    def points(self, paths: list[Path] | None = None) -> None:
        field = self._window.explore.view.field

        def chosen(tables: tuple[TableRef, ...]) -> None:
            source, columns = Path(tables[0].source), tables[0].columns
            title = "Save the table with the map's values added"
            self.save(
                title,
                f"{source.stem}_{field.quantity}",
                {".csv": "CSV"},
                lambda path: write_points(functional_of(field), source, columns, path),
            )

        if paths:
            open_tables(self._window, paths, POINT_COLUMNS, chosen)
        else:
            choose_tables(self._window, POINT_COLUMNS, False, chosen)

    def model(self) -> None:
        ref = self._window.explore.view.field.model
        formats = {".gfc": "ICGEM text", ".npz": "Compact binary"}
        self.save(
            "Export the model",
            f"{Path(ref.source).stem}_converted",
            formats,
            lambda path: write_model(ref.load(), path),
        )

    def offer(self, part: Part, at: QPoint) -> None:
        """The menu of a right click on a map or a plot."""
        scene = self._window.tab.scene
        drawn = ("maps", 0) if scene and part[0] == "map" and len(scene.maps) == 1 else part
        menu = QMenu(self._window)
        menu.addAction("Copy as a picture", lambda: self.copy(drawn))
        menu.addAction("Export figure…", lambda: self.figure(drawn))
        menu.addAction("Export data…", lambda: self.data(part))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(at)
