"""Weights by degree that smooth a field."""

import numpy as np

from gravityviewer.base.arrays import Array

TAPER_START = 0.75  # of the way through the band


def gaussian_weights(max_degree: int, *, smoothing: float, radius: float) -> Array:
    """Jekeli's Gaussian, which falls to half at the distance ``smoothing`` along the surface.

    The usual three-term recursion diverges at high degree; the Bessel ratio that it solves does not.
    """
    from scipy.special import ive

    b = np.log(2) / (2 * np.sin(min(smoothing / radius, np.pi) / 2) ** 2)
    n = np.arange(max_degree + 1)
    if b > 1e8:  # past ive's range, where the planar limit is exact to rounding
        return np.exp(-n * (n + 1) / (2 * b))
    return ive(n + 0.5, b) / ive(0.5, b)


def taper_weights(min_degree: int, max_degree: int) -> Array:
    """One, then half a cosine over the top quarter of the band, reaching zero just past its end."""
    start = min_degree + TAPER_START * (max_degree - min_degree)
    through = np.clip((np.arange(max_degree + 1) - start) / (max_degree + 1 - start), 0, 1)
    return (1 + np.cos(np.pi * through)) / 2


def block_mean_weights(max_degree: int, *, block_degrees: float) -> Array:
    """Pellinen's factors, for a cap with the area of a square block at the equator."""
    from scipy.special import eval_legendre

    side = np.radians(block_degrees)
    cosine = 1 - side * np.sin(side / 2) / np.pi
    n = np.arange(max_degree + 1)
    below, above = eval_legendre(np.maximum(n - 1, 0), cosine), eval_legendre(n + 1, cosine)
    return (below - above) / ((2 * n + 1) * (1 - cosine))
