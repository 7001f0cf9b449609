"""The Explore tab."""

from gravityviewer.gui.tabs.explore.tab import ExploreTab

TAB = ExploreTab
