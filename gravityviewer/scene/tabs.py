"""The kinds of view, one for each tab."""

from gravityviewer.scene.content import Content
from gravityviewer.scene.explore import explore_content
from gravityviewer.scene.tracks import tracks_content
from gravityviewer.scene.tracks_view import TracksView
from gravityviewer.scene.view import ExploreView

View = ExploreView | TracksView


def content_of(view: View, preview: bool = False) -> Content:
    if isinstance(view, TracksView):
        return tracks_content(view, preview)
    return explore_content(view, preview)
