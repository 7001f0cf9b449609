"""From a corrected track spectrum and its resamplings to a degree spectrum and its band."""

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.references import Surface
from gravityviewer.tracks import corrections, inversion
from gravityviewer.tracks.band import band_about
from gravityviewer.tracks.corrections import Limit
from gravityviewer.tracks.sensitivity import Sensitivity

Inversion = Literal["groups", "single", "law"]


class Signal(NamedTuple):
    cycles: Array
    power: Array  # a row as measured, then one for each resampling
    shape: Array  # the power of a field that follows Kaula's rule
    redundancy: Array  # how many arcs measure the same waves
    independent: float  # arcs; 0 if there can be no band


class DegreeSpectrum(NamedTuple):
    degree: Array
    variances: Array  # mean square coefficients: a row each for the estimate, and the band's two limits


def invert(
    sensitivity: Sensitivity, signal: Signal, limit: Limit, how: Inversion, width: int | None, removed: int
) -> DegreeSpectrum:
    """``width`` is that of a group, and ``removed`` the top degree of any reference."""
    cycles, power, shape, redundancy, independent = signal
    kept = solved = limit.cycles - int(cycles[0]) + 1
    if limit.reason in (corrections.NOISE, corrections.SEA, corrections.SILENCE):
        # Past such a limit the data are noisy but unbiased, and tell better than a law what lies above.
        reach = min(2 * limit.cycles, 0.97 * cycles[-1], 0.8 * sensitivity.blind)
        solved = max(kept, int(np.count_nonzero((cycles <= reach) & (shape > 1e-4 * shape[kept - 1]))))
    degree = cycles[:solved] - sensitivity.lag
    beyond = inversion.extension(sensitivity, cycles, power / shape, solved, int(degree[-1]) + 1)
    single = inversion.by_single_degrees(sensitivity, cycles[:solved], degree, power[:, :solved] - beyond)
    if solved > kept:
        above = sensitivity.matrix(cycles[:kept], degree[kept:])
        beyond = beyond[:, :kept] + np.einsum("bl,nl->bn", single[:, kept:], above, optimize=True)
    cycles, degree, shape, power, single = (x[..., :kept] for x in (cycles, degree, shape, power, single))
    # The spectrum steps where the reference ends, so no group or law may straddle that degree.
    sides, above = [side for side in (degree <= removed, degree > removed) if side.any()], degree > removed

    variances = single
    if how != "single":
        variances = np.hstack([inversion.by_groups(degree[side], single[:, side], width) for side in sides])
    if how == "law":
        parts = cycles[above], degree[above], power[:, above], beyond[:, above], shape[above]
        variances[:, above] = inversion.by_smooth_law(sensitivity, *parts)
    if not independent:
        return DegreeSpectrum(degree, np.vstack([variances[0], np.full((2, kept), np.nan)]))
    # A law's resamplings all share its misfit, as do those of wide groups, or of single degrees from short arcs.
    # Octaves and the usual groups follow the data, so the band takes theirs in too.
    smoothed = how != "single" and (width or 9) > 4
    bands = [band_about(degree, variances, redundancy[:kept], independent, smoothed=smoothed)]
    for group in (inversion.by_octaves, partial(inversion.by_groups, width=None)):
        plain = np.hstack([group(degree[side], single[:, side]) for side in sides])
        bands.append(band_about(degree, plain, redundancy[:kept], independent, smoothed=True))
    lower, upper = np.transpose(bands, (1, 0, 2))
    return DegreeSpectrum(degree, np.array([variances[0], lower.min(axis=0), upper.max(axis=0)]))


def ellipsoid_factors(degree: Array, surface: Surface, radius: float, radial_power: int) -> Array:
    """The power that the coefficients have, over that on the ellipsoid: the mean of (r/R)^(2l + 2 + 2 radial_power).

    A real planet is as rough at its poles as elsewhere, but its poles lie deep inside the model's sphere.
    """
    latitude = np.degrees(np.arcsin((np.arange(200) + 0.5) / 200))
    depth = np.log(surface.geocentric(latitude, 0.0)[1] / radius)
    return np.exp(np.outer(2 * degree + 2 + 2 * radial_power, depth)).mean(axis=1)


def restored(found: DegreeSpectrum, reference: Array) -> DegreeSpectrum:
    """The reference's own spectrum, plus whatever the data add to it. Below the data's range it has no band."""
    degree, variances = found
    first = 2 if degree[0] <= len(reference) else int(degree[0])
    variances = np.pad(variances, ((0, 0), (int(degree[0]) - first, 0)), constant_values=np.nan)
    every, inside = np.arange(first, degree[-1] + 1), max(len(reference) - first, 0)
    added, own = variances[:, :inside].clip(0), reference[first:]
    added[0] = np.nan_to_num(added[0])
    # The residual is by chance partly in step with the reference, or against it.
    chance = 1.645 * 2 * np.sqrt(own * added[2] / (2 * every[:inside] + 1))
    variances[:, :inside] = (own + added + np.outer([0, -1, 1], np.nan_to_num(chance))).clip(0)
    return DegreeSpectrum(every, variances)
