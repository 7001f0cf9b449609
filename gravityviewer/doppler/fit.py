"""Fits a series to measurements: by plain least squares, or with damping chosen by cross-validation."""

from dataclasses import dataclass

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.doppler.series import Probes, Series

_PRIOR_SLOPE = 1.6  # the potential's coefficients are expected to fall as k^-1.6, about as the Moon's do


@dataclass(frozen=True, eq=False)
class Fit:
    series: Series
    coefficients: Array
    misfit: float  # rms
    freedom: float  # how many coefficients the data determine, in effect

    def __call__(self, probes: Probes) -> Array:
        return self.series.evaluate(self.coefficients, probes)


def plain_fit(series: Series, probes: Probes, values: Array) -> Fit:
    """As in the paper. The rows are reduced by QR in batches, so memory does not grow with the data."""
    if len(values) < series.size:
        raise GravityViewerError(
            f"There are fewer data ({len(values)}) than unknowns ({series.size} at order {series.order}). "
            "Lower the order, or use the regularised fit."
        )
    reduced, rows = np.zeros((0, series.size + 1)), 8 * series.size
    for start in range(0, len(values), rows):
        checkpoint()
        part = slice(start, start + rows)
        more = np.column_stack([series.design(Probes(*(x[part] for x in probes))), values[part]])
        reduced = np.asarray(np.linalg.qr(np.vstack([reduced, more]), mode="r"))
    norms = np.maximum(np.linalg.norm(reduced[:, :-1], axis=0), 1e-300)
    scaled, _, rank, _ = np.linalg.lstsq(reduced[:, :-1] / norms, reduced[:, -1])
    residual = reduced[:, :-1] @ (scaled / norms) - reduced[:, -1]
    return Fit(series, scaled / norms, float(np.linalg.norm(residual) / np.sqrt(len(values))), float(rank))


def regularised_fit(series: Series, probes: Probes, values: Array) -> Fit:
    """Damps short waves most. The strength minimises the generalised cross-validation score."""
    prior = (series.wave_numbers / series.wave_numbers.min()) ** -_PRIOR_SLOPE * np.sqrt(series.cell_areas)
    normal, right, count = np.zeros((series.size, series.size)), np.zeros(series.size), len(values)
    start = 0
    for part in probes.batches():
        checkpoint()
        design = series.design(part)
        normal += design.T @ design
        right += values[start : start + len(design)] @ design
        start += len(design)
    strengths, modes = np.linalg.eigh(normal * prior * prior[:, None])
    strengths, along = strengths.clip(0), (right * prior) @ modes
    damping = strengths[-1] * np.logspace(-13, 1, 113)[:, None] + 1e-300
    kept = strengths / (strengths + damping)
    squares = (values @ values - (along**2 * (2 - kept) / (strengths + damping)).sum(axis=1)).clip(0)
    freedom = kept.sum(axis=1)
    spare = count - freedom
    score = np.where(spare > 0, (squares + 1e-13 * (values @ values)) / np.maximum(spare, 1e-9) ** 2, np.inf)
    best = int(np.argmin(score))
    coefficients = prior * (modes @ (along / (strengths + damping[best])))
    return Fit(series, coefficients, float(np.sqrt(squares[best] / count)), float(freedom[best]))
