"""The errors that a pass's data share, and their sizes as the passes left out of a fit reveal them."""

import numpy as np

from gravityviewer.base.arrays import Array

WHITE, BIAS, TILT = 0, 1, 2  # the first shapes; smooth noise and any libration follow
_SMOOTH = (0.6, 2.0)  # correlation lengths, in altitudes


def error_shapes(along: Array, counts: Array, altitude: float, swings: Array | None) -> Array:
    """Covariances [kind, pass, bin, bin], each of unit size.

    ``swings`` [pass, bin, 2] is what turning the line of sight by a radian would change, where that line is a guess.
    """
    filled = counts > 0
    both = filled[:, :, None] & filled[:, None]
    shapes: list[Array] = [both * np.eye(along.shape[1]) / np.maximum(counts, 1)[:, None]]
    if along.shape[1] > 1:
        slope, apart = along / (np.abs(along).max() or 1), (along[:, :, None] - along[:, None]) / altitude
        shapes += [both * 1.0, both * slope[:, :, None] * slope[:, None]]
        shapes += [both * np.exp(-0.5 * (apart / length) ** 2) for length in _SMOOTH]
        if swings is not None:
            shapes.append(swings @ swings.mT)
    return np.array(shapes)


def covariance(shapes: Array, sizes: Array, filled: Array) -> Array:
    """Of each pass. An empty bin gets a variance of 1, and is tied to nothing."""
    return np.tensordot(sizes, shapes, 1) + np.eye(filled.shape[1]) * ~filled[:, None]


def fit_sizes(shapes: Array, sizes: Array, filled: Array, missed: Array, unsure: Array, least: float) -> Array:
    """The variances that make the misses of the left-out passes most likely, by Fisher scoring.

    ``unsure`` is the covariance of what the other passes predict. The white noise is held to ``least`` or more.
    """
    from scipy.optimize import nnls

    for _ in range(4):
        weight = np.linalg.inv(covariance(shapes, sizes, filled) + unsure)
        weighted, pull = weight @ shapes, weight @ missed[..., None]
        flat, turned = weighted.reshape(len(shapes), -1), weighted.mT.reshape(len(shapes), -1)
        information = flat @ turned.T
        seen = shapes.reshape(len(shapes), -1) @ (pull @ pull.mT - weight @ unsure @ weight).ravel()
        norms = np.sqrt(information.diagonal()) + 1e-150
        root = np.linalg.cholesky(information / norms / norms[:, None] + 1e-9 * np.eye(len(shapes)))
        found = nnls(root.T, np.linalg.solve(root, seen / norms))[0] / norms
        found[WHITE] = max(found[WHITE], sizes[WHITE] / 30, least)
        sizes, moved = found, np.abs((found - sizes) * norms).max()
        if moved < 2:  # about a standard error
            break
    return sizes
