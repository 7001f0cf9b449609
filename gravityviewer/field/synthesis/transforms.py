"""The calls into ducc0, which works on a sphere. Its coefficients are square arrays ``alm[n, m]``."""

from typing import Any

import ducc0
import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.threads import CORES, single_blas_thread

_SLOPE_COMPONENT = {"north": (0, 1.0), "east": (1, -1.0)}  # ducc0 gives ∂/∂θ and ∂/(sin θ ∂λ)


def _order_factors(count: int) -> Array:
    factors = np.sqrt(2 * np.pi) * (-1.0) ** np.arange(count)
    factors[0] = np.sqrt(4 * np.pi)
    return factors


def to_alm(rows: Array) -> Array:
    """ducc0's coefficients, from rows of C̄ + iS̄."""
    return rows.conj() * _order_factors(rows.shape[1])


def to_parts(rows: Array, real: np.dtype) -> Array:
    """The real and the imaginary parts of ``to_alm``, each contiguous."""
    parts, factors = np.empty((2, *rows.shape), real), _order_factors(rows.shape[1])
    np.multiply(rows.real, factors, out=parts[0])
    np.multiply(rows.imag, -factors, out=parts[1])
    return parts


def _layout(alm: Array) -> dict[str, Any]:
    return {
        "alm": alm.reshape(1, -1),
        "lmax": len(alm) - 1,
        "mstart": np.arange(alm.shape[1], dtype=np.uint64),
        "lstride": alm.shape[1],
        "nthreads": CORES,
    }


def ring_series(alm: Array, colatitude: Array, slope: str | None = None) -> Array:
    """Coefficients ``leg[ring, m]``: along a ring the field is leg0 + 2 Re Σ leg_m exp(imλ)."""
    layout = _layout(alm)
    # ducc0 would hold the GIL while it prepared an output of its own, and so stall the window.
    leg = np.empty((2 if slope else 1, len(colatitude), alm.shape[1]), alm.dtype)
    layout |= {"theta": colatitude, "mval": layout["mstart"], "leg": leg}
    if slope is None:
        return ducc0.sht.alm2leg(**layout)[0]
    if len(alm) == 1:
        return np.zeros((len(colatitude), alm.shape[1]), alm.dtype)
    component, sign = _SLOPE_COMPONENT[slope]
    return sign * ducc0.sht.alm2leg_deriv1(**layout)[component]


def scattered(alm: Array, colatitude: Array, longitude: Array, *, gradient: bool = False) -> Array:
    """Values at arbitrary places through a non-uniform FFT; or, in two columns, the slopes north and east."""
    if gradient and len(alm) == 1:
        return np.zeros((len(colatitude), 2))
    places = np.column_stack([colatitude, np.radians(longitude) % (2 * np.pi)])
    values = ducc0.sht.synthesis_general(
        loc=places,
        spin=int(gradient),
        mode="DERIV1" if gradient else "STANDARD",
        mmax=alm.shape[1] - 1,
        epsilon=1e-10,
        **_layout(alm),
    )
    return values.T * [1.0, -1.0] if gradient else values[0]


def sum_harmonics(max_degree: int, colatitude: Array, longitude: Array, weights: Array) -> Array:
    """Σ weight × P̄nm (cos mλ + i sin mλ) over the places, as an array [n, m]."""
    waves = np.exp(-1j * np.outer(np.radians(longitude), np.arange(max_degree + 1)))
    return sum_rings(colatitude, weights[:, None] * waves)


def sum_rings(colatitude: Array, leg: Array) -> Array:
    """The same, from each ring's Σ weight × exp(−imλ) as ``leg[ring, m]``."""
    size = leg.shape[1]
    alm = np.zeros((size, size), complex)
    layout = _layout(alm)
    ducc0.sht.leg2alm(leg=leg[None], theta=colatitude, mval=layout["mstart"], **layout)
    factors = _order_factors(size)
    factors[1:] *= 2
    return alm.conj() * factors


def ring_harmonics(max_degree: int, colatitude: float, slope: str | None = None) -> Array:
    """The array h[n, m] for which ``ring_series`` on this ring is Σn alm[n, m] conj(h[n, m])."""
    size = max_degree + 1
    alm = np.zeros((size, size), complex)
    layout, leg = _layout(alm), np.zeros((2 if slope else 1, 1, size), complex)
    component, sign = _SLOPE_COMPONENT[slope] if slope else (0, 1.0)
    leg[component] = sign
    if max_degree or not slope:
        mode = "DERIV1" if slope else "STANDARD"
        ducc0.sht.leg2alm(
            leg=leg, theta=np.array([colatitude]), mval=layout["mstart"], spin=int(bool(slope)), mode=mode, **layout
        )
    return alm


def rings_for(degree: int) -> tuple[Array, Array]:
    """The latitudes, from the north, and the longitudes of a Gauss-Legendre grid that resolves a degree."""
    count = _around(degree)
    return 90 - np.degrees(ducc0.misc.GL_thetas(degree + 1)), np.arange(count) * (360 / count)


def _around(degree: int) -> int:
    return int(ducc0.fft.good_size(2 * degree + 1, True))


def to_rings(alm: Array, degree: int) -> Array:
    """Values on the grid of ``rings_for``, in the coefficients' precision."""
    values = np.empty((1, degree + 1, _around(degree)), alm.real.dtype)
    alm = np.ascontiguousarray(alm)
    return ducc0.sht.synthesis_2d(map=values, spin=0, geometry="GL", mmax=len(alm) - 1, **_layout(alm))[0]


def from_rings(values: Array, max_degree: int) -> Array:
    """The coefficients of values on such a grid."""
    alm = np.zeros((max_degree + 1,) * 2, np.result_type(values.dtype, np.complex64))
    ducc0.sht.analysis_2d(map=values[None], spin=0, geometry="GL", mmax=max_degree, **_layout(alm))
    return alm


def cross_power(first: Array, second: Array) -> Array:
    """By degree, Σm (C̄C̄' + S̄S̄'): the mean over the sphere of the product of two fields' parts of that degree."""
    products = (first * second.conj()).real
    return (2 * products.sum(axis=1, dtype=float) - products[:, 0]) / (4 * np.pi)


def doubled(leg: Array) -> Array:
    """The series as Re Σ c_m exp(imλ)."""
    series = 2 * leg
    series[:, 0] = leg[:, 0]
    return series


def along_rings(leg: Array, longitude: Array) -> Array:
    """Values [ring, longitude] at longitudes in degrees, by the cheapest route that they allow."""
    count, orders = len(longitude), leg.shape[1]
    step = (longitude[-1] - longitude[0]) / max(count - 1, 1)
    if count < 16 or step <= 0 or np.abs(np.diff(longitude) - step).max() > 1e-10:
        waves = np.exp(1j * np.outer(np.arange(orders), np.radians(longitude))).astype(leg.dtype)
        with single_blas_thread():
            return (doubled(leg) @ waves).real
    around = round(360 / step)
    if abs(around * step - 360) > 1e-9 or around > 3 * (count + orders):
        return _chirp(leg, np.radians(longitude[0]), np.radians(step), count)
    rings = len(leg)
    values = ducc0.sht.leg2map(
        leg=leg[None],
        nphi=np.full(rings, around, np.uint64),
        phi0=np.full(rings, np.radians(longitude[0])),
        ringstart=np.arange(rings, dtype=np.uint64) * np.uint64(around),
        nthreads=CORES,
    ).reshape(rings, around)
    return values if count == around else values.take(np.arange(count) % around, axis=1)


def _chirp(leg: Array, start: float, step: float, count: int) -> Array:
    """Bluestein's transform, so that a narrow range of longitude never costs a whole fine ring."""
    orders = leg.shape[1]
    size = ducc0.fft.good_size(orders + count - 1)
    m, k = np.arange(orders), np.arange(1 - orders, count)
    kernel = np.zeros(size, complex)
    kernel[k] = np.exp(-0.5j * step * k**2)
    work = np.zeros((len(leg), size), leg.dtype)
    chirp = np.where(m, 2, 1) * np.exp(1j * (m * start + 0.5 * step * m**2))
    np.multiply(leg, chirp.astype(leg.dtype), out=work[:, :orders])
    ducc0.fft.convolve_axis(work, work, 1, kernel.astype(leg.dtype), nthreads=CORES)
    return (work[:, :count] * kernel[:count].conj().astype(leg.dtype)).real.copy()
