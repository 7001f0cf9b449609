"""The names that programs may rely on."""

import doctest
import inspect

import gravityviewer as gv
from gravityviewer.field.functional import make_functional
from gravityviewer.library import evaluate


def test_the_released_names_are_all_there():
    released = {"GravityModel", "GravityViewerError", "Grid", "__version__", "grid", "load_model", "points"}
    assert released <= {name for name in gv.__all__ if hasattr(gv, name)}


def test_grid_and_points_name_every_option():
    options = set(inspect.signature(make_functional).parameters)
    for function in (gv.grid, gv.points):
        parameters = inspect.signature(function).parameters
        assert options <= set(parameters)
        assert all(p.kind != p.VAR_KEYWORD and p.annotation != p.empty for p in parameters.values())


def test_the_examples_in_their_docstrings():
    result = doctest.testmod(evaluate)
    assert (result.failed, result.attempted) == (0, 4)
