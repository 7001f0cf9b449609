"""The longest wait of the GUI thread's 2 ms heartbeat, through a tour of the product."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.hand import Hand
from benchmarks.measure import duration, report
from gravityviewer.export.figure import write_figure
from gravityviewer.export.grid_file import layer_grid
from gravityviewer.export.grids import write_grid
from gravityviewer.export.page import FigureOptions
from gravityviewer.gui.tabs.explore.panel_bar import PANELS
from gravityviewer.gui.work.worker import Pace
from gravityviewer.scene.core.view import Camera, ModelRef
from gravityviewer.scene.doppler import view as doppler_view
from gravityviewer.scene.explore.view import ExploreView, FieldView
from gravityviewer.scene.tracks import view as tracks_view


def run() -> None:
    hand = Hand()
    window, show = hand.window, hand.window.tabs.show_view

    def export(write: Callable[[Path], None], name: str) -> None:
        window.worker.submit("export", lambda: write(Path(folder, name)), lambda _: None, print, pace=Pace.BACKGROUND)

    def export_grid(path: Path) -> None:
        write_grid(layer_grid(window.explore.scene.content.layers[0], None, 0.25), path)

    explore = [
        ExploreView(FieldView(ModelRef("grgm1200a"), quantity="anomaly")),
        ExploreView(camera=Camera("globe", zoom=3)),
        ExploreView(FieldView(minus=ModelRef("egm96"), smooth_km=100), side_by_side=True, extrema=True),
        *(ExploreView(panel=panel, profile=(0, 0, 40, 120)) for panel in PANELS),
    ]
    figure = partial(write_figure, ExploreView(), FigureOptions(subject="both"))
    tours = {
        "starting, until the first map": [lambda: None],
        "Explore: parsing GRGM1200A, and every panel": [partial(show, view) for view in explore],
        "Track spectra: every example": [
            partial(show, tracks_view.TracksView(e)) for _, e in tracks_view.EXAMPLES.values()
        ],
        "Doppler gravity: every example": [
            partial(show, doppler_view.DopplerView(e)) for _, e in doppler_view.EXAMPLES.values()
        ],
        "exporting figures": [partial(export, figure, f"a.{kind}") for kind in ("png", "pdf", "svg")],
        "exporting grids": [
            partial(export, export_grid, f"a.{kind}") for kind in ("csv", "nc", "tif", "gdf", "geojson")
        ],
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, actions in tours.items():
            for action in actions:
                action()
                hand.settle()
                hand.pause(0.05)
            report(f"Longest stall, {name}", duration(hand.stall), "50 ms", hand.stall <= 0.05)
            hand.stall = 0.0
    window.close()
