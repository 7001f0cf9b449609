"""The window's tabs, one for each row of ``scene.tabs.TABS``."""

from importlib import import_module
from typing import Any

from PySide6.QtWidgets import QTabWidget

from gravityviewer.gui.tabs.base import Tab
from gravityviewer.gui.tabs.explore.tab import ExploreTab
from gravityviewer.gui.tabs.water.tab import WaterTab
from gravityviewer.gui.work.shelf import Shelf
from gravityviewer.gui.work.workspace import Workspace
from gravityviewer.scene.core.view import View
from gravityviewer.scene.tabs import TABS, tab_of


class TabSet(QTabWidget):
    def __init__(self, space: Workspace, shelf: Shelf) -> None:
        super().__init__(documentMode=True)
        self.named: dict[str, Tab[Any]] = {
            kind.name: import_module(f"{__package__}.{kind.name}").TAB(space, shelf) for kind in TABS
        }
        self.all = tuple(self.named.values())
        for tab in self.all:
            self.addTab(tab, tab.title)
        self.explore = next(tab for tab in self.all if isinstance(tab, ExploreTab))
        self.water = next(tab for tab in self.all if isinstance(tab, WaterTab))

    @property
    def current(self) -> Tab[View]:
        return self.all[self.currentIndex()]

    def show_view(self, view: View) -> None:
        tab = self.named[tab_of(view).name]
        tab.presenter.show_view(view)  # first, so that the tab does not start on its old view
        self.setCurrentWidget(tab)
