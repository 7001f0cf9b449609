"""Colour maps, colour scales and round numbers."""

import importlib.util
import math
from functools import cache
from pathlib import Path

import numpy as np

from gravityviewer.base.arrays import Array

COLOUR_MAPS = {
    "roma": "Blue, yellow, brown",
    "vik": "Blue, white, red",
    "vik-reversed": "Red, white, blue",
    "broc": "Blue, white, olive",
    "cork": "Blue, white, green",
    "bam": "Magenta, white, green",
    "berlin": "Blue, black, red",
    "batlow": "Dark to light",
    "grey": "Grey",
    "none": "None: contours only",
}
# Okabe and Ito's colours, which stay apart for colour-blind readers, and on light and dark grounds.
SERIES = ("#2b83c6", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#8a8f98", "#56b4e9", "#9467bd")
GREY = 5

# Colour, opacity, and width in points, of each kind of line on a map.
LINE_STYLES = {
    "graticule": ("#20242c", 0.22, 0.3),
    "coast": ("#08090c", 0.95, 0.8),
    "border": ("#5a1470", 0.9, 0.55),
    "plate": ("#e0001c", 0.95, 1.0),
    "edge": ("#50555e", 1.0, 0.6),
    "track": ("#1a1040", 0.55, 0.4),
    "chosen": ("#d4006a", 1.0, 1.5),
    "area": ("#d4006a", 1.0, 0.8),
    "limit": ("#101010", 1.0, 1.0),
}
MARK_COLOURS = {
    "place": "#14161a",
    "tick": "#30343c",
    "high": "#b3120c",
    "low": "#0b3ea8",
    "point": "#d4006a",
    "feature": "#14161a",
    "pin": "#d4006a",
    "station": "#14161a",
    "note": "#14161a",
}
LABEL_OPACITY = {"place": 0.62, "pin": 0.92, "note": 0.85}  # of the white behind a label; any other is as a place's
DOT_COLOURS = "vik"


@cache
def colour_table(name: str) -> Array:
    """256 rows of red, green and blue from 0 to 1, from the lowest value to the highest."""
    if name in ("grey", "none"):
        return np.linspace([0.25] * 3, [1.0] * 3, 256) if name == "grey" else np.ones((256, 3))
    # Importing cmcrameri would import matplotlib, which takes longer than the whole start-up.
    spec = importlib.util.find_spec("cmcrameri")
    assert spec and spec.origin
    table = np.loadtxt(Path(spec.origin).parent / "cmaps" / f"{name.removesuffix('-reversed')}.txt")
    return table[::-1] if name == "roma" or name.endswith("-reversed") else table


def round_up(value: float, mantissas: tuple[float, ...] = (1, 2, 5)) -> float:
    """The smallest round number that is not below a positive value."""
    exponent = math.floor(math.log10(value))
    candidates = (float(f"{mantissa}e{exponent}") for mantissa in (*mantissas, 10))
    return next(candidate for candidate in candidates if candidate >= value * (1 - 1e-9))


def ticks(low: float, high: float, count: int = 6) -> list[float]:
    step = round_up((high - low) / count, (1, 2, 2.5, 5))
    return [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
