"""Frame rates in a 1600 × 900 window, with contours, in turn with the last release."""

import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF

from benchmarks.either import HIMALAYA, Camera, ExploreView, FieldView, Style, handle_of
from benchmarks.hand import Hand
from benchmarks.measure import RELEASE, duration, release_copy, report

ROUNDS = 3
QUANTITIES = (
    *("geoid", "anomaly", "disturbance", "potential", "gradient", "deflection-north", "deflection-east"),
    *("g-sigma", "surface-density", "crust-density"),
)
Result = tuple[float, float]  # maps a second, and the seconds from letting go to the exact map


def slide(
    hand: Hand, start: int, end: int, view: ExploreView, seconds: float = 2.0, handle: int = 1, rested: bool = True
) -> Result:
    """``rested`` lets the window fall idle first."""
    tab, places = hand.window.explore, []
    tab.presenter.show_view(view)
    hand.settle()
    for degree in (end, start):
        band = (2, degree) if handle else (degree, tab.degree_bar.top)
        tab.degree_bar.show_band(band)
        places.append(handle_of(tab.degree_bar.slider, handle))
    tab.set_band(*band)
    tab.degree_bar.slider.setFocus()
    hand.settle()
    if rested:
        hand.rest()
    return hand.drag(tab.degree_bar.slider, places[1], places[0] + QPointF(2 * (end == 2190), 0), seconds)


def move(hand: Hand, view: ExploreView, wheel: bool = False) -> Result:
    pane = hand.window.explore.map_pane
    hand.window.explore.presenter.show_view(view)
    pane.setFocus()
    hand.settle()
    hand.rest()
    middle, reach = QPointF(pane.tile(0).center()), QPointF(200, 40)
    return hand.wheel(pane, pane.point_at(28, 87)) if wheel else hand.drag(pane, middle + reach, middle - reach)


def gestures() -> dict[str, tuple[int, Callable[[Hand], Result]]]:
    """Each with how many times the release's rate it should reach, or 0 if it has no target."""
    himalaya, usual = ExploreView(FieldView(quantity="anomaly"), HIMALAYA, Style(interval=100)), ExploreView()
    high = partial(slide, start=360, end=2190)
    return {
        "Dragging from degree 30 to 360": (2, partial(slide, start=30, end=360, view=usual)),
        **{
            f"Dragging from 360 to 2190, {name}": (4, partial(high, view=ExploreView(FieldView(quantity=name))))
            for name in QUANTITIES
        },
        # That stretch is so few pixels long that a slower hand would not ask for enough maps.
        "… only from 1500 to 2190": (4, partial(slide, start=1500, end=2190, view=usual, seconds=0.4)),
        "… anomalies, zoomed in on the Himalaya": (4, partial(high, view=himalaya)),
        "… at once, with no stops prepared": (
            0,
            partial(high, view=ExploreView(FieldView(height_km=1.0)), rested=False),
        ),
        "Dragging the lower handle from 30 to 2000": (0, partial(slide, start=30, end=2000, view=usual, handle=0)),
        "Turning the globe at degree 2190": (2, partial(move, view=ExploreView(camera=Camera("globe")))),
        "Panning over the Himalaya": (2, partial(move, view=himalaya)),
        "Zooming in from the whole Earth": (0, partial(move, view=usual, wheel=True)),
    }


def measure(words: list[str]) -> None:
    """Prints the results of the gestures whose names hold any of the words, or of all."""
    hand = Hand()
    hand.settle()
    hand.sleep(2)  # a new window waits a while before it prepares anything
    chosen = {name: do for name, (_, do) in gestures().items() if not words or any(x in name for x in words)}
    print(json.dumps({name: do(hand) for name, do in chosen.items()}))
    hand.window.close()


def run() -> None:
    def results(folder: Path) -> list[Result]:
        printed = subprocess.check_output([sys.executable, "-m", "benchmarks.dragging"], cwd=folder)
        return list(json.loads(printed).values())

    with release_copy() as release:
        rounds = [[results(folder) for folder in (Path(__file__).parents[1], release)] for _ in range(ROUNDS)]
    for (name, (times, _)), (rate, wait), (before, _) in zip(
        gestures().items(), *np.median(rounds, axis=0), strict=True
    ):
        measured = f"{rate:.0f} maps a second, {rate / before:.1f} times the {before:.0f} of {RELEASE}"
        goal = (f"{times} times, or 60", bool(rate >= min(times * before, 60))) if times else ()
        report(name, f"{measured}; exact {duration(wait)} after letting go", *goal)


if __name__ == "__main__":
    measure(sys.argv[1:])
