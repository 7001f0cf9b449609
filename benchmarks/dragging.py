"""Frame rates in a 1600 × 900 window, with contours."""

from PySide6.QtCore import QPointF

from benchmarks.hand import Hand
from benchmarks.measure import duration, report
from gravityviewer.scene.core.view import Camera, Style
from gravityviewer.scene.explore.view import ExploreView, FieldView


def tell(job: str, result: tuple[float, float], wanted: int) -> None:
    rate, wait = result
    report(
        job,
        f"{rate:.0f} maps a second; exact {duration(wait)} after letting go",
        f"{wanted} a second; 0.6 s",
        rate >= wanted and wait <= 0.6,
    )


def slide(hand: Hand, low: int, high: int, view: ExploreView, seconds: float = 2.0) -> tuple[float, float]:
    tab, places = hand.window.explore, []
    tab.presenter.show_view(view)
    for degree in (high, low):
        tab.degree_bar.show_band((2, degree))
        places.append(QPointF(tab.degree_bar.slider._handleRect(1).center()))
    tab.set_band(2, low)
    hand.settle()
    return hand.drag(tab.degree_bar.slider, places[1], places[0] + QPointF(2 * (high == 2190), 0), seconds)


def run() -> None:
    hand = Hand()
    hand.settle()
    tab, pane = hand.window.explore, hand.window.explore.map_pane
    tell("Dragging from degree 30 to 360", slide(hand, 30, 360, ExploreView()), 30)
    tell("Dragging from 360 to 2190", slide(hand, 360, 2190, ExploreView()), 15)
    # That stretch is so few pixels long that a slower hand would not ask for enough maps.
    tell("… from 1500 to 2190, the slowest part", slide(hand, 1500, 2190, ExploreView(), 0.8), 15)
    himalaya = ExploreView(
        FieldView(quantity="anomaly"), Camera(longitude=86, latitude=29, zoom=12), Style(interval=100)
    )
    tell("… from 360 to 2190, anomalies zoomed in on the Himalaya", slide(hand, 360, 2190, himalaya), 15)
    tell(
        "… from 360 to 2190, the north deflection",
        slide(hand, 360, 2190, ExploreView(FieldView(quantity="deflection-north"))),
        15,
    )
    middle = QPointF(pane.tile(0).center())
    for job, view in (
        ("Turning the globe at degree 2190", ExploreView(camera=Camera("globe"))),
        ("Panning over the Himalaya", himalaya),
    ):
        tab.presenter.show_view(view)
        hand.settle()
        tell(job, hand.drag(pane, middle + QPointF(200, 40), middle - QPointF(200, 40)), 30)
    tab.presenter.show_view(ExploreView())
    hand.settle()
    tell("Zooming in from the whole Earth", hand.wheel(pane, pane.point_at(28, 87)), 30)
    hand.window.close()
