"""From a track spectrum to mean square coefficients by degree (equation 17).

Every function takes many spectra at once, one to a row: the measured one first, then its resamplings.
"""

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.base.threads import single_blas_thread
from gravityviewer.tracks.periodogram import band_means, band_starts
from gravityviewer.tracks.sensitivity import Sensitivity


def by_single_degrees(sensitivity: Sensitivity, cycles: Array, degree: Array, power: Array) -> Array:
    """Back-substitution from the top down. Odd and even degrees never meet, so they are solved apart."""
    from scipy.linalg import solve_triangular

    variances = np.empty_like(power)
    for parity in (slice(0, None, 2), slice(1, None, 2)):
        checkpoint()
        matrix = sensitivity.matrix(cycles[parity], degree[parity])
        with single_blas_thread():
            variances[:, parity] = solve_triangular(matrix, power[:, parity].T, check_finite=False).T
    return variances


def by_groups(degree: Array, variances: Array, width: int | None) -> Array:
    """Each group keeps its total power, spread over its degrees as Kaula's rule would.

    Without a width, groups are a quarter of an octave, and are joined until each stands clear of its scatter.
    """
    weight = 2 * degree + 1.0
    if width:
        starts = np.arange(0, max(len(degree) - width // 2, 1), width)
    else:
        edges = np.unique(np.rint(10 * 2 ** (np.arange(-12, 40) / 4)).astype(int))
        edges = edges[(edges > degree[0]) & (edges < degree[-1] * 0.93)] - degree[0]
        total = np.cumsum(np.pad(variances * weight * degree**3.0, ((0, 0), (1, 0))), axis=1)
        chosen = [0]
        for edge in (*edges, len(degree)):
            sums = total[:, edge] - total[:, chosen[-1]]
            if sums[0] > 3 * sums[1:].std() and (variances[0] * weight)[chosen[-1] : edge].sum() > 0:
                chosen.append(edge)
        starts = np.array(chosen[:-1] or [0])
    return _spread(degree, variances, starts)


def by_octaves(degree: Array, variances: Array) -> Array:
    edges = 5 * 2 ** np.arange(11)
    inner = edges[(edges > 1.3 * degree[0]) & (1.3 * edges < degree[-1])]
    return _spread(degree, variances, np.append(0, inner - degree[0]))


def _spread(degree: Array, variances: Array, starts: Array) -> Array:
    shape, weight = degree**-4.0, 2 * degree + 1.0
    level = np.add.reduceat(variances * weight, starts, axis=1) / np.add.reduceat(shape * weight, starts)
    return np.repeat(level, np.diff(starts, append=len(degree)), axis=1) * shape


def by_smooth_law(
    sensitivity: Sensitivity, cycles: Array, degree: Array, power: Array, beyond: Array, shape: Array
) -> Array:
    """The law δ² = A l^(B + C log l) whose track spectrum, with what lies ``beyond``, fits the measured one.

    Fitting the degree spectrum, and not the track spectrum itself, lets one form serve at any altitude.
    """
    starts = band_starts(int(cycles[0]), int(cycles[-1]))
    widths = np.diff(starts, append=len(cycles))
    response = np.array(
        [
            (sensitivity.matrix(cycles[a : a + n], degree) / shape[a : a + n, None]).mean(axis=0)
            for a, n in zip(starts, widths, strict=True)
        ]
    )
    response *= degree**-4.0
    measured, rest = band_means(power / shape, starts), band_means(beyond / shape, starts).clip(0)
    measured = np.maximum(measured, 1e-3 * np.abs(measured[0]) + 1e-300)
    x = np.log(degree) - np.log(degree).mean()
    basis = np.array([np.ones_like(x), x, x * x][: min(3, 1 + len(starts) // 3)])
    weight = np.minimum(widths, 20.0)
    law = np.zeros((len(power), len(basis)))
    law[:, 0] = np.log(np.median(measured / response.sum(axis=1), axis=1))
    with single_blas_thread():
        for _ in range(12):  # Gauss-Newton on the logarithms
            checkpoint()
            curve = np.exp(law @ basis)
            model = curve @ response.T + rest
            jacobian = np.stack([(curve * row) @ response.T / model for row in basis], axis=-1)
            normal = np.einsum("bki,k,bkj->bij", jacobian, weight, jacobian) + 1e-6 * np.eye(len(basis))
            # The residual of a gamma likelihood: a plain logarithm would pull a noisy spectrum low.
            misfit = np.clip(measured / model - 1, -1, 3)
            law += np.linalg.solve(normal, np.einsum("bki,k,bk->bi", jacobian, weight, misfit)[..., None])[..., 0].clip(
                -1, 1
            )
        return np.exp(law @ basis) * degree**-4.0


def extension(sensitivity: Sensitivity, cycles: Array, whitened: Array, solved: int, first_degree: int) -> Array:
    """Track power at the first ``solved`` wave numbers from the degrees above them, as a power law.

    ``whitened`` is the signal over that of δ² = l⁻⁴. Without this, the top degrees would absorb all that lies above.
    """
    top = cycles[solved - 1]
    octave = np.flatnonzero(cycles[:solved] >= top / 2)
    lower, upper = np.array_split(octave, 2)
    levels = [whitened[:, part].mean(axis=1) for part in (lower, upper)]
    slope = 0.0
    if min(levels[0][0], levels[1][0]) > 0:
        slope = np.log(levels[1][0] / levels[0][0]) / np.log(cycles[upper].mean() / cycles[lower].mean())
    slope = float(np.clip(slope, -2, 1))

    def law(degree: Array) -> Array:
        return degree**-4.0 * (degree / top) ** slope

    ends = cycles[[upper[len(upper) // 2], solved - 1]]
    ratio = sensitivity.expected_of_law(ends, law, 2) / sensitivity.expected_of_law(ends, lambda d: d**-4.0, 2)
    level = levels[1] / ratio[0]
    # What is measured just above the range caps the law: a field that stops there is not extended.
    if (above := whitened[:, solved : solved + max(4, top // 10)]).size:
        level = np.minimum(level, above.mean(axis=1) / ratio[1])
    return level.clip(0)[:, None] * sensitivity.expected_of_law(cycles[:solved], law, first_degree)
