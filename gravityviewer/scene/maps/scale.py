"""The colour scale, the contour interval and the globe's exaggeration that suit what is in view."""

import math
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.scene.core.colours import round_up

_ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_STEEPEST = 0.6  # the slope that a tenth of the raised globe may pass
_RARE = 0.005  # the share of a map that may pass an end of the scale, so that its peaks do not wash out the rest


class Scale(NamedTuple):
    """What a gesture keeps from frame to frame, for as long as it serves."""

    limits: tuple[float, float]
    interval: float | None
    exaggeration: float


def _thinned(samples: list[Array]) -> list[Array]:
    parts = (values[:: 1 + len(values) // 90, :: 1 + values.shape[1] // 180] for values in samples)
    return [finite for part in parts if (finite := part[np.isfinite(part)]).size]


def _quantile(ranked: Array, share: float) -> float:
    """Of sorted values. NumPy's own is slower, and would keep the first map waiting for the import of numpy.ma."""
    below, part = divmod(share * (len(ranked) - 1), 1)
    first, second = ranked[int(below) : int(below) + 2][[0, -1]].tolist()
    return float(first + part * (second - first))


def automatic_limits(
    samples: list[Array], *, about_zero: bool = True, held: tuple[float, float] | None = None
) -> tuple[float, float]:
    return limits_of(_thinned(samples), about_zero=about_zero, held=held)


def limits_of(
    parts: list[Array], *, about_zero: bool = True, held: tuple[float, float] | None = None
) -> tuple[float, float]:
    """Symmetric where the values straddle zero evenly or gather around it; with ``about_zero``, if they straddle it."""
    if not parts:
        return held or (-1.0, 1.0)
    ranked = [np.sort(part, axis=None) for part in parts]
    low, high = min(_quantile(part, _RARE) for part in ranked), max(_quantile(part, 1 - _RARE) for part in ranked)
    if held and min(high, held[1]) - max(low, held[0]) > max(0.5 * (high - low), 0.15 * (held[1] - held[0])):
        return held
    flat = high - low <= 3e-6 * max(-low, high)  # all that is left is the noise of single precision
    centred = min(-low, high) > 0.4 * max(-low, high) or abs(_quantile(ranked[0], 0.5)) < 0.06 * (high - low)
    if flat or (low < 0 < high and (about_zero or centred)):
        peak = max(_quantile(np.sort(np.abs(part)), 1 - _RARE) for part in ranked)
        limit = round_up(peak, _ROUND) if peak > 1e-30 else 1.0
        return -limit, limit
    step = round_up((high - low) / 25)
    return float(f"{math.floor(low / step) * step:.12g}"), float(f"{math.ceil(high / step) * step:.12g}")


def usual_exaggeration(samples: list[Array], radius: float) -> float:
    """A round factor that raises the common highs by about a quarter of the radius, or less if that would make spikes.

    Each sample covers the whole body.
    """
    tall = 0.2 * radius / max(map(abs, automatic_limits(samples)))
    slope = max(float(np.quantile(np.abs(np.diff(x, axis=0)), 0.9)) * (len(x) - 1) / math.pi for x in samples) / radius
    return round_up(min(tall, _STEEPEST / max(slope, 1e-300)), _ROUND)


def rounded_down(value: float) -> float:
    """To two significant digits."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.floor(value / unit + 1e-6) * unit:.2g}")
