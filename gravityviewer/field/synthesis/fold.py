"""The radius split summed in coefficient space, so that a whole ellipsoid costs one transform.

At one height, (R/r)^n is a short polynomial in t = cos 2θ. Multiplying a harmonic by t gives three
harmonics of the same order, two degrees apart, so Horner's rule folds the polynomial into the
coefficients. The fold is linear in the degrees: blocks of them are folded once, and added for any band.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from gravityviewer.base.arrays import Array, unbuffered
from gravityviewer.base.cache import Cache
from gravityviewer.base.threads import CORES, in_parallel
from gravityviewer.field.functional import Functional
from gravityviewer.field.references import Surface
from gravityviewer.field.synthesis.transforms import to_parts

_BLOCK = 64
_TERMS = 28
_LARGE = 500_000  # coefficients, above which adding them up is worth a second thread
_WIDEST = 10.0  # n × flattening; past it the poles' large values would cost digits at the equator

blocks = Cache(megabytes=160)


def can_fold(functional: Functional) -> bool:
    flattening = functional.surface.flattening
    return flattening < 0.02 and functional.max_degree * flattening < _WIDEST


class Fold(NamedTuple):
    """How to fold. The plain synthesis of the result is Σ weight(n) (R/r)^n Yn, with these changes."""

    tolerance: float
    dtype: type
    times_degree: bool = False  # each term is multiplied by n − pivot
    southward: bool = False  # Yn is replaced by sin θ ∂Yn/∂θ
    pivot: int = 0  # the sum is left to be multiplied by (a/r)^pivot, where a is r at the equator


def best_pivot(functional: Functional) -> int:
    """High degrees are many, and need half the terms about a pivot. It costs two digits, so only doubles can pay."""
    flattening = functional.surface.flattening
    return round(4.7 / flattening) if functional.max_degree * flattening > 4 else 0


def folded(functional: Functional, how: Fold) -> Array:
    low, end = functional.min_degree, functional.max_degree + 1
    spans = [(max(n, low), min(n + _BLOCK, end)) for n in range(low - low % _BLOCK, end, _BLOCK)]
    keys = {
        span: (functional.series_key, span, how)
        for span in spans
        # A band's top block is rarely asked for again, unless it is the model's.
        if (span[1] % _BLOCK == 0 or span[1] > functional.potential.max_degree)
        and (functional.band[slice(*span)] == 1).all()
    }
    parts: dict[tuple[int, int], Any] = {span: blocks.find(keys.get(span)) for span in spans}
    missing = [span for span in reversed(spans) if parts[span] is None]  # the widest first, whose memory the rest reuse
    weights = functional.weights * (np.arange(end) - how.pivot if how.times_degree else 1)
    made = in_parallel(lambda span: _fold_block(functional, weights, *span, how), missing)
    for span, part in zip(missing, made, strict=True):
        parts[span] = blocks.store(keys[span], part) if span in keys else part
    return _added(list(parts.values()), end, how.dtype)


def _added(parts: list[tuple[int, Array]], orders: int, dtype: type) -> Array:
    """Each core takes its own degrees. Most of the time goes on touching new memory."""
    alm: Array = np.zeros((max(first + len(rows) for first, rows in parts), orders), dtype)

    def add(span: Sequence[int]) -> None:
        for first, rows in parts:
            start, stop = max(span[0], first), min(span[1], first + len(rows))
            if start < stop:
                alm[start:stop, : rows.shape[1]] += rows[start - first : stop - first]

    shares = CORES if alm.size > _LARGE else 1
    edges = [round(len(alm) * (index / shares) ** 0.6) for index in range(shares + 1)]  # higher rows are longer
    list(in_parallel(add, list(pairwise(edges))))
    return alm


@unbuffered()
def _fold_block(functional: Functional, weights: Array, start: int, stop: int, how: Fold) -> tuple[int, Array]:
    """The first degree and the rows of the folded coefficients of start <= n < stop."""
    real, n = np.finfo(how.dtype).dtype, np.arange(start, stop)
    polynomial = (_polynomial(functional, n, how) * weights[start:stop]).astype(real)[:, :, None]
    source = to_parts(functional.potential.rows(start, stop), real)
    reach = 2 * (len(polynomial) - 1) + how.southward
    # Row i of the work arrays is degree first + i; two spare rows pad each end.
    first, count, edge = start - reach - 2, len(n) + 2 * reach + 4, reach + 2
    e2 = _neighbours(first, count + 2, stop, real)
    same, above = 2 * (e2[:-2] + e2[1:-1]) - 1, 2 * np.sqrt(e2[1:-1] * e2[2:])
    sources = {edge: source}  # by the row at which each goes in
    if how.southward:  # sin θ ∂Ynm/∂θ = n e(n+1) Yn+1 − (n+1) e(n) Yn−1
        e, degree = np.sqrt(e2[edge : edge + len(n) + 1]), n.astype(real)[:, None]
        sources = {edge + 1: source * (degree * e[1:]), edge - 1: source * (-(degree + 1) * e[:-1])}
    skipped = max(2, -first)
    rows: Array = np.empty((count - 2 - skipped, stop), how.dtype)
    work = np.empty((3, count, stop), real)
    for half, result in enumerate((rows.real, rows.imag)):  # one at a time, to stay in the processor's cache
        terms = {row: part[half] for row, part in sources.items()}
        result[:] = _horner(polynomial, terms, same, above, work)[skipped:-2]
    return first + skipped, rows


def _horner(polynomial: Array, terms: dict[int, Array], same: Array, above: Array, work: Array) -> Array:
    """Σ polynomial[k] t^k times the terms, where t Ynm = above(n) Yn+2 + same(n) Ynm + above(n−2) Yn−2."""
    work[:2] = 0
    (total, product, scratch), degrees = work, polynomial.shape[1]
    for step, coefficient in enumerate(polynomial[::-1]):
        if step:
            a, b = min(terms) - 2 * step, max(terms) + degrees + 2 * step
            made, spare = product[a:b], scratch[a:b]
            np.multiply(same[a:b], total[a:b], out=made)
            made += np.multiply(above[a:b], total[a + 2 : b + 2], out=spare)
            made += np.multiply(above[a - 2 : b - 2], total[a - 2 : b - 2], out=spare)
            total, product = product, total
        for row, part in terms.items():
            total[row : row + degrees] += np.multiply(part, coefficient, out=scratch[:degrees])
    return total


def _neighbours(first: int, count: int, orders: int, real: np.dtype) -> Array:
    """e(n)² by [n − first, m], where cos θ Ynm = e(n+1) Yn+1 + e(n) Yn−1."""
    n2 = np.maximum(np.arange(first, first + count), 0).astype(real)[:, None] ** 2
    e2 = n2 - np.arange(orders).astype(real) ** 2
    np.maximum(e2, 0, out=e2)
    return np.divide(e2, np.abs(4 * n2 - 1), out=e2)


def _polynomial(functional: Functional, n: Array, how: Fold) -> Array:
    """Coefficients [power of t, degree] of (R/r)^n, each degree to the relative tolerance."""
    log_radius, to_chebyshev = _nodes(functional.surface, functional.height)
    left_out = how.pivot * (np.log(functional.surface.semimajor_axis + functional.height) - log_radius)
    powers = np.exp(np.outer(np.log(functional.model.radius) - log_radius, n) - left_out[:, None])
    # einsum keeps these small products away from BLAS and its spinning threads.
    series = np.einsum("jk,kn->jn", to_chebyshev, powers)
    allowed = np.maximum(how.tolerance * powers.min(axis=0), 1e-13 * powers.max(axis=0) + 1e-300)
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
    """Column j holds the coefficients of the Chebyshev polynomial Tj."""
    matrix = np.eye(_TERMS)
    for j in range(2, _TERMS):
        matrix[:, j] = 2 * np.roll(matrix[:, j - 1], 1) - matrix[:, j - 2]
    return matrix
