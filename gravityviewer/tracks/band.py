"""The 90% band about a degree spectrum, and when there can be none."""

from collections.abc import Sequence

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.tracks.arcs import Arc

_FEWEST = 2.5  # independent arcs
_METHOD = 0.05  # in power: what end matching, resampling and the law past the data can leave
_UNSEEN = 1.5  # of the power, over the number of arcs: a few can all miss a planet's rough places


def independent_arcs(arcs: Sequence[Arc], redundancy: float) -> float:
    """As if they were of one length, and none repeated another."""
    lengths = np.array([arc.fraction for arc in arcs])
    return float(lengths.sum() ** 2 / (lengths**2).sum() / redundancy)


def why_no_band(arcs: Sequence[Arc], independent: float) -> str:
    """Empty if there can be one."""
    if independent < _FEWEST:
        what = (
            "one arc" if len(arcs) == 1 else "so few arcs" if len(arcs) < 3 else "arcs over so little different ground"
        )
        return (
            f"No 90% band is given: {what} cannot show how the field differs from place to place, and the result can "
            "be off by a factor of two or more. A band needs three arcs of like length over different ground."
        )
    return ""


def band_about(
    degree: Array, variances: Array, redundancy: Array, independent: float, *, smoothed: bool
) -> tuple[Array, Array]:
    """Limits on the mean square coefficients. ``variances`` has the estimate, and then its resamplings.

    The band is for each degree's own value, which scatters about any smooth curve as its 2l + 1 coefficients do.
    """
    from scipy.special import stdtrit

    estimate, size = variances[0], np.abs(variances[0]) + 1e-300
    # Arcs that repeat one another agree better than independent ones would.
    sampled = stdtrit(independent - 1, 0.95) * variances[1:].std(axis=0) * np.sqrt(redundancy)
    unseen = 1.645 * size * np.sqrt(2 / (2 * degree + 1) + _METHOD**2 + (_UNSEEN / independent) ** 2)
    reach = np.hypot(sampled, unseen)
    # Power cannot fall below zero, so its errors reach further up than down. A single degree can be all noise.
    lower = estimate * np.exp(-np.minimum(1.3 * reach / size, 50)) if smoothed else estimate - reach
    return lower.clip(0), np.maximum(estimate + reach, estimate * np.exp(np.minimum(reach / size, 1.5))).clip(0)
