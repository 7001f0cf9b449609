"""The noise floor, aliasing, and the range of wave numbers that carry the field."""

from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.tracks.periodogram import TrackSpectrum, band_means, band_starts

SPACING = "the spacing of the samples"
NOISE = "the noise floor"
SILENCE = "the end of the signal"
UNCLEAR = "noise or aliasing"
SEA = "the changing sea surface"
SPIKES = "the spikes that were kept"
LEAKAGE = "leakage from the arcs' ends"
ERRORS = "a floor of errors in the data"
FLOORS = (NOISE, UNCLEAR, LEAKAGE, ERRORS)  # which spikes can raise


class Limit(NamedTuple):
    cycles: int
    reason: str
    doubtful: tuple[int, int] | None = None  # cycles below it at which the leakage test fails, and then passes again


def _mean_between(spectrum: TrackSpectrum, values: Array, low: float, high: float) -> float:
    """Between two fractions of the highest wave number."""
    share = spectrum.cycles / spectrum.cycles[-1]
    chosen = (share >= low) & (share <= high)
    return float(values[chosen].mean()) if chosen.any() else float("nan")


def noise_variance(spectrum: TrackSpectrum, shape: Array, *, uneven: bool) -> float:
    """The variance of white noise, if the spectrum ends in a flat tail; else 0. ``shape`` follows Kaula's rule."""
    whitened = spectrum.power / spectrum.unit_noise
    reach = 0.6 if uneven else 1.0
    lower, upper = (_mean_between(spectrum, whitened, reach * a, reach * b) for a, b in ((0.55, 0.7), (0.85, 1)))
    if _mean_between(spectrum, spectrum.tapered / spectrum.unit_noise, 0.85 * reach, reach) < upper / 4:
        return 0.0  # this tail is leakage from the ends of the arcs
    # Real noise is seldom quite white, and is often filtered at the very top. But no field's spectrum is this level.
    fall, expected = (
        _mean_between(spectrum, x, 0.38 * reach, 0.48 * reach)
        / (_mean_between(spectrum, x, 0.55 * reach, 0.7 * reach) + 1e-300)
        for x in (whitened, shape)
    )
    if fall < min(expected / 2.2, 2.5) and not lower < 1.25 * upper:
        return lower
    if lower < 1.25 * upper:
        return upper
    # A field that stops, or fades steeply, leaves a floor that is flat only at the very top. A folded power
    # law levels off too, but keeps about a fifth of its fall there.
    nearer = _mean_between(spectrum, whitened, 0.75 * reach, 0.85 * reach)
    return upper if nearer - upper < min(0.08 * (lower - upper), 0.15 * upper) else 0.0


def aliasing_factor(cycles: Array, nyquist: float, exponent: float) -> Array:
    """Equation 18, with the first two folds: the measured over the true power, for power ∝ n^−exponent."""
    ratio = 2 * nyquist / np.minimum(cycles, nyquist)
    return 1 + (ratio - 1) ** -exponent + (ratio + 1) ** -exponent


def looks_aliased(spectrum: TrackSpectrum) -> bool:
    """Folding makes a spectrum level off at the Nyquist number; one that is not folded keeps falling."""
    near, edge = (_mean_between(spectrum, spectrum.power, *part) for part in ((0.8, 0.9), (0.95, 1)))
    return edge > 0.65 * near and spectrum.cycles[-1] > 0.9 * spectrum.nyquist


def aliasing_exponent(spectrum: TrackSpectrum, signal: Array) -> float:
    """The power law that, once folded, falls as the measured spectrum does over its last octave."""

    def fall(power: Array) -> float:
        return _mean_between(spectrum, power, 0.4, 0.6) / max(_mean_between(spectrum, power, 0.8, 1), 1e-300)

    exponents = np.linspace(1, 12, 45)
    share = spectrum.cycles / spectrum.nyquist
    falls = [fall(share**-b * aliasing_factor(spectrum.cycles, spectrum.nyquist, b)) for b in exponents]
    return float(np.nan_to_num(np.interp(fall(signal), falls, exponents), nan=1.0))


def upper_limit(
    spectrum: TrackSpectrum, signal: Array, floor: Array, shape: Array, start: int, *, aloft: bool
) -> Limit:
    """Where the field ends in the data. ``shape`` is the spectrum of a field that follows Kaula's rule."""
    part = slice(start - spectrum.first, None)
    cycles, whitened = spectrum.cycles[part], signal[part] / np.maximum(shape[part], 1e-280)
    starts = band_starts(start, cycles[-1], 1.15)
    level = band_means(whitened, starts)
    measured, tapered, clear, noise = (
        band_means(x[part], starts) for x in (spectrum.power, spectrum.tapered, signal, floor)
    )
    # Few arcs scatter widely, so a band ends the range only if the next one agrees.
    following = np.append(level[1:], level[-1])
    before = np.append(level[:2].min(), level[:-1])
    # The lowest band sets no level, since a flattening left in the data towers over all the rest.
    earlier = np.lib.stride_tricks.sliding_window_view(np.append([0.0, 0.0], level[:-1]), 2).min(axis=1)
    weak = clear <= noise / 2
    faults = {
        NOISE: weak & np.append(weak[1:], True),
        SILENCE: (np.maximum(level, following) <= 2e-3 * earlier) | (shape[part][starts] < 1e-250),
        LEAKAGE: np.zeros(len(starts), bool),
    }
    leak = measured / np.maximum(tapered, 1e-300)
    leak /= max(1.0, float(np.median(leak[:5])))  # an arc that is rough only near its ends is no leak
    leaking = np.lib.stride_tricks.sliding_window_view(np.pad(leak, (0, 2), "edge"), 3).min(axis=1) > 6
    # Leakage falls more slowly than any signal that it has overtaken. So if the signal shows again above the noise,
    # what failed the test was a rough place near an end, where the window is blind.
    clean = (leak < 3) & (tapered > 3 * noise) & (tapered > 3 * tapered[-1])
    again = np.flatnonzero(clean[1:] & clean[:-1])
    local = np.flatnonzero(leaking[: again[-1] if again.size else 0])
    leaking[local] = False
    if leaking.any():
        sound = np.flatnonzero(leak[: np.argmax(leaking)] < 2)
        faults[LEAKAGE][sound[-1] + 1 if sound.size else 0 :] = True
    if aloft:  # a floor of any other kind, continued downward, soars
        rise = level > 3 * before
        faults[ERRORS] = rise & np.append(rise[1:], False) & (cycles[starts] > 20)
    band, reason = min(
        ((int(np.argmax(bad)), why) for why, bad in faults.items() if bad.any()), default=(len(starts), "")
    )
    stop = starts[band] if band < len(starts) else len(cycles)
    if band >= 2 and (alive := np.flatnonzero(whitened[:stop] > 0.01 * level[band - 2])).size and alive[-1] + 3 < stop:
        stop, reason = alive[-1] + 1, SILENCE
    if (
        reason in (SILENCE, ERRORS)
        and stop
        and floor[part][stop - 1] > signal[part][max(stop - 3, 0) : stop].mean() / 4
    ):
        reason = NOISE  # what is left once the noise is subtracted only looks like something else
    local = local[starts[local] < stop]
    doubtful = (
        (int(cycles[starts[local[0]]]), int(cycles[starts[min(local[-1] + 3, len(starts) - 1)]]))
        if local.size
        else None
    )
    return Limit(start + int(stop) - 1, reason or SPACING, doubtful)
