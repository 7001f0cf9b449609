"""What the 3-D globe, names and borders cost, as ratios of frame rates taken in turn."""

from statistics import median

from PySide6.QtCore import QPointF

from benchmarks.hand import Hand
from benchmarks.measure import report
from gravityviewer.scene.core.view import Camera, Style
from gravityviewer.scene.explore.view import ExploreView


def rates(hand: Hand, *views: ExploreView) -> list[float]:
    """Maps a second while each view is dragged: the median of five."""
    tab, found = hand.window.explore, [list[float]() for _ in views]
    for turn in range(5):
        for view, own in zip(views, found, strict=True):
            tab.presenter.show_view(view)
            hand.settle()
            middle, reach = QPointF(tab.map_pane.tile(0).center()), QPointF(200, 40 + turn)
            own.append(hand.drag(tab.map_pane, middle + reach, middle - reach, 1.5)[0])
    return list(map(median, found))


def run() -> None:
    hand = Hand()
    hand.settle()
    flat, raised = rates(
        hand, ExploreView(camera=Camera("globe")), ExploreView(camera=Camera("globe", exaggeration=None))
    )
    text = f"{raised:.0f} maps a second, {raised / flat:.2f} of the smooth globe's {flat:.0f}"
    report("Turning the 3-D globe at degree 2190", text, "0.5", raised >= 0.5 * flat)
    europe = Camera(longitude=12, latitude=48, zoom=9)
    bare, named = rates(
        hand, ExploreView(camera=europe, style=Style(names=False, borders=False)), ExploreView(camera=europe)
    )
    text = f"{named:.0f} maps a second, {named / bare:.2f} of the {bare:.0f} without them"
    report("Panning over Europe with names and borders", text, "0.9", named >= 0.9 * bare)
    hand.window.close()
