"""The Water tab's controls for the processing."""

from collections.abc import Callable
from pathlib import Path
from typing import get_args

from PySide6.QtCore import QSignalBlocker

from gravityviewer.gui.controls.form import Form
from gravityviewer.gui.controls.widgets import breakable, button, in_a_row, plain_label
from gravityviewer.scene.water.view import WaterView
from gravityviewer.water.filters import FilterName

_FILTERS = {name: name.upper() for name in get_args(FilterName)} | {
    "none": "None",
    "gaussian": "Gaussian",
    "destripe": "Destriping, then Gaussian",
    "ddk1": "DDK1, the smoothest",
    "ddk5": "DDK5, the usual",
    "ddk8": "DDK8, the sharpest",
}
_SWITCHES = {
    "degree_one": ("Degree 1, from TN-13", "GRACE cannot see water move the Earth's centre, so an estimate is put in."),
    "c20": ("C20, from TN-14", "Laser ranging measures the Earth's changing flattening better than GRACE does."),
    "c30": ("C30, from TN-14", "Since an instrument failed in 2016, the same goes for the Earth's pear shape."),
    "gia": ("Subtract rebound (GIA)", "Rock still rises where the ice age's ice lay, which looks like water gained."),
}
_LEAKAGE = {"ice": "For ice sheets", "all": "For every area", "none": "Bare outlines"}


def add_filter_controls(form: Form) -> None:
    hint = "GRACE's noise runs in north-south stripes. A stronger filter leaves less of them, and less of the signal."
    form.choice("Filter", "filter.name", _FILTERS, hint)
    form.number(
        "Radius",
        "filter.radius_km",
        (0, 2000),
        " km",
        "Where the Gaussian falls to half.",
        step=50,
        when=lambda view: view.filter.smooths,
    )


def add_correction_controls(form: Form, view_now: Callable[[], WaterView], ask: Callable[[str], object]) -> None:
    def switch_gia(on: bool) -> None:
        if on and not view_now().input.gia_model:
            form.sync(view_now())
            ask("gia")
        else:
            form.change({"input.gia": on})

    for name, (label, sentence) in _SWITCHES.items():
        box = form.check(label, f"input.{name}", sentence, chosen=switch_gia if name == "gia" else None)
        form.add("", plain_label(sentence, faint=True))
    opened = plain_label()

    def show(view: WaterView) -> None:
        given = view.input
        with QSignalBlocker(box):
            box.setChecked(given.gia and given.gia_model is not None)
        names = [Path(ref.source).name for ref in (*given.notes, given.gia_model) if ref]
        opened.setText(breakable(f"Opened: {', '.join(names)}"))

    buttons = (
        button("Newer notes…", "Open a newer TN-13 or TN-14.", lambda: ask("note"), "openNotes"),
        button(
            "GIA model…", "Open yearly rates of the coefficients, such as ICE-6G_D's.", lambda: ask("gia"), "openGia"
        ),
    )
    form.add("", in_a_row(*buttons, stretch=-1))
    form.add("", opened, when=lambda view: view.input.notes or view.input.gia_model)
    form.on_sync(show)
    form.choice("Leakage", "leakage", _LEAKAGE, "Which areas take in the sea within 300 km of them.")
    form.add("", plain_label("A coast's signal is smeared out to sea, so the sea nearby is counted too.", faint=True))
