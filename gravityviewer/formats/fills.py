"""Numbers that stand for missing data."""

from collections.abc import Sequence

import numpy as np

from gravityviewer.base.arrays import Array

_NINES = [10**whole - 10.0**-decimals for whole in range(3, 10) for decimals in range(5)]
_MARKS = np.round([*_NINES, 32767, 32768, 65535, 2147483647, 2147483648, 4294967295], 4)


def find_fills(values: Array, usual: tuple[float, float], declared: Sequence[float] = ()) -> Array:
    """Which values are fill values. ``usual`` is the range, in the values' unit, in which true data could lie.

    A run of nines or an integer's limit counts if it is outside that range, or far from all the other values.
    """
    size = np.abs(values)
    fills = size > 1e20
    for value in declared:
        fills |= np.isclose(values, value, rtol=1e-7, atol=0)
    large = np.flatnonzero((size > 998) & ~fills)
    suspects = large[np.isin(np.round(size.flat[large].astype(float), 4), _MARKS)]
    if suspects.size:
        others = np.isfinite(values) & ~fills
        others.flat[suspects] = False
        found, (low, high) = values.flat[suspects], usual
        odd = (found < low) | (found > high) | (found <= -9999) * (not others.any())
        if others.any():
            least, most = (float(limit) for limit in (values[others].min(), values[others].max()))
            reach = 2 * (most - least)
            # 999 is an ordinary height, and so stays.
            odd |= (found < least - reach) | ((found > most + reach) & ((found > 1000) | (high < 1e5)))
        fills.flat[suspects[odd]] = True
    return fills
