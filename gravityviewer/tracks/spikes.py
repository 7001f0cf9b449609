"""Finds the rows of a track that no gravity field could give.

A field is smooth, so any five rows lie near a cubic. The row that departs most from one is removed, and then the
next. That also eats away a burst of bad rows, or those beside a jump, until a gap is left where the track is split.
"""

from collections.abc import Sequence

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.tracks.arcs import FEWEST_POINTS, gaps_in, steps_between
from gravityviewer.tracks.data import KindName, Track

_ROUNDS = 16
# Times the bend that a fifth of the rows pass. Where rows are far apart, a volcano can be one row wide.
_FINE, _COARSE, _COARSE_ANOMALIES = 3.0, 8.0, 20.0
_ABRUPT = 0.53  # a spike departs from a cubic nearly as far as from a line; a real peak has shoulders


def _departures(values: Array, along: Array, width: int) -> Array:
    """The divided difference over each run of so many rows, scaled so that white noise keeps its rms."""
    count = len(values) - width + 1
    total, squares = np.zeros((2, count))
    for row in range(width):
        weight = 1 / np.prod(
            [along[row : row + count] - along[x : x + count] for x in range(width) if x != row], axis=0
        )
        total += weight * values[row : row + count]
        squares += weight**2
    return total / np.sqrt(squares)


def _worst(values: Array, along: Array, piece: Array, limit: Array, rows: Array) -> Array:
    """The rows that are the worst in their neighbourhood, and over the limit."""
    from scipy.ndimage import maximum_filter1d

    whole = piece[4:] == piece[:-4]
    size, bend = np.abs(_departures(values, along, 5)) * whole, np.abs(_departures(values, along, 3))
    first, last = whole & ~np.append(False, whole[:-1]), whole & ~np.append(whole[1:], False)
    # An end row weighs little in its run, so its limit is lower; and it goes first, whichever row is at fault.
    end = first | last
    abrupt = (size > _ABRUPT * bend[1:-1]) | (rows[3:-1] - rows[1:-3] > 2)  # beside a spike, no shoulder is trusted
    over = np.where(end, 2.5 * size > limit[2:-2], (size > limit[2:-2]) & abrupt)
    runs = np.flatnonzero(over & (size == maximum_filter1d(size, 5)))
    return _blamed(runs + 2, np.where(first[runs], -2, np.where(last[runs], 2, 0)), values, along, piece)


def _blamed(middle: Array, usual: Array, values: Array, along: Array, piece: Array) -> Array:
    """In each run, the row at the ``usual`` offset from its middle; but beside a burst that can be a good one, so
    another goes if it is much further from the line that most of the rows around keep to."""
    around = middle[:, None] + np.arange(-5, 6)
    inside = (around >= 0) & (around < len(values))
    around = around.clip(0, len(values) - 1)
    heights = np.where(inside & (piece[around] == piece[middle, None]), values[around], np.nan)
    places = np.where(np.isnan(heights), np.nan, along[around] - along[middle, None])
    level = heights - places * np.nanmedian(np.diff(heights) / np.diff(places), axis=1, keepdims=True)
    apart = np.abs(level - np.nanmedian(level, axis=1, keepdims=True))[:, 3:-3]
    every, furthest = np.arange(len(middle)), apart[:, 1:-1].argmax(axis=1) + 1
    return middle + np.where(apart[every, furthest] > 2 * apart[every, usual + 2], furthest - 2, usual)


def spikes_of(tracks: Sequence[Track], kind: KindName, radius: float) -> list[Array]:
    """Which rows of each ordered track are spikes."""
    from scipy.ndimage import median_filter

    steps, breaks, factors, bends = [], [], [], [np.zeros(1)]
    for index, track in enumerate(tracks):
        checkpoint(index / len(tracks), "Looking for spikes")
        own, usable = steps_between(track.positions), len(track.value) >= FEWEST_POINTS
        steps.append(np.append(1.0, own))
        breaks.append(np.append(True, gaps_in(own) if usable else np.ones(len(own), bool)))
        fine = usable and np.radians(np.median(own)) <= max(0.002, float(np.median(track.altitude)) / radius / 2)
        factors.append(_FINE if fine else _COARSE_ANOMALIES if kind == "anomaly" else _COARSE)
        if usable and index % (1 + len(tracks) // 100) == 0:
            bend = _departures(track.value, np.cumsum(steps[-1]), 3) * np.sqrt(6)
            bends.append(np.abs(bend - median_filter(bend, 15, mode="mirror")))
    counts = [len(track.value) for track in tracks]
    values, along = np.concatenate([track.value for track in tracks]), np.cumsum(np.concatenate(steps))
    # Rounded data can be level for long, so the smallest step that they take is a floor.
    changes = np.abs(np.diff(values))
    usual = max(np.quantile(np.concatenate(bends), 0.8), np.min(changes, where=changes > 0, initial=np.inf))
    limit, piece = usual * np.repeat(factors, counts), np.cumsum(np.concatenate(breaks))
    rows, spikes = np.arange(len(values)), np.zeros(len(values), bool)
    for _ in range(_ROUNDS):
        checkpoint()
        if len(rows) < 5:
            break
        pieces = piece[rows] + np.cumsum(np.diff(rows, prepend=0) > 4)
        found = rows[_worst(values[rows], along[rows], pieces, limit[rows], rows)]
        spikes[found] = True
        rows = np.flatnonzero(np.isin(piece, piece[found]) & ~spikes)
    return np.split(spikes, np.cumsum(counts)[:-1])
