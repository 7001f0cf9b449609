"""The Water tab."""

from gravityviewer.gui.tabs.water.tab import WaterTab

TAB = WaterTab
