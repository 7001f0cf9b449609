"""Range rate between two craft that follow one another in a circular orbit, as GRACE's and GRAIL's do.

The paper's equation 16 is for one craft. Here each obeys Hill's equations, with x radial and y along the orbit:
x'' − 2ωy' − 3ω²x = fx and y'' + 2ωx' = fy. Their range changes by cos(ψ/2) (y₂ − y₁) + sin(ψ/2) (x₁ + x₂).
"""

from dataclasses import replace

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.tracks.arcs import Arc

LOWEST = 5  # cycles; below it lies the orbit's own motion


def check_separation(separation: float, radius: float) -> None:
    if not 1e3 <= separation <= radius / 2:
        raise GravityViewerError(
            f"Range rate between two craft needs their separation, from 1 to {radius / 2e3:.0f} km. Give it with "
            "--separation-km; GRACE's is about 220."
        )


def response(cycles: Array, degree: Array, angle: float) -> Array:
    """Range rate times speed, for each unit of potential at these cycles. ``angle`` is ψ, in radians.

    At many cycles it tends to 2 sin(nψ/2), which is the balance of energy.
    """
    rise, phase = (degree - 1) / np.maximum(cycles**2 - 1.0, 1), cycles * angle / 2
    return 2 * ((1 - 2 * rise) * np.cos(angle / 2) * np.sin(phase) + cycles * rise * np.sin(angle / 2) * np.cos(phase))


def craft(positions: Array, ahead: Array, angle: float) -> tuple[Array, Array]:
    """The places and the headings of the leader and the follower, from those of the point between them."""
    ahead = ahead / np.linalg.norm(ahead, axis=1, keepdims=True)
    cosine, sine = np.cos(angle / 2), np.sin(angle / 2) * np.array([1, -1])[:, None, None]
    return cosine * positions + sine * ahead, cosine * ahead - sine * positions


def range_rate(radial: Array, along: Array, time: Array, angle: float, spin: float) -> Array:
    """From the accelerations [craft, time] of the leader and the follower. ``spin`` is ω."""
    from scipy.interpolate import make_interp_spline

    def integral(values: Array) -> Array:
        return make_interp_spline(time, values, k=5, axis=1).antiderivative()(time)

    impulse, turn = integral(along), np.exp(1j * spin * (time - time[0]))
    driven = (radial + 2 * spin * impulse) / turn
    swing = turn * (integral(driven.real) + 1j * integral(driven.imag))  # x' + iωx
    forward = impulse - 2 * swing.imag
    return np.cos(angle / 2) * (forward[0] - forward[1]) + np.sin(angle / 2) * swing.real.sum(axis=0)


def without_orbit(arc: Arc) -> Arc:
    """Eccentricity and flattening swing the range rate once and twice a turn, by 10⁵ times the signal."""
    count = len(arc.values)
    angle = 2 * np.pi * arc.fraction * (np.arange(count) / (count - (not arc.closed)) - 0.5)
    waves = [wave(k * angle) for k in (1, 2) for wave in (np.cos, np.sin)]
    terms = np.column_stack([np.ones(count), *waves])
    terms = terms if arc.closed else np.hstack([terms, terms * angle[:, None]])
    amounts = np.linalg.lstsq(terms, arc.values, rcond=1e-4)[0]
    return replace(arc, values=arc.values - terms @ amounts)
