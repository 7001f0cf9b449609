"""Fits a series to measurements: by plain least squares, or with damping chosen by cross-validation."""

from dataclasses import dataclass

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.doppler.series import Probes, Series

# The potential's coefficients are expected to fall as these powers of k: about as Kaula's rule has it for a planet,
# and less steeply for a lone point mass.
_PLANET, _POINT = 2.2, 1.6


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


def plain_misses(series: Series, probes: Probes, values: Array, passes: Array) -> Array:
    """Each datum less a plain fit that leaves out its pass, with every fifth one; NaN where too few are left."""
    fold, missed = np.unique(passes, return_inverse=True)[1] % 5, np.full(len(values), np.nan)
    for out in (fold == index for index in range(5)):
        if out.any() and np.count_nonzero(~out) >= series.size:
            fit = plain_fit(series, Probes(*(x[~out] for x in probes)), values[~out])
            missed[out] = values[out] - fit(Probes(*(x[out] for x in probes)))
    return missed


def expected_sizes(series: Series, slope: float = _PLANET) -> Array:
    """Of the coefficients, relative to one another."""
    return (series.wave_numbers / series.wave_numbers.min()) ** -slope * np.sqrt(series.cell_areas)


def omitted_variance(series: Series, height: float) -> float:
    """Of vertical gravity, in waves shorter than the series has, if ``expected_sizes`` went on without end."""
    cycles, step = np.linspace(1, 12, 400, retstep=True)
    cycles, step = cycles * (series.order + 0.5), step * (series.order + 0.5)
    k = 2 * np.pi * cycles / series.wavelength
    power = (k / series.wave_numbers.min()) ** (-2 * _PLANET) * k**2 * np.exp(-2 * k * height)
    return float((power * np.pi * cycles).sum() * step)


def regularised_fit(series: Series, probes: Probes, values: Array) -> Fit:
    """For a point mass's noiseless data. Damps short waves most, as generalised cross-validation advises."""
    prior = expected_sizes(series, _POINT)
    normal, right = np.zeros((series.size, series.size)), np.zeros(series.size)
    start = 0
    for part in probes.batches():
        checkpoint()
        design = series.design(part)
        normal += design.T @ design
        right += values[start : start + len(design)] @ design
        start += len(design)
    strengths, modes = np.linalg.eigh(normal * prior * prior[:, None])
    strengths, along = strengths.clip(0), (right * prior) @ modes
    damping, squares, freedom = white_damping(strengths, along, values)
    coefficients = prior * (modes @ (along / (strengths + damping)))
    return Fit(series, coefficients, float(np.sqrt(squares / len(values))), freedom)


def white_damping(strengths: Array, along: Array, values: Array) -> tuple[float, float, float]:
    """The damping with the least generalised cross-validation score, its sum of squares, and its freedom."""
    damping = strengths[-1] * np.logspace(-13, 1, 113)[:, None] + 1e-300
    kept = strengths / (strengths + damping)
    squares = (values @ values - (along**2 * (2 - kept) / (strengths + damping)).sum(axis=1)).clip(0)
    freedom = kept.sum(axis=1)
    spare = len(values) - freedom
    score = np.where(spare > 0, (squares + 1e-13 * (values @ values)) / np.maximum(spare, 1e-9) ** 2, np.inf)
    best = int(np.argmin(score))
    return float(damping[best, 0]), float(squares[best]), float(freedom[best])
