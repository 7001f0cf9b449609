"""The power of arcs by cycles per revolution, pooled so that the arcs can be resampled."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.limits import MAX_DEGREE
from gravityviewer.base.progress import checkpoint
from gravityviewer.tracks.arcs import Arc

Ends = Literal["auto", "linear", "quadratic"]
_POOLS = 64
_END_SLOPE = np.array([-25, 48, -36, 16, -3]) / 12  # a one-sided derivative, exact for quartics


class Harmonics(NamedTuple):
    """One arc's power at harmonics 1, 2, ..., scaled to a whole revolution."""

    linear: Array
    quadratic: Array
    tapered: Array  # under a window that leaks almost nothing: the check on the other two


def harmonics(arc: Arc) -> Harmonics:
    values = arc.values
    if arc.closed:
        series = values[None]
    else:
        t = np.linspace(0, 1, len(values))
        straight = (values - values[0] - (values[-1] - values[0]) * t)[:-1]
        mismatch = -(_END_SLOPE @ values[:-6:-1] + _END_SLOPE @ values[:5]) * len(straight)
        t = t[:-1]
        window = np.sin(np.pi * t) ** 4
        level = np.average(straight, weights=window)
        tapered = (straight - level) * window / np.sqrt(np.mean(window**2))
        series = np.array([straight, straight - mismatch / 2 * t * (t - 1), tapered])
    count = series.shape[1]
    k = np.arange(1, (count + 1) // 2)
    power = np.abs(np.fft.rfft(series)[:, k] * 2 / count) ** 2 * arc.fraction
    if arc.seconds:
        power *= (2 * np.pi * k / arc.seconds) ** 2  # equation 16
    return Harmonics(*np.broadcast_to(power, (3, len(k))))


def band_starts(first: int, last: int, ratio: float = 1.2) -> Array:
    """Where bands of growing width start, counted from ``first``. Each has both parities."""
    starts = [first]
    while (following := starts[-1] + max(2, 2 * round(starts[-1] * (ratio - 1) / 2))) * ratio**0.5 < last:
        starts.append(following)
    return np.array(starts) - first


def band_means(values: Array, starts: Array) -> Array:
    return np.add.reduceat(values, starts, axis=-1) / np.diff(starts, append=values.shape[-1])


@dataclass(frozen=True, eq=False)
class TrackSpectrum:
    """Sums over pools of arcs, each arc weighted by its length, at wave numbers ``first`` and up."""

    first: int
    sums: Array  # [pool, wave number]
    weights: Array
    tapered: Array  # the mean under the window
    unit_noise: Array  # the mean power that white noise of unit variance would have
    nyquist: float
    trusted: int  # the first wave number that an open arc's ends do not spoil

    @property
    def cycles(self) -> Array:
        return self.first + np.arange(self.sums.shape[1])

    @property
    def power(self) -> Array:
        return self.sums.sum(axis=0) / self.weights.sum(axis=0)

    def resampled(self, count: int, fraction: float) -> Array:
        """Mean spectra from random reweightings of the arcs (the Bayesian bootstrap, which leaves no holes)."""
        rng, pools = np.random.default_rng(0), len(self.sums)
        if pools < 4:  # too few to resample: draw each harmonic from its chi-squared law instead
            harmonic = np.rint(self.cycles * fraction).astype(int)
            return self.power * rng.gamma(pools, 1 / pools, (count, harmonic.max() + 1))[:, harmonic]
        share = rng.exponential(size=(count, pools))
        draws = np.einsum("bp,pn->bn", share, self.sums) / np.einsum("bp,pn->bn", share, self.weights)
        # Reweighting so few values understates their scatter by this factor.
        return self.power + (draws - self.power) * np.sqrt((pools + 1) / (pools - 1))


def track_spectrum(arcs: Sequence[Arc], ends: Ends) -> TrackSpectrum:
    found = []
    for index, arc in enumerate(arcs):
        checkpoint(index / len(arcs), "Taking spectra")
        found.append(harmonics(arc))
    top = int(min(max((len(h.linear) + 0.49) / arc.fraction for arc, h in zip(arcs, found, strict=True)), MAX_DEGREE))
    cycles = np.arange(1, top + 1)
    trend = _trend(arcs, found, cycles)
    sums, weights = np.zeros((3, min(len(arcs), _POOLS), top)), np.zeros((min(len(arcs), _POOLS), top))
    noise, settled = np.zeros(top), np.zeros(top)
    # The arcs' order can have a period of its own, which would make all the pools alike.
    pools = np.arange(len(arcs)) if len(arcs) <= _POOLS else np.random.default_rng(0).permutation(len(arcs)) % _POOLS
    for index, (arc, powers) in enumerate(zip(arcs, found, strict=True)):
        checkpoint()
        k = (cycles * arc.fraction + 0.500001).astype(int)  # ties must not hang on rounding
        used = np.flatnonzero((k >= 1) & (k <= len(powers.linear)))
        # A harmonic stands for the wave numbers nearest to it, across which the power follows the trend.
        slope = np.exp(trend[used] - np.interp(k[used] / arc.fraction, cycles, trend))
        sums[:, pools[index], used] += np.array(powers)[:, k[used] - 1] * slope * arc.fraction
        weights[pools[index], used] += arc.fraction
        to_acceleration = (2 * np.pi * cycles[used] * arc.fraction / arc.seconds) ** 2 if arc.seconds else 1.0
        ramp = 0 if arc.closed else 2 * arc.fraction / (np.pi * k[used]) ** 2  # the line through two noisy ends
        noise[used] += arc.fraction * (2 / arc.nyquist + ramp) * to_acceleration
        settled[used] += arc.fraction * (arc.closed | (k[used] >= 2))
    total = weights.sum(axis=0)
    covered = np.flatnonzero((total > 0) & (total >= 0.25 * total.max()))
    kept = slice(covered[0], covered[np.argmax(np.diff(covered, append=0) != 1)] + 1) if covered.size else slice(0)
    linear, quadratic, tapered = sums[:, :, kept]
    total, first = total[kept], (kept.start or 0) + 1
    chosen = {"linear": linear, "quadratic": quadratic}.get(ends)
    sound = np.flatnonzero(settled[kept] >= 0.5 * total)
    return TrackSpectrum(
        first,
        _better_of(linear, quadratic, first) if chosen is None else chosen,
        weights[:, kept],
        tapered.sum(axis=0) / total,
        noise[kept] / total,
        float(np.median([arc.nyquist for arc in arcs])),
        first + int(sound[0] if sound.size else len(total)),
    )


def _trend(arcs: Sequence[Arc], found: Sequence[Harmonics], cycles: Array) -> Array:
    """The logarithm of a smooth spectrum, from all the harmonics in half-octave bins."""
    where = np.log(
        np.concatenate([np.arange(1, len(h.linear) + 1) / arc.fraction for arc, h in zip(arcs, found, strict=True)])
    )
    bins = np.rint((where - where.min()) / np.log(2) * 2).astype(int)
    count, power = np.bincount(bins), np.bincount(bins, np.concatenate([h.linear for h in found]))
    used = power > 0
    if not used.any():
        return np.zeros(len(cycles))
    return np.interp(np.log(cycles), np.bincount(bins, where)[used] / count[used], np.log(power[used] / count[used]))


def _better_of(linear: Array, quadratic: Array, first: int) -> Array:
    """As the paper does: the line at low wave numbers, and the quadratic from where it leaks clearly less."""
    if linear.shape[1] == 0:
        return linear
    starts = band_starts(first, first + linear.shape[1])
    line, curve = (band_means(sums.sum(axis=0), starts) for sums in (linear, quadratic))
    if not (curve < 0.3 * line).any():
        return linear
    worse = np.flatnonzero(curve[: np.argmax(curve < 0.3 * line)] > line[: np.argmax(curve < 0.3 * line)])
    switch = starts[worse[-1] + 1] if worse.size else 0
    return np.concatenate([linear[:, :switch], quadratic[:, switch:]], axis=1)
