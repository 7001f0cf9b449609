"""The round degrees at which a drag stops. They are few enough for all their previews to be kept."""

from bisect import bisect_left

from gravityviewer.base.limits import MAX_DEGREE

FREE = 360  # up to here every degree is a stop, and quick to compute
STOPS = (*range(FREE, 600, 5), *range(600, 1200, 10), *range(1200, 2400, 20), *range(2400, MAX_DEGREE + 50, 50))


def stop_near(degree: float, top: int) -> int:
    """``top``, the highest degree that can be chosen, is a stop too."""
    if degree <= FREE:
        return min(round(degree), top)
    above = min(bisect_left(STOPS, degree), len(STOPS) - 1)
    return min((min(stop, top) for stop in STOPS[above - 1 : above + 1]), key=lambda stop: abs(stop - degree))


def start_near(degree: float, top: int) -> int:
    """For the lower end of a band, which starts just above a stop, as in 361–2190."""
    return min(round(degree) if degree <= FREE else stop_near(degree, top) + 1, top)


def stop_below(degree: int) -> int:
    """For a degree above ``FREE``."""
    return STOPS[bisect_left(STOPS, degree) - 1]


def stops_to(top: int) -> list[int]:
    """Those above ``FREE``."""
    return [*STOPS[1 : bisect_left(STOPS, top)], top] if top > FREE else []
