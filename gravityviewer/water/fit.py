"""Offset, trend, annual and semiannual terms, by unweighted least squares."""

from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array

TREND, COSINE, SINE = 1, 2, 3  # among the terms; the seasons are COSINE and all after it
TOO_SHORT = "A trend and an annual cycle need eight solutions or more, spread through a year."


def design(years: Array) -> Array:
    angle = 2 * np.pi * (years - 2000)
    waves = (wave(k * angle) for k in (1, 2) for wave in (np.cos, np.sin))
    return np.column_stack([np.ones(len(years)), years - 2000, *waves])


def can_fit(years: Array) -> bool:
    """With half of the year never seen, the seasons would be mere extrapolation."""
    phases = np.sort(years % 1)
    return len(years) >= 8 and np.ptp(years) > 0.85 and np.diff(phases, append=phases[0] + 1).max() < 0.34


def estimator(years: Array) -> Array:
    """[term, solution]."""
    return np.linalg.pinv(design(years))


def peak_of(cosine: Array, sine: Array) -> Array:
    """As a share of the year."""
    return np.arctan2(sine, cosine) / (2 * np.pi) % 1


class Fit(NamedTuple):
    trend: float  # per year
    trend_error: float  # one sigma
    amplitude: float
    peak: float  # as a share of the year
    line: Array  # the offset and trend, at each solution
    seasons: Array


def fit_series(years: Array, values: Array) -> Fit:
    """Droughts and floods outlast a month, so the trend's error allows for the residuals' correlation."""
    columns, rows = design(years), estimator(years)
    terms = rows @ values
    left = values - columns @ terms
    squares, count = float(left @ left), len(years)
    memory = float(np.clip(left[1:] @ left[:-1] / (squares or 1), 0, (count - 3) / (count + 3)))
    variance = squares / (count - len(terms)) * (rows[TREND] @ rows[TREND]) * (1 + memory) / (1 - memory)
    return Fit(
        float(terms[TREND]),
        float(np.sqrt(variance)),
        float(np.hypot(terms[COSINE], terms[SINE])),
        float(peak_of(terms[COSINE], terms[SINE])),
        columns[:, :COSINE] @ terms[:COSINE],
        columns[:, COSINE:] @ terms[COSINE:],
    )
