"""The window's exports. Each asks its questions here, and runs on the worker."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from gravityviewer.base.arrays import Array
from gravityviewer.export.animation import ANIMATION, SPIN, write_animation, write_spin
from gravityviewer.export.figure import FIGURE_FORMATS, render, write_figure
from gravityviewer.export.grid_file import layer_grid
from gravityviewer.export.grids import GRID_FORMATS, usual_coordinates, write_grid
from gravityviewer.export.months import write_months
from gravityviewer.export.page import FigureOptions
from gravityviewer.export.points import write_points
from gravityviewer.export.tables import plot_table, write_table
from gravityviewer.field.functional import Functional
from gravityviewer.formats.models.files import write_model
from gravityviewer.formats.tables.columns import POINT_COLUMNS
from gravityviewer.gui.actions.saving import save_as
from gravityviewer.gui.actions.tables import choose_tables
from gravityviewer.gui.controls.form import typed_region
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.data import DataChoice, DataDialog
from gravityviewer.gui.dialogs.figure import FigureDialog
from gravityviewer.gui.panes.map_painter import to_image
from gravityviewer.gui.tabs.tab_set import TabSet
from gravityviewer.gui.work.worker import Pace
from gravityviewer.gui.work.workspace import Workspace
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.core.view import TableRef, View
from gravityviewer.scene.explore.grids import field_of
from gravityviewer.scene.tabs import content_of
from gravityviewer.scene.water.view import WaterView

_GIF = {".gif": "Animated GIF"}
Part = tuple[Any, int]  # a figure's subject and index


class Exporter:
    def __init__(self, space: Workspace, tabs: TabSet) -> None:
        self._space, self._tabs = space, tabs
        self._options = FigureOptions()

    def _options_for(self, scene: Scene, part: Part) -> FigureOptions:
        viewport = scene.maps[0].viewport
        return replace(
            self._options, title=None, subject=part[0], index=part[1], aspect=viewport.width / viewport.height
        )

    def figure(self, part: Part = ("maps", 0)) -> None:
        self._tabs.current.presenter.when_current(lambda scene: self._ask_figure(scene, part))

    def _ask_figure(self, scene: Scene, part: Part) -> None:
        dialog = FigureDialog(scene, self._options_for(scene, part), self._space.worker, self._space.frame)
        dialog.copy_button.clicked.connect(lambda: self._copy(scene.view, dialog.options))

        def accepted() -> None:
            self._options = options = dialog.options
            suffix = dialog.format.values[dialog.format.currentIndex()]
            name = options.title or scene.content.layers[scene.content.main].title
            save_as(
                self._space,
                "Export figure",
                name,
                {suffix: FIGURE_FORMATS[suffix]} | FIGURE_FORMATS,
                lambda path: write_figure(scene.view, options, path),
            )

        show_dialog(dialog, accepted)

    def copy(self, part: Part = ("maps", 0)) -> None:
        self._tabs.current.presenter.when_current(lambda scene: self._copy(scene.view, self._options_for(scene, part)))

    def _copy(self, view: View, options: FigureOptions) -> None:
        def copied(rgba: Array) -> None:
            image = to_image(rgba).copy()
            image.setDotsPerMeterX(round(options.dpi / 0.0254))
            image.setDotsPerMeterY(round(options.dpi / 0.0254))
            QGuiApplication.clipboard().setImage(image)
            self._space.say("The figure is on the clipboard.", brief=True)

        self._space.worker.submit(
            "copy", lambda: render(view, options), copied, self._space.report, label="Drawing", pace=Pace.SLOW
        )

    def data(self, part: Part | None = None) -> None:
        def ask(scene: Scene) -> None:
            last_plot = ("plot", len(scene.content.plots) - 1)
            usual = last_plot if scene.content.track_count else ("map", scene.content.main)
            dialog = DataDialog(scene, part or usual, self._space.frame)
            show_dialog(dialog, lambda: self._save_data(scene, dialog.choice))

        self._tabs.current.presenter.when_current(ask)

    def _save_data(self, scene: Scene, choice: DataChoice) -> None:
        kind, index = choice.part
        if kind == "plot":
            # The scene on the screen may be a preview, so the content is asked for again.
            name = scene.content.plots[index].title
            save_as(
                self._space,
                "Export data",
                name,
                {".csv": "CSV"},
                lambda path: write_table(plot_table(content_of(scene.view).plots[index]), path),
            )
            return
        layer, interval = scene.content.layers[index], scene.maps[index].interval

        def write(path: Path) -> list[str]:
            coordinates = choice.coordinates or usual_coordinates(path)
            computed = isinstance(layer.source, Functional)
            return write_grid(
                layer_grid(
                    layer,
                    typed_region(choice.region) if computed else None,
                    choice.step if computed else None,
                    interval,
                    coordinates,
                ),
                path,
            )

        formats = {suffix: label for suffix, (label, _) in GRID_FORMATS.items()}
        save_as(self._space, "Export data", layer.title, {choice.suffix: formats[choice.suffix]} | formats, write)

    def animation(self) -> None:
        def ask(scene: Scene) -> None:
            options = replace(ANIMATION, aspect=self._options_for(scene, ("maps", 0)).aspect)
            if isinstance(scene.view, WaterView) and scene.view.sites:
                options = replace(options, subject="both")
            save_as(
                self._space,
                "Export animation",
                scene.maps[0].layer.title,
                _GIF,
                lambda path: write_animation(scene.view, options, path),
            )

        self._tabs.current.presenter.when_current(ask)

    def spin(self) -> None:
        def ask(scene: Scene) -> None:
            name = f"{scene.maps[0].layer.title} spinning"
            save_as(self._space, "Export spinning globe", name, _GIF, lambda path: write_spin(scene.view, SPIN, path))

        self._tabs.current.presenter.when_current(ask)

    def points(self, table: TableRef | None = None) -> None:
        """Without a table, it asks for one."""
        field = self._tabs.explore.view.field

        def chosen(tables: tuple[TableRef, ...]) -> None:
            source, columns = Path(tables[0].source), tables[0].columns
            save_as(
                self._space,
                "Save the table with the map's values added",
                f"{source.stem}_{field.quantity}",
                {".csv": "CSV"},
                lambda path: write_points(field_of(field), source, columns, path),
            )

        chosen((table,)) if table else choose_tables(self._space, POINT_COLUMNS, False, chosen)

    def model(self) -> None:
        ref = self._tabs.explore.view.field.model
        formats = {".gfc": "ICGEM text", ".npz": "Compact binary"}
        save_as(
            self._space,
            "Export the model",
            f"{Path(ref.source).stem}_converted",
            formats,
            lambda path: write_model(ref.load(), path),
        )

    def months(self) -> None:
        view = self._tabs.water.view
        save_as(
            self._space, "Export all months", "water", {".nc": "CF netCDF"}, lambda path: write_months(view, 1.0, path)
        )

    def offer(self, part: Part, at: QPoint) -> None:
        """The menu of a right click on a map or a plot."""
        scene = self._tabs.current.scene
        drawn = ("maps", 0) if scene and part[0] == "map" and len(scene.maps) == 1 else part
        menu = QMenu(self._space.frame)
        menu.addAction("Copy as a picture", lambda: self.copy(drawn))
        menu.addAction("Export figure…", lambda: self.figure(drawn))
        menu.addAction("Export data…", lambda: self.data(part))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(at)
