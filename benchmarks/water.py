"""Monthly water beside gravity-toolkit, and the Water tab's controls."""

import gzip
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF

from benchmarks.dragging import slide
from benchmarks.hand import Hand
from benchmarks.measure import agree, duration, report, timed
from gravityviewer.field.synthesis.values import on_grid
from gravityviewer.formats.water.record import read_record
from gravityviewer.library.water_data import ddk_normals, love_numbers
from gravityviewer.scene.core.view import FileRef
from gravityviewer.scene.explore.view import ExploreView
from gravityviewer.scene.water.view import Site, WaterInput, WaterView
from gravityviewer.water.corrections import Corrections, anomalies_of
from gravityviewer.water.filters import Filter, filtered
from gravityviewer.water.heights import Heights, metres_per_stokes
from gravityviewer.water.series import RADIUS, Series
from tests.water.months import months_in, write_gsm

FOLDER = Path(__file__).resolve().parents[2] / "shared/data/outside/water"
LATITUDE, LONGITUDE = np.arange(-89.5, 90), np.arange(-179.5, 180)


def our_grids(series: Series) -> np.ndarray:
    stokes = filtered(anomalies_of(series, Corrections()).stokes, Filter("gaussian"), ddk_normals)
    heights = Heights("benchmark", series.years, stokes * metres_per_stokes(love_numbers()[:97])[:, None])
    return np.array([on_grid(heights.map("month", (1, 96), k), LATITUDE, LONGITUDE).values for k in range(len(stokes))])


def their_grids(series: Series) -> np.ndarray:
    """With its Legendre functions made once, as its own programs do."""
    import gravity_toolkit as toolkit

    years = series.years
    stokes = series.stokes - series.stokes[(years >= 2004) & (years < 2010)].mean(axis=0)
    factors = 2 * np.pi * toolkit.gauss_weights(300 * 6371e3 / RADIUS, 96) * metres_per_stokes(love_numbers()[:97])
    legendre = toolkit.plm_holmes(96, np.sin(np.radians(LATITUDE)))[0]
    summed = partial(toolkit.harmonic_summation, lon=LONGITUDE, lat=LATITUDE, LMIN=1, LMAX=96, PLM=legendre)
    return np.array([summed(month.real, month.imag).T for month in stokes * factors[:, None]])


def beside_toolkit(folder: Path) -> None:
    import gravity_toolkit as toolkit

    files = sorted(folder.iterdir())
    (ours, series), (theirs, read) = (
        timed(lambda: read_record([folder])),
        timed(lambda: [toolkit.read_GRACE_harmonics(file, 96) for file in files]),
    )
    agree("The files", np.abs(series.stokes.real - [month["clm"] for month in read]).max(), 1e-18)
    report(
        "Reading 231 files",
        f"{duration(ours)}, {ours / theirs:.2f} of gravity-toolkit's time",
        "0.5",
        ours < theirs / 2,
    )
    (ours, grids), (theirs, expected) = (
        min((timed(lambda: our_grids(series)) for _ in range(3)), key=lambda x: x[0]),
        timed(lambda: their_grids(series)),
    )
    agree("The grids", np.abs(grids - expected).max(), 1e-4)
    report("231 months to 1° grids", f"{duration(ours)}, {ours / theirs:.3f} of its time", "0.1", ours < theirs / 10)


def the_tab(folder: Path) -> None:
    hand = Hand()
    hand.settle()
    usual, tab = slide(hand, 10, 96, ExploreView())[0], hand.window.tabs.water
    hand.window.tabs.show_view(WaterView(WaterInput((FileRef(str(folder)),)), month="2002-04"))
    hand.settle()
    slider = tab.month_bar.slider
    rate = hand.drag(slider, QPointF(6, slider.height() / 2), QPointF(slider.width(), slider.height() / 2))[0]
    report(
        "Dragging through 231 months",
        f"{rate:.0f} maps a second, {rate / usual:.2f} of the degree slider's",
        "1",
        rate >= usual,
    )
    for what, changes in (
        ("region", [{"sites": (Site(name),)} for name in ("Brazil", "Russia", "Antarctica", "Greenland")]),
        ("filter", [{"filter.name": name} for name in ("gaussian", "destripe", "ddk1", "ddk8", "none")]),
    ):
        longest = max(timed(lambda change=change: (tab.change(change), hand.settle()))[0] for change in changes)
        report(f"The slowest change of {what}, to the map and the series", duration(longest), "0.5 s", longest < 0.5)
    hand.window.close()


def run() -> None:
    """The files are the archive's months, written under a header of CSR's."""
    if not FOLDER.is_dir():
        report("Water", "skipped, since ../shared is absent")
        return
    text = gzip.decompress(min((FOLDER / "raw_csr").iterdir()).read_bytes()).decode()
    header = text[: text.index("GRCOF2    0")]
    with tempfile.TemporaryDirectory() as name:
        for month in months_in(FOLDER / "csr_rl06_monthly_96.npz"):
            write_gsm(Path(name), month, degree=96, header=header)
        the_tab(Path(name))
        beside_toolkit(Path(name))
