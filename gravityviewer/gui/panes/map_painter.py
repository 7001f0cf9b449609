"""Paints one map with QPainter."""

import math

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPainterPath,
    QPalette,
    QPen,
    QPixmap,
    QPixmapCache,
    QPolygonF,
)

from gravityviewer.base.arrays import Array
from gravityviewer.gui.controls.widgets import faded
from gravityviewer.scene.core.colours import LABEL_OPACITY, LINE_STYLES, MARK_COLOURS
from gravityviewer.scene.maps.graticule import label_centre
from gravityviewer.scene.maps.labels import LABEL_HEIGHT, MARK_SIZES, ScaleBar, text_width
from gravityviewer.scene.maps.map_scene import MapScene
from gravityviewer.scene.maps.marks import Dots
from gravityviewer.scene.maps.overlays import Line, Mark

_CENTRE = Qt.AlignmentFlag.AlignCenter


def to_image(rgba: Array) -> QImage:
    """Shares the array's memory, which the caller must keep."""
    height, width = rgba.shape[:2]
    return QImage(rgba.data, width, height, 4 * width, QImage.Format.Format_RGBA8888_Premultiplied)


def small_font(font: QFont, pixels: int, bold: bool = False) -> QFont:
    font = QFont(font)
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


def _fineness(painter: QPainter) -> float:
    """The screen's pixels for each of the painter's units."""
    return painter.device().devicePixelRatioF() * painter.worldTransform().m11()


def paint_map(painter: QPainter, scene: MapScene, font: QFont, palette: QPalette) -> None:
    """From the painter's origin, in the points of its labels."""
    ratio, (left, top, right, bottom) = scene.pixel_ratio, scene.viewport.box
    painter.save()
    painter.setClipRect(QRectF(-1, -1, scene.viewport.width / ratio + 2, scene.viewport.height / ratio + 2))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    box = QRectF(left / ratio, top / ratio, (right - left) / ratio, (bottom - top) / ratio)
    painter.drawImage(box, to_image(scene.image))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for line in scene.lines:
        _paint_line(painter, line, ratio)
    painter.setFont(small_font(font, 10))
    for label in scene.labels:
        x, y = label.x + left, label.y + top
        painter.setPen(QColor("#f4f4f4" if scene.is_dark_at(x, y) else "#22252b"))
        painter.save()
        painter.translate(x / ratio, y / ratio)
        painter.rotate(label.angle)
        painter.drawText(QRectF(-40, -8, 80, 16), _CENTRE, label.text)
        painter.restore()
    painter.setClipping(False)
    if scene.dots:
        _paint_dots(painter, scene.dots, ratio)
    if scene.scale_bar:
        _paint_scale_bar(painter, scene.scale_bar, ratio, font)
    for mark in scene.marks:
        if mark.kind != "tick":
            _paint_mark(painter, mark, ratio, font)
            continue
        x, y = label_centre(mark, ratio)
        on_map = QColor("white" if scene.is_dark_at(x, y) else MARK_COLOURS["tick"])
        painter.setFont(small_font(font, 10))
        painter.setPen(faded(palette.color(QPalette.ColorRole.Text) if any(mark.outward) else on_map, 0.75))
        painter.drawText(QRectF(x / ratio - 40, y / ratio - 8, 80, 16), _CENTRE, mark.text)
    painter.restore()


def _path(x: Array, y: Array, joined: Array) -> QPainterPath:
    """Through Qt's stream format. pyqtgraph has such a function, but the first map would wait for its import."""
    points = np.empty(len(x), [("joined", ">i4"), ("x", ">f8"), ("y", ">f8")])
    points["joined"], points["x"], points["y"] = joined, x, y
    data, path = QByteArray(len(x).to_bytes(4) + points.tobytes() + bytes(8)), QPainterPath()
    QDataStream(data) >> path  # type: ignore[operator]
    return path


def _paint_line(painter: QPainter, line: Line, ratio: float) -> None:
    finite = np.isfinite(line.x + line.y)
    if np.count_nonzero(finite) < 2:
        return
    colour, opacity, points = LINE_STYLES[line.kind]
    path = _path(line.x[finite] / ratio, line.y[finite] / ratio, np.append(False, finite[:-1])[finite])
    # Qt strokes a one-pixel cosmetic pen a hundred times faster than a wider one, so width comes from passes.
    pen = QPen(faded(QColor(colour), opacity), 1)
    pen.setCosmetic(True)
    device = _fineness(painter)
    spread = min(points * 1.8 * device - 1, 1.5 if points >= 1 else 0.6) / 2 / device
    offsets = [(0.0, 0.0)]
    if spread > 0.1:
        offsets = [(-spread, -spread), (spread, spread), (spread, -spread), (-spread, spread)][
            : 4 if points >= 1 else 2
        ]
    for dx, dy in offsets:
        painter.translate(dx, dy)
        painter.strokePath(path, pen)
        painter.translate(-dx, -dy)


def _paint_mark(painter: QPainter, mark: Mark, ratio: float, font: QFont) -> None:
    at = QPointF(mark.x, mark.y) / ratio
    if size := MARK_SIZES[mark.kind]:
        painter.setPen(QPen(QColor("white"), 1))
        painter.setBrush(QColor(MARK_COLOURS[mark.kind]))
        if mark.kind in ("high", "low"):
            tip = -size if mark.kind == "high" else size
            corners = [QPointF(0, tip), QPointF(-0.9 * size, -0.7 * tip), QPointF(0.9 * size, -0.7 * tip)]
            painter.drawPolygon(QPolygonF([at + corner for corner in corners]))
        else:
            painter.drawEllipse(at, size, size)
    if mark.text:
        _paint_label(painter, mark.text, mark.kind, at + QPointF(*mark.offset) / ratio, font)


def _paint_label(painter: QPainter, text: str, kind: str, centre: QPointF, font: QFont) -> None:
    """Through a cache of pictures, since a moving map shows the same few dozen names in every frame."""
    device = _fineness(painter)
    picture, key = QPixmap(), f"label {kind} {device} {font.family()} {text}"
    if not QPixmapCache.find(key, picture):
        font = small_font(font, 10)
        font.setItalic(kind == "feature")
        box = QRectF(0, 0, math.ceil(QFontMetricsF(font).horizontalAdvance(text)) + 6, LABEL_HEIGHT)
        picture = QPixmap((box.size() * device).toSize())
        picture.setDevicePixelRatio(device)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as own:
            own.setRenderHint(QPainter.RenderHint.Antialiasing)
            own.setPen(Qt.PenStyle.NoPen)
            own.setBrush(faded(QColor("white"), LABEL_OPACITY.get(kind, LABEL_OPACITY["place"])))
            own.drawRoundedRect(box, 3, 3)
            own.setFont(font)
            own.setPen(QColor(MARK_COLOURS["place"]))
            own.drawText(box, _CENTRE, text)
        QPixmapCache.insert(key, picture)
    painter.drawPixmap((centre - QPointF(picture.width(), picture.height()) / (2 * device)).toPoint(), picture)


def _paint_scale_bar(painter: QPainter, bar: ScaleBar, ratio: float, font: QFont) -> None:
    left, right, y = round(bar.x / ratio) + 0.5, (bar.x + bar.length) / ratio, round(bar.y / ratio) + 0.5
    _paint_label(painter, bar.text, "note", QPointF(left + 3 + text_width(bar.text) / 2, y - 13), font)
    for colour, width in (("white", 3.5), ("black", 1.3)):
        painter.setPen(QPen(QColor(colour), width))
        painter.drawPolyline([QPointF(left, y - 4), QPointF(left, y), QPointF(right, y), QPointF(right, y - 4)])


def _paint_dots(painter: QPainter, dots: Dots, ratio: float) -> None:
    """One picture of a dot for each colour, stamped at its places."""
    device, side = _fineness(painter), 2 * math.ceil(dots.radius) + 2
    colours, which = np.unique(dots.colours, axis=0, return_inverse=True)
    stamps = []
    for colour in colours.tolist():
        stamps.append(stamp := QPixmap(round(side * device), round(side * device)))
        stamp.setDevicePixelRatio(device)
        stamp.fill(Qt.GlobalColor.transparent)
        with QPainter(stamp) as own:
            own.setRenderHint(QPainter.RenderHint.Antialiasing)
            own.setPen(QPen(QColor(MARK_COLOURS["station"]), min(dots.radius / 4, 1)))
            own.setBrush(QColor.fromRgbF(*colour))
            own.drawEllipse(QPointF(side / 2, side / 2), dots.radius, dots.radius)
    corners = (np.rint(axis / ratio - side / 2).astype(int).tolist() for axis in (dots.x, dots.y))
    for x, y, index in zip(*corners, which.ravel().tolist(), strict=True):
        painter.drawPixmap(x, y, stamps[index])
