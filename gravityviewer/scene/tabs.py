"""The kinds of view, one for each tab."""

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.limits import MAX_DEGREE
from gravityviewer.field.grids import make_region
from gravityviewer.field.quantities import get_quantity
from gravityviewer.scene.core.content import Content
from gravityviewer.scene.core.view import ExploreView
from gravityviewer.scene.doppler.content import doppler_content
from gravityviewer.scene.doppler.view import DopplerView
from gravityviewer.scene.explore.content import explore_content
from gravityviewer.scene.maps.viewport import MAX_ZOOM
from gravityviewer.scene.tracks.content import tracks_content
from gravityviewer.scene.tracks.view import TracksView

View = ExploreView | TracksView | DopplerView
VIEWS: dict[str, type[View]] = {"explore": ExploreView, "tracks": TracksView, "doppler": DopplerView}


def check_view(view: View) -> None:
    """Refuses what no control can set, but a file can. The computations check the rest themselves."""
    camera = view.camera
    if not (
        1 <= camera.zoom <= MAX_ZOOM
        and abs(camera.latitude) <= 90
        and abs(camera.longitude) <= 720
        and abs(camera.x) + abs(camera.y) < 10
    ):
        raise GravityViewerError(f"The camera needs a zoom from 1 to {MAX_ZOOM:g}, and a place on the map.")
    for region in filter(None, (camera.region, view.input.region if isinstance(view, DopplerView) else None)):
        if make_region(*region) != region or min(region.east - region.west, region.north - region.south) < 0.01:
            raise GravityViewerError(
                f"The region {region} must rise from west to east and from south to north by 0.01° or more."
            )
    if isinstance(view, TracksView) and not 2 <= view.omit_above <= MAX_DEGREE:
        raise GravityViewerError(f"The degree above which the geoid is reported must lie from 2 to {MAX_DEGREE}.")
    if isinstance(view, ExploreView):
        get_quantity(view.field.quantity)
        if (harmonic := view.field.harmonic) and abs(harmonic[1]) > harmonic[0]:
            raise GravityViewerError(f"The harmonic {harmonic} has an order above its degree.")
        if view.profile and max(abs(view.profile[0]), abs(view.profile[2])) > 90:
            raise GravityViewerError("A profile's ends are each a latitude from −90 to 90, then a longitude.")


def content_of(view: View, preview: bool = False) -> Content:
    check_view(view)
    if isinstance(view, TracksView):
        return tracks_content(view)
    if isinstance(view, DopplerView):
        return doppler_content(view)
    return explore_content(view, preview)
