"""The kinds of view, one for each tab."""

from gravityviewer.scene.content import Content
from gravityviewer.scene.explore import explore_content
from gravityviewer.scene.view import ExploreView

View = ExploreView


def content_of(view: View, preview: bool = False) -> Content:
    return explore_content(view, preview)
