"""Shows what a model file says, and lets the user settle what it leaves open."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from gravityviewer.field.bodies import BODIES, UNKNOWN
from gravityviewer.formats.models.header import Overrides, scaling_of
from gravityviewer.formats.models.scaling import SCALINGS
from gravityviewer.gui.controls.form import Choice, typed_numbers
from gravityviewer.gui.controls.widgets import dialog_buttons, plain_label
from gravityviewer.scene.core.describe import body_name
from gravityviewer.scene.core.view import ModelRef

_FOUND = "As the file and its low degrees show"


class ModelDialog(QDialog):
    def __init__(self, ref: ModelRef, guess: Overrides, text: str, parent: QWidget, *, loaded: bool) -> None:
        """If the model is ``loaded``, the guess is how it was read, and only changes to it are overrides."""
        super().__init__(parent)
        self.setObjectName("modelDialog")
        self.setWindowTitle(Path(ref.source).name)
        self._ref, self._guess, self._loaded = ref, guess, loaded
        self.body, self.scaling = Choice(), Choice()
        self.body.offer({name: body_name(name) for name in (*BODIES, guess.body or UNKNOWN, UNKNOWN)})
        self.body.select(guess.body or UNKNOWN)
        self.body.currentIndexChanged.connect(self._fill_constants)
        self.gm, self.radius = (QLineEdit(f"{value:.15g}" if value else "") for value in (guess.gm, guess.radius))
        self.scaling.offer({None: _FOUND} | {name: label[0].upper() + label[1:] for name, label in SCALINGS.items()})
        self.scaling.select(ref.scaling or scaling_of(ref.normalized))
        self.sign, self.kind = Choice(), Choice()
        self.sign.offer({None: _FOUND, False: "Without it, as in geodesy", True: "With it"})
        self.sign.select(ref.condon_shortley)
        self.kind.offer({None: _FOUND, "whole": "A whole field", "difference": "A field of differences"})
        self.kind.select(ref.kind)
        rows = QFormLayout()
        for label, widget, name, hint in (
            ("Body", self.body, "body", "Choosing a body fills in its usual GM and radius."),
            ("GM (m³/s²)", self.gm, "gm", "The model's own GM, in SI units."),
            ("Radius (m)", self.radius, "radius", "The model's reference radius, which need not be the body's."),
            ("Coefficients", self.scaling, "normalized", "Other scalings are converted."),
            ("Condon-Shortley sign", self.sign, "sign", "A factor of −1 on the odd orders, which physics often has."),
            ("Kind", self.kind, "kind", "No reference field is subtracted from a field of differences."),
        ):
            widget.setObjectName(name)
            widget.setToolTip(hint)
            rows.addRow(label, widget)
        self._buttons = dialog_buttons(self)
        for edit in (self.gm, self.radius):
            edit.textChanged.connect(self._check)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addLayout(rows)
        layout.addWidget(self._buttons)
        self.setMinimumWidth(520)
        self._check()

    def _constants(self) -> list[float]:
        return [
            number
            for edit in (self.gm, self.radius)
            for number in typed_numbers(edit.text(), 1) or []
            if 0 < number < 1e25
        ]

    def _check(self) -> None:
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(len(self._constants()) == 2)

    def _fill_constants(self, index: int) -> None:
        name = self.body.values[index]
        known = self._guess if name == self._guess.body else BODIES.get(name)
        if known and known.gm and known.radius:
            self.gm.setText(f"{known.gm:.15g}")
            self.radius.setText(f"{known.radius:.15g}")

    def answer(self) -> ModelRef:
        body, (gm, radius) = self.body.values[self.body.currentIndex()], self._constants()
        scaling, sign, kind = (box.values[box.currentIndex()] for box in (self.scaling, self.sign, self.kind))
        ref = replace(self._ref, condon_shortley=sign, kind=kind)
        if scaling != (ref.scaling or scaling_of(ref.normalized)):
            ref = replace(ref, scaling=scaling, normalized=None)
        shown = tuple(float(f"{value or 0:.15g}") for value in (self._guess.gm, self._guess.radius))
        if not self._loaded or (gm, radius) != shown:
            ref = replace(ref, gm=gm, radius=radius)
        return ref if self._loaded and body == self._guess.body else replace(ref, body=body)
