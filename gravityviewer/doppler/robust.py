"""Fits a series to data whose passes each have errors of their own, and among which are outliers.

The fit, the sizes of the errors and the list of outliers depend on one another, so they are found in turn. All
three rest on what the other passes predict for each pass: a fit to a pass's own data takes its errors for signal.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.doppler import noise
from gravityviewer.doppler.bins import Bins, make_bins
from gravityviewer.doppler.fit import expected_sizes, omitted_variance, white_damping
from gravityviewer.doppler.series import BATCH, Probes, Series
from gravityviewer.doppler.validation import Trial, Validation

_MOST_ROUNDS = 7
_KEPT_ROWS = 16_000  # a longer design is computed again at each use
_OUTLIER = 5.5  # standard deviations
_SMALLEST_OUTLIER = 0.06  # of the data's rms, since in noiseless data the series' own ringing would count
_GAIN = 12.0  # in twice the log likelihood, below which new sizes of the errors are not worth another fit
_ROGUE = 4.0  # times the variance expected, above which a whole pass is given less weight


@dataclass(frozen=True, eq=False)
class RobustFit:
    series: Series
    coefficients: Array
    freedom: float  # how many coefficients the data determine, in effect
    residual: Array  # each datum less the series
    trend: Array  # the part of that which is its pass's bias and tilt
    shared: Array  # the part that is any error shared along the pass
    missed: Array  # each datum less what the other passes predict
    used: Array
    rogue: Array  # whether the datum's pass was given less weight
    spread: float  # the variance of a coefficient whose expected size is 1
    determined: Array  # [coefficient, mode]: what the data take away from that, as a square root

    def variance(self, probes: Probes, weights: Array) -> Array:
        """Of the series at the probes, less its mean over them."""
        design = np.vstack([self.series.design(part) for part in probes.batches()]) * expected_sizes(self.series)
        design -= weights @ design / weights.sum()
        known = design @ self.determined
        left = (np.einsum("pc,pc->p", design, design) - np.einsum("pm,pm->p", known, known)).clip(0)
        return self.spread * (left + omitted_variance(self.series, float(np.median(probes.place[:, 2]))))


class _Design:
    """The series' terms at the data, in single precision, each times its coefficient's expected size."""

    def __init__(self, series: Series, probes: Probes) -> None:
        self._series, self._probes, self.sizes = series, probes, expected_sizes(series)
        self._kept = np.vstack(list(self._made())) if len(probes.place) <= _KEPT_ROWS else None

    def _made(self) -> Iterator[Array]:
        for part in self._probes.batches():
            checkpoint()
            yield self._series.design(part, np.complex64)

    def averaged(self, averaging: Any) -> Array:
        if self._kept is not None:
            return (averaging.astype(np.float32).tocsr() @ self._kept) * self.sizes
        total = np.zeros((averaging.shape[0], self._series.size))
        for count, part in enumerate(self._made()):
            shares = averaging[:, count * BATCH : (count + 1) * BATCH].tocsr()
            rows = np.flatnonzero(np.diff(shares.indptr))
            total[rows] += shares[rows] @ part
        return total * self.sizes

    def times(self, coefficients: Array) -> Array:
        parts = self._made() if self._kept is None else [self._kept]
        return np.concatenate([part @ coefficients.astype(np.float32) for part in parts])


class _Solution(NamedTuple):
    trial: Trial
    strengths: Array
    modes: Array
    amounts: Array  # of the basis


def _solve(design: Array, values: Array, whitener: Array, count: int, damping: float, least: float) -> _Solution:
    white = whitener @ design
    flat = white.reshape(values.size, -1)
    strengths, modes = np.linalg.eigh(flat.T @ flat)
    strengths = strengths.clip(0)
    check = Validation((flat @ modes).reshape(white.shape), strengths, _each(whitener, values), count)
    trial = check.best(damping, max(least, 1e-13 * strengths[-1], 1e-200))
    return _Solution(trial, strengths, modes, modes @ (check.along / (strengths + trial.damping)))


def _each(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[..., None])[..., 0]


def _basis(design: Array, values: Array, counts: Array) -> tuple[Array, float, float]:
    """The combinations of terms that the data can tell anything about; and, were all noise white, its variance and
    that of the coefficients. The window fills under half of the series' period, so half the terms are dropped."""
    weighted, values = design * np.sqrt(counts)[:, None], (values * np.sqrt(counts))[counts > 0]
    strengths, modes = np.linalg.eigh(weighted.T @ weighted)
    strengths = strengths.clip(0)
    damping, squares, freedom = white_damping(strengths, values @ weighted[counts > 0] @ modes, values)
    # Coefficients far larger than the data call for could only be cancelling one another.
    damping = max(damping, squares / len(values) * strengths.sum() / (300 * (values @ values) + 1e-200))
    variance = max(squares / max(len(values) - freedom, 1), 1e-10)
    kept = strengths >= min(max(0.03 * damping, 1e-13 * strengths[-1]), strengths[-min(8, len(strengths))])
    return modes[:, kept], variance, variance / damping


def robust_fit(
    series: Series, probes: Probes, values: Array, passes: Array, suspect: Array, turned: Sequence[Probes] = ()
) -> RobustFit:
    """``suspect`` data start as outliers. ``turned`` probes look across the line of sight, where that is a guess."""
    used = ~suspect if np.count_nonzero(~suspect) > len(values) / 2 else np.ones(len(values), bool)
    unit = float(np.sqrt(np.mean(values[used] ** 2))) or 1.0
    values, terms, bins = values / unit, _Design(series, probes), make_bins(probes.place[:, :2], passes)
    shape, altitude = bins.along.shape, max(float(np.median(probes.place[:, 2])), series.wavelength / series.order / 4)
    averaging, counts = bins.averaging(used)
    design = terms.averaged(averaging)
    basis, white, spread = _basis(design, averaging @ values, counts.ravel())
    least = float(np.einsum("pc,pc->", design, design)) / np.count_nonzero(counts) / 300
    design = (design @ basis).reshape(*shape, -1)
    sizes, weights, swings, earlier = np.array([white]), np.ones(shape[0]), None, values
    shapes = noise.error_shapes(bins.along, counts, altitude, swings)
    for done in range(1, _MOST_ROUNDS + 1):
        checkpoint()
        filled, means = counts > 0, (averaging @ values).reshape(shape)
        sizes = np.pad(sizes, (0, len(shapes) - len(sizes)))
        errors = noise.covariance(shapes, sizes, filled) / weights[:, None, None]
        root = np.linalg.cholesky(errors)
        whitener = np.linalg.inv(root)
        found = _solve(design, means, whitener, int(filled.sum()), 1 / spread, least)
        trial, coefficients = found.trial, terms.sizes * (basis @ found.amounts)
        spread, sizes = trial.scale / trial.damping, sizes * trial.scale
        residual, left = values - terms.times(coefficients), means - design @ found.amounts
        # Each kind of error takes its share of what the fit leaves.
        parts = _each(shapes, _each(whitener.mT, _each(whitener, left)) / trial.scale / weights[:, None])
        parts *= sizes[:, None, None]
        trend, shared = _along_passes(bins, parts, filled)
        missed = _each(root, trial.missed)
        sound = _sound(residual - shared, used, weights[bins.cell // shape[1]])
        if done == _MOST_ROUNDS:
            break
        changed = np.count_nonzero(sound != used)
        matters = changed > 0.002 * len(used) or np.abs(residual - shared)[used & ~sound].max(initial=0) > 0.2
        better, reweighted = sizes, weights
        if shape[1] > 1 and not (matters and done == 1):
            if turned:
                middles = (Probes(*(averaging @ part for part in probe)) for probe in turned)
                swings = np.stack([series.evaluate(coefficients, x, np.complex64) for x in middles], -1)
                shapes = noise.error_shapes(bins.along, counts, altitude, swings := swings.reshape(*shape, 2))
                sizes = np.pad(sizes, (0, len(shapes) - len(sizes)))
            unsure = trial.scale * (root @ np.linalg.inv(trial.spare) @ root.mT - errors)
            better, reweighted, gain = _reweigh(shapes, sizes, weights, filled, missed, unsure)
            # The swings come from the fit itself, so they need it to settle.
            unsettled = bool(turned) and done > 1 and np.std((residual - earlier)[used]) > 0.004
            # Between passes far apart, smooth noise looks so like signal that it shows itself only step by step.
            blind = done < 4 and np.mean(missed[filled] ** 2) > 25 * sizes[noise.WHITE] and better[1:].any()
            matters = matters or gain > _GAIN or unsettled or blind
        if not matters:
            break
        sizes, weights, earlier = better, reweighted, residual
        if changed:
            used = sound
            averaging, counts = bins.averaging(used)
            design = (terms.averaged(averaging) @ basis).reshape(*shape, -1)
            swings = None if swings is None else swings * (counts > 0)[..., None]
            shapes = noise.error_shapes(bins.along, counts, altitude, swings)
    share = found.strengths / (found.strengths + trial.damping)
    return RobustFit(
        series=series,
        coefficients=coefficients * unit,
        freedom=float(share.sum()),
        residual=residual * unit,
        trend=trend * unit,
        shared=shared * unit,
        missed=(residual + (missed - left).ravel()[bins.cell]) * unit,
        used=used,
        rogue=(weights < 0.3)[bins.cell // shape[1]],
        spread=spread * unit**2,
        determined=basis @ (found.modes * np.sqrt(share)),
    )


def _along_passes(bins: Bins, parts: Array, filled: Array) -> tuple[Array, Array]:
    """At each datum: its pass's bias and tilt, and all the errors but the white one."""
    if len(parts) == 1:
        return np.zeros(len(bins.cell)), np.zeros(len(bins.cell))
    row, along = bins.cell // filled.shape[1], bins.along * filled
    bias = parts[noise.BIAS].sum(axis=1) / np.maximum(filled.sum(axis=1), 1)
    slope = (parts[noise.TILT] * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
    trend = bias[row] + slope[row] * bins.offset
    # Each bin stands at the middle of its data, and the passes are laid end to end with room between them.
    stride = 100 * (np.abs(bins.along).max() or 1)
    knots = (bins.along + stride * np.arange(len(filled))[:, None])[filled]
    return trend, trend + np.interp(bins.offset + stride * row, knots, parts[noise.TILT + 1 :].sum(axis=0)[filled])


def _sound(left: Array, used: Array, weights: Array) -> Array:
    size = np.abs(left) * np.sqrt(weights)
    return size <= max(_OUTLIER * 1.48 * float(np.median(size[used])), _SMALLEST_OUTLIER)


def _reweigh(
    shapes: Array, sizes: Array, weights: Array, filled: Array, missed: Array, unsure: Array
) -> tuple[Array, Array, float]:
    """Better sizes of the errors and weights of the passes, and how much likelier they make the misses."""

    def judged(sizes: Array, weights: Array) -> tuple[float, Array]:
        total = noise.covariance(shapes, sizes, filled) + unsure * weights[:, None, None]
        squares = (missed * np.linalg.solve(total, missed[..., None])[..., 0]).sum(axis=1)
        logs = np.linalg.slogdet(total)[1] - filled.sum(axis=1) * np.log(weights)
        return float((squares * weights + logs).sum()), squares / np.maximum(filled.sum(axis=1), 1)

    before, squares = judged(sizes, weights)
    usual = max(float(np.median(squares[filled.any(axis=1)])), 1e-30)
    weights = np.where(squares > _ROGUE * usual, 2 * usual / np.maximum(squares, 1e-30), 1.0)
    root = np.sqrt(weights)[:, None]
    better = noise.fit_sizes(shapes, sizes, filled, missed * root, unsure * weights[:, None, None], 1e-10)
    return better, weights, before - judged(better, weights)[0]
