"""The sea surface's own spectrum, from passes over the same ground: the geoid cancels in their difference."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.sphere import dot
from gravityviewer.tracks.arcs import FEWEST_POINTS, Arc
from gravityviewer.tracks.periodogram import band_means, band_starts, track_spectrum

_OVERLAP = 10e3  # m, as in the paper
_PROBES = 12


class Changes(NamedTuple):
    cycles: Array
    power: Array  # of one pass, its noise included
    pairs: int
    rms: float


def changes_between_passes(arcs: Sequence[Arc], radius: float) -> Changes | None:
    """Each arc is paired with the next that repeats it. None if none does."""
    from scipy.spatial import KDTree

    places = [arc.positions for arc in arcs if arc.positions is not None]
    tree, owner = KDTree(np.vstack(places)), np.repeat(np.arange(len(arcs)), list(map(len, places)))
    found = []
    for index, (arc, own) in enumerate(zip(arcs, places, strict=True)):
        checkpoint(index / len(arcs), "Looking for repeated passes")
        probes = own[np.linspace(0, len(own) - 1, _PROBES).astype(int)]
        near = tree.query_ball_point(probes, 0.6 * np.pi / arc.nyquist + _OVERLAP / radius)
        hits = np.bincount(np.concatenate([np.unique(owner[rows]) for rows in near]), minlength=len(arcs))
        later = index + 1 + np.flatnonzero(hits[index + 1 :] >= max(_PROBES / 3, hits[index + 1 :].max(initial=0) - 1))
        pairs = (_difference(arc, own, arcs[other].values, places[other], radius) for other in later[:3])
        found += [pair for pair in [next(filter(None, pairs), None)] if pair]
    if not found:
        return None
    differences = [arc for arc, _ in found]
    spectrum = track_spectrum(differences, "linear")
    # Passes that lie apart see different geoids in their shortest waves.
    top = min(0.3 / max(float(np.median([apart for _, apart in found])), 1e-9), spectrum.nyquist)
    kept = np.flatnonzero((spectrum.cycles <= top) & (spectrum.cycles >= spectrum.trusted))
    if len(kept) < 8:
        return None
    cycles = spectrum.cycles[kept]
    starts = band_starts(int(cycles[0]), int(cycles[-1]), 1.3)
    middle, level = (np.log(band_means(x, starts) + 1e-300) for x in (cycles * 1.0, spectrum.power[kept]))
    power = np.exp(np.interp(np.log(cycles), middle, level))
    return Changes(cycles, power, len(found), float(np.sqrt(power.sum() / 2)))


def _difference(arc: Arc, own: Array, values: Array, other: Array, radius: float) -> tuple[Arc, float] | None:
    """Over the longest stretch that the two share, scaled to one pass; and how far apart they lie, in radians."""
    from scipy.interpolate import CubicSpline
    from scipy.spatial import KDTree

    nearest = KDTree(other).query(own)[1]
    offset, step = own - other[nearest], np.gradient(other, axis=0)[nearest]
    at = nearest + dot(offset, step) / dot(step, step)
    apart = np.abs(dot(offset, np.cross(other[nearest], step))) / np.linalg.norm(step, axis=1)
    shared = (apart < _OVERLAP / radius) & (at > -0.01) & (at < len(other) - 0.99) & (np.abs(at - nearest) < 1)
    starts, stops = np.flatnonzero(np.diff(shared, prepend=False, append=False)).reshape(-1, 2).T
    if (stops - starts).max(initial=0) < max(FEWEST_POINTS, len(own) / 4):
        return None
    rows = slice(starts[np.argmax(stops - starts)], stops[np.argmax(stops - starts)])
    change = (arc.values[rows] - CubicSpline(np.arange(len(values)), values)(at[rows])) / np.sqrt(2)
    fraction = (len(change) - 1) / (2 * arc.nyquist)
    return Arc(change, fraction, False, arc.altitude[rows], None, False), float(np.median(apart[rows]))
