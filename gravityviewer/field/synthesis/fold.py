"""The radius split summed in coefficient space, so that a whole ellipsoid costs one transform.

At one height, (R/r)^n is a short polynomial in t = cos 2θ. Multiplying a harmonic by t gives three
harmonics of the same order, two degrees apart, so Horner's rule folds the polynomial into the
coefficients. The fold is linear in the degrees: blocks of them are folded once, and added for any band.
"""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.threads import in_parallel
from gravityviewer.field.functional import Functional
from gravityviewer.field.references import Surface
from gravityviewer.field.synthesis.transforms import to_alm

_BLOCK = 64
_TERMS = 28
_WIDEST = 10.0  # n × flattening; past it the poles' large values would cost digits at the equator

blocks = Cache(megabytes=160)


def can_fold(functional: Functional) -> bool:
    flattening = functional.surface.flattening
    return flattening < 0.02 and functional.max_degree * flattening < _WIDEST


def folded(functional: Functional, *, tolerance: float, dtype: type, times_degree: bool = False) -> Array:
    """Coefficients whose plain synthesis is Σ weight(n) (R/r)^n Yn on the functional's surface."""
    low, end = functional.min_degree, functional.max_degree + 1
    spans = [(max(n, low), min(n + _BLOCK, end)) for n in range(low - low % _BLOCK, end, _BLOCK)]
    keys = {
        span: (functional.series_key, span, tolerance, dtype, times_degree)
        for span in spans
        # A band's top block is rarely asked for again, unless it is the model's.
        if (span[1] % _BLOCK == 0 or span[1] > functional.potential.max_degree)
        and (functional.band[slice(*span)] == 1).all()
    }
    parts: dict[tuple[int, int], Any] = {span: blocks.find(keys.get(span)) for span in spans}
    missing = [span for span in spans if parts[span] is None]
    weights = functional.weights * (np.arange(end) if times_degree else 1)
    made = in_parallel(lambda span: _fold_block(functional, weights, *span, tolerance, dtype), missing)
    for span, part in zip(missing, made, strict=True):
        parts[span] = blocks.store(keys[span], part) if span in keys else part
    alm: Array = np.zeros((max(first + len(rows) for first, rows in parts.values()), end), dtype)
    for first, rows in parts.values():
        alm[first : first + len(rows), : rows.shape[1]] += rows
    return alm


def _fold_block(
    functional: Functional, weights: Array, start: int, stop: int, tolerance: float, dtype: type
) -> tuple[int, Array]:
    """The first degree and the rows of the folded coefficients of start <= n < stop."""
    polynomial = _polynomial(functional, np.arange(start, stop), tolerance) * weights[start:stop]
    rows: Array = to_alm(functional.potential.rows(start, stop)).astype(dtype, copy=False)
    real = rows.real.dtype
    source, polynomial = rows.view(real), polynomial.astype(real)[:, :, None]
    reach = 2 * (len(polynomial) - 1)
    if reach == 0:
        return start, (source * polynomial[0]).view(dtype)
    # Row i of the work arrays is degree start - reach - 2 + i; two spare rows pad each end.
    first, count = start - reach - 2, stop - start + 2 * reach + 4
    same, above = _operator(first, count, stop, real)
    total, product, scratch = (np.zeros((count, 2 * stop), real) for _ in range(3))
    own = slice(reach + 2, count - reach - 2)
    total[own] = source * polynomial[-1]
    for step, coefficient in enumerate(polynomial[-2::-1], 1):
        a, b = own.start - 2 * step, own.stop + 2 * step
        np.multiply(same[a:b], total[a:b], out=product[a:b])
        product[a:b] += np.multiply(above[a:b], total[a + 2 : b + 2], out=scratch[a:b])
        product[a:b] += np.multiply(above[a - 2 : b - 2], total[a - 2 : b - 2], out=scratch[a:b])
        product[own] += np.multiply(source, coefficient, out=scratch[own])
        total, product = product, total
    skipped = max(2, -first)
    return first + skipped, total[skipped:-2].view(dtype)


def _operator(first: int, count: int, orders: int, real: np.dtype) -> tuple[Array, Array]:
    """t Ynm = above(n) Yn+2 + same(n) Ynm + above(n−2) Yn−2, repeated for real and imaginary parts."""
    n = np.maximum(np.arange(first, first + count + 2), 0).astype(real)[:, None]
    m = np.arange(orders).astype(real)
    # cos θ Ynm = e(n+1) Yn+1 + e(n) Yn−1
    e2 = np.maximum((n - m) * (n + m), 0) / np.abs(4 * n * n - 1)
    same = 2 * (e2[:-2] + e2[1:-1]) - 1
    above = 2 * np.sqrt(e2[1:-1] * e2[2:])
    return (same * (1 + 1j)).view(real), (above * (1 + 1j)).view(real)


def _polynomial(functional: Functional, n: Array, tolerance: float) -> Array:
    """Coefficients [power of t, degree] of (R/r)^n, each degree to the relative tolerance."""
    log_radius, to_chebyshev = _nodes(functional.surface, functional.height)
    powers = np.exp(np.outer(np.log(functional.model.radius) - log_radius, n))
    # einsum keeps these small products away from BLAS and its spinning threads.
    series = np.einsum("jk,kn->jn", to_chebyshev, powers)
    allowed = np.maximum(tolerance * powers.min(axis=0), 1e-13 * powers.max(axis=0) + 1e-300)
    needed = np.flatnonzero((np.abs(series) > allowed).any(axis=1))
    count = needed[-1] + 1 if needed.size else 1
    return np.einsum("ij,jn->in", _to_powers()[:count, :count], series[:count])


@lru_cache(maxsize=32)
def _nodes(surface: Surface, height: float) -> tuple[Array, Array]:
    """ln r at sample latitudes, and the matrix that takes samples there to a Chebyshev series in t."""
    colatitude, radius = surface.geocentric((np.arange(_TERMS) + 0.5) * 90 / _TERMS, height)
    return np.log(radius), np.linalg.inv(chebyshev.chebvander(np.cos(2 * colatitude), _TERMS - 1))


@cache
def _to_powers() -> Array:
    matrix = np.zeros((_TERMS, _TERMS))
    for j in range(_TERMS):
        matrix[: j + 1, j] = chebyshev.cheb2poly(np.eye(j + 1)[j])
    return matrix
