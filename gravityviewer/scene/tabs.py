"""The kinds of view, one for each tab."""

from gravityviewer.scene.content import Content
from gravityviewer.scene.doppler import doppler_content
from gravityviewer.scene.doppler_view import DopplerView
from gravityviewer.scene.explore import explore_content
from gravityviewer.scene.tracks import tracks_content
from gravityviewer.scene.tracks_view import TracksView
from gravityviewer.scene.view import ExploreView

View = ExploreView | TracksView | DopplerView
VIEWS: dict[str, type[View]] = {"explore": ExploreView, "tracks": TracksView, "doppler": DopplerView}


def content_of(view: View, preview: bool = False) -> Content:
    if isinstance(view, TracksView):
        return tracks_content(view)
    if isinstance(view, DopplerView):
        return doppler_content(view)
    return explore_content(view, preview)
