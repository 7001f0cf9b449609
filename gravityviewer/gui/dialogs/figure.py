"""The settings of a figure, beside a live preview of it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from gravityviewer.base.arrays import Array
from gravityviewer.export.figure import FIGURE_FORMATS, own_title, render
from gravityviewer.export.page import PRESETS, FigureOptions
from gravityviewer.gui.controls.form import Choice, Form
from gravityviewer.gui.controls.widgets import button, dialog_buttons, plain_label
from gravityviewer.gui.panes.map_painter import to_image
from gravityviewer.gui.work.worker import Worker, message_for
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.core.content import Content

_PREVIEW = 640, 480


def _subjects(content: Content) -> dict[tuple[str, int], str]:
    several = len(content.layers) > 1
    subjects = {("maps", 0): "All the maps" if several else "The map"}
    if content.plots:
        subjects["both", 0] = f"Map{'s' * several} and {'spectrum' if content.plots[0].name == 'spectrum' else 'plots'}"
    subjects |= {("map", index): layer.title for index, layer in enumerate(content.layers) if several}
    return subjects | {("plot", index): plot.title for index, plot in enumerate(content.plots)}


class FigureDialog(QDialog):
    def __init__(self, scene: Scene, options: FigureOptions, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("figureDialog")
        self.setWindowTitle("Export figure")
        self.scene, self.options, self._worker = scene, options, worker
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.preview.setObjectName("preview")
        self.preview.setText("Drawing…")
        self.preview.setFrameShape(QFrame.Shape.StyledPanel)
        self.preview.setFixedSize(_PREVIEW[0] + 12, _PREVIEW[1] + 12)
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self._draw)
        self.format, self._size = Choice(), plain_label(faint=True)
        self._form = Form(self._change)
        self._add_controls(self._form)
        self._buttons = dialog_buttons(self, "Save…")
        self.copy_button = button("Copy", "Put the figure on the clipboard, as a picture.", lambda: None, "copyFigure")
        self._buttons.addButton(self.copy_button, QDialogButtonBox.ButtonRole.ActionRole)
        side, layout = QVBoxLayout(), QHBoxLayout(self)
        side.addWidget(self._form, 1)
        side.addWidget(self._buttons)
        layout.addWidget(self.preview)
        layout.addLayout(side)
        self._form.setMinimumWidth(290)
        self.finished.connect(self._stop)
        self._change({})

    def _add_controls(self, form: Form) -> None:
        subject, preset, title = Choice(), Choice(), QLineEdit()
        subject.offer(_subjects(self.scene.content))
        subject.currentIndexChanged.connect(
            lambda i: self._change(dict(zip(("subject", "index"), subject.values[i], strict=True)))
        )
        form.on_sync(lambda options: subject.select((options.subject, options.index)))
        form.add("Show", subject, "What the figure holds.", name="subject")
        preset.offer({name: label for name, (label, _) in PRESETS.items()})
        preset.setPlaceholderText("your own")
        preset.currentIndexChanged.connect(lambda index: self._change(PRESETS[preset.values[index]][1]))
        form.on_sync(
            lambda now: preset.select(
                next((k for k, (_, p) in PRESETS.items() if p.items() <= vars(now).items()), None)
            )
        )
        form.add("Size for", preset, "Sets the width, the resolution and the type.", name="preset")
        form.number("Width", "width_mm", (30, 1500), " mm", "The printed width.", step=10)
        form.number(
            "Resolution", "dpi", (50, 2400), " dpi", "The field is computed afresh at this resolution.", step=50
        )
        form.number("Type", "font_pt", (4, 72), " pt", "The size of the text.")
        title.textEdited.connect(lambda text: self._change({"title": text}))

        def show_title(options: FigureOptions) -> None:
            if options.title is None:
                with QSignalBlocker(title):
                    title.setText(own_title(self.scene.content, options))
                    title.setCursorPosition(0)

        form.on_sync(show_title)
        form.add("Title", title, "Printed exactly as you type it. Leave it empty for none.", name="title")
        form.check("Caption", "caption", "The model, the quantity, the degrees and the reference, under the figure.")
        form.check("Black and white contours", "monochrome", "Lines only, in the style of the papers.")
        self.format.offer(FIGURE_FORMATS)
        form.add("Format", self.format, "In PDF and SVG, lines are vectors and text stays editable.", name="format")
        form.add("", self._size)

    def _change(self, changes: dict[str, Any]) -> None:
        self.options = replace(self.options, **changes)
        self._form.sync(self.options)
        self._size.setText(f"{self.options.pixels} pixels wide")
        self._pause.start()

    def _draw(self) -> None:
        view, options = self.scene.view, self.options
        pixels = _PREVIEW[0] * self.devicePixelRatioF() * 1.5  # drawn finer than it is shown, for legible type

        def draw() -> Array:
            options.check()
            return render(view, replace(options, dpi=min(max(pixels / options.width_mm * 25.4, 10), 2400)))

        self._worker.submit(
            "preview", draw, self._show, lambda error: self.preview.setText(message_for(error)), label="Drawing"
        )

    @property
    def drawing(self) -> bool:
        return self._pause.isActive() or self._worker.busy("preview")

    def _show(self, rgba: Array) -> None:
        ratio, mode = self.devicePixelRatioF(), Qt.TransformationMode.SmoothTransformation
        room = (round(size * ratio) for size in _PREVIEW)
        picture = QPixmap.fromImage(
            to_image(rgba).scaled(next(room), next(room), Qt.AspectRatioMode.KeepAspectRatio, mode)
        )
        picture.setDevicePixelRatio(ratio)
        self.preview.setPixmap(picture)

    def _stop(self) -> None:
        self._pause.stop()
        self._worker.drop("preview")
