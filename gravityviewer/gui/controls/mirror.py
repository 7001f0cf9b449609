"""A second copy of a control, which works the first."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QHBoxLayout, QSlider, QWidget

from gravityviewer.gui.controls.form import Choice, Number
from gravityviewer.gui.controls.widgets import plain_label

_KINDS = QCheckBox | QComboBox | QDoubleSpinBox | QSlider


def _parts(control: QWidget) -> list[QWidget]:
    children = control.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return [control] if isinstance(control, _KINDS) else [child for child in children if isinstance(child, _KINDS)]


def label_of(control: QWidget) -> str:
    return control.text() if isinstance(control, QCheckBox) else control.accessibleName()


def controls_in(panel: QWidget) -> dict[str, QWidget]:
    """Those that can be mirrored, by their object names."""
    return {x.objectName(): x for x in panel.findChildren(QWidget) if x.objectName() and label_of(x) and _parts(x)}


class Mirror(QWidget):
    def __init__(self, control: QWidget) -> None:
        super().__init__()
        self.setObjectName("lessonControl")
        self.setToolTip(control.toolTip())
        self._syncs: list[tuple[QWidget, Callable[[], object]]] = []
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        if not isinstance(control, QCheckBox):
            row.addWidget(plain_label(label_of(control), wrap=False))
        for part in _parts(control):
            self._syncs.append(_copy(part))
            row.addWidget(self._syncs[-1][0], 1)
        self.sync()

    def sync(self) -> None:
        for copy, sync in self._syncs:
            with QSignalBlocker(copy):
                sync()


def _copy(part: QWidget) -> tuple[QWidget, Callable[[], object]]:
    """It, and what brings it in line."""
    if isinstance(part, QCheckBox):
        check = QCheckBox(part.text())
        check.clicked.connect(part.click)
        return check, lambda: check.setChecked(part.isChecked())
    if isinstance(part, QComboBox):
        choice = Choice()
        choice.setModel(part.model())
        choice.activated.connect(part.setCurrentIndex)
        return choice, lambda: choice.setCurrentIndex(part.currentIndex())
    if isinstance(part, QDoubleSpinBox):
        box = Number(part.minimum(), part.maximum(), part.suffix(), part.decimals(), part.singleStep())
        box.setSpecialValueText(part.specialValueText())
        box.valueChanged.connect(part.setValue)
        return box, lambda: box.put(part.value())
    assert isinstance(part, QSlider)
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setRange(part.minimum(), part.maximum())
    slider.valueChanged.connect(part.setValue)
    for signal, down in ((slider.sliderPressed, True), (slider.sliderReleased, False)):
        signal.connect(lambda down=down: part.setSliderDown(down))
    return slider, lambda: None if slider.isSliderDown() else slider.setValue(part.value())
