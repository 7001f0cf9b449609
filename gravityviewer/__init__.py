"""Explore the gravity fields of Earth, the Moon and the planets. The Python interface is in SI units."""

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.version import __version__
from gravityviewer.field.grids import Grid
from gravityviewer.field.model import GravityModel
from gravityviewer.library.evaluate import grid, points
from gravityviewer.library.models import load_model
from gravityviewer.pictures import figure, show

__all__ = [
    "GravityModel",
    "GravityViewerError",
    "Grid",
    "__version__",
    "figure",
    "grid",
    "load_model",
    "points",
    "show",
]
