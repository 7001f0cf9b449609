"""The views through which Play and an animation step."""

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.explore.sweep import sweep_degrees
from gravityviewer.scene.explore.view import ExploreView

Changes = dict[str, object]
FRAME_MS = 200
SPEEDS = {0.25: "¼×", 0.5: "½×", 1.0: "1×", 2.0: "2×", 4.0: "4×"}


def sweep_of(scene: Scene, top: int | None = None) -> list[Changes]:
    """The months in turn, or the band's top rising. A band of one degree sweeps up to ``top`` instead."""
    content = scene.content
    if content.timeline:
        if content.timeline.shown is None:
            raise GravityViewerError(
                "Only the map of one month changes with time. Choose it, or export a still figure."
            )
        return [{"month": date} for date in content.timeline.dates]
    if not isinstance(scene.view, ExploreView):
        raise GravityViewerError(
            "Only the Explore and Water tabs have degrees or months to sweep. Export a still figure."
        )
    if not content.band:
        raise GravityViewerError("A grid has no degrees to sweep. Subtract a model from it, or export a still figure.")
    low, high = content.band
    if high > low or top is None:
        return [{"field.max_degree": degree} for degree in sweep_degrees(low, high)]
    degrees = sweep_degrees(min(low, 2), top)
    start: Changes = {"field.harmonic": None, "field.min_degree": min(low, degrees[0])}
    return [start | {"field.max_degree": degree} for degree in degrees]
