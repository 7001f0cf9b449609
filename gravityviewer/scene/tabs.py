"""The list of tabs. A row's name is the one in saved views, and that of the tab's module in ``gui.tabs``."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gravityviewer.scene.core.content import Content
from gravityviewer.scene.core.view import View
from gravityviewer.scene.doppler.content import doppler_content
from gravityviewer.scene.doppler.view import DopplerView
from gravityviewer.scene.explore.content import explore_content
from gravityviewer.scene.explore.view import ExploreView
from gravityviewer.scene.tracks.content import tracks_content
from gravityviewer.scene.tracks.view import TracksView


class TabKind(NamedTuple):
    name: str
    view: type[View]
    content: Callable[[Any, bool], Content]  # of a view, and whether a preview will do


TABS = (
    TabKind("explore", ExploreView, explore_content),
    TabKind("tracks", TracksView, tracks_content),
    TabKind("doppler", DopplerView, doppler_content),
)
VIEWS = {tab.name: tab.view for tab in TABS}


def tab_of(view: View) -> TabKind:
    return next(tab for tab in TABS if isinstance(view, tab.view))


def check_view(view: View) -> None:
    view.camera.check()
    view.check()


def content_of(view: View, preview: bool = False) -> Content:
    check_view(view)
    return tab_of(view).content(view, preview)
