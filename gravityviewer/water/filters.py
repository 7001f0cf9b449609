"""The filters against GRACE's stripes. Each acts on coefficients C̄ + iS̄ in an array [solution, n, m]."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.progress import checkpoint
from gravityviewer.base.threads import single_blas_thread
from gravityviewer.field.filters import gaussian_weights
from gravityviewer.water.series import RADIUS

FilterName = Literal["none", "gaussian", "destripe", "ddk1", "ddk2", "ddk3", "ddk4", "ddk5", "ddk6", "ddk7", "ddk8"]
DDK_DEGREE = 120
_DDK_WEIGHTS = {f"ddk{k}": a for k, a in enumerate((1e14, 1e13, 1e12, 5e11, 1e11, 5e10, 1e10, 5e9), 1)}
_matrices = Cache(megabytes=32)


@dataclass(frozen=True)
class Filter:
    name: FilterName = "ddk5"
    radius_km: float = 300.0  # of the Gaussian, which also follows destriping

    @property
    def smooths(self) -> bool:
        return self.name in ("gaussian", "destripe")

    @property
    def label(self) -> str:
        if not self.smooths:
            return "unfiltered" if self.name == "none" else self.name.upper()
        gaussian = f"{self.radius_km:g} km Gaussian" * bool(self.radius_km)
        return ", ".join(filter(None, ("destriped" * (self.name == "destripe"), gaussian))) or "unfiltered"


def filtered(stokes: Array, chosen: Filter, normals: Callable[[], Array]) -> Array:
    """``normals`` gives DDK's packed normal matrix."""
    top = stokes.shape[1] - 1
    if chosen.name in _DDK_WEIGHTS:
        blocks = _matrices.get(chosen.name, lambda: _ddk(normals(), _DDK_WEIGHTS[chosen.name]))
        stokes = _by_order(stokes, blocks)
    elif chosen.name == "destripe":
        stokes = _by_order(stokes, _matrices.get(top, lambda: [(x := _destriper(m, top), x) for m in range(top + 1)]))
    if chosen.smooths and chosen.radius_km:
        stokes = stokes * gaussian_weights(top, smoothing=chosen.radius_km * 1e3, radius=RADIUS)[:, None]
    return stokes


def _by_order(stokes: Array, blocks: list[tuple[Array, Array]]) -> Array:
    """Each order has a matrix for C and one for S, from degree max(m, 2). Degrees beyond them become zero."""
    result = np.zeros(stokes.shape, complex)
    result[:, :2] = stokes[:, :2]
    with single_blas_thread():
        for m, (cosine, sine) in enumerate(blocks[: stokes.shape[1]]):
            size = min(len(cosine), stokes.shape[1] - max(m, 2))
            degrees = slice(max(m, 2), max(m, 2) + size)
            order = stokes[:, degrees, m].copy()
            c, s = order.real.copy() @ cosine[:size, :size].T, order.imag.copy() @ sine[:size, :size].T
            result[:, degrees, m] = c + 1j * s
    return result


def _ddk(packed: Array, weight: float) -> list[tuple[Array, Array]]:
    """W = (N + a·diag(n⁴))⁻¹ N, after Kusche, Schmidt, Petrovic and Rietbroek."""
    blocks, used = [], 0
    with single_blas_thread():
        for m in range(DDK_DEGREE + 1):
            checkpoint()
            n = np.arange(max(m, 2), DDK_DEGREE + 1.0)
            lower, pair = np.tril_indices(len(n)), []
            for _ in range(2 if m else 1):
                normal = np.empty((len(n), len(n)))
                normal[lower] = normal.T[lower] = packed[used : (used := used + len(lower[0]))]
                pair.append(np.linalg.solve(normal + np.diag(weight * n**4), normal))
            blocks.append((pair[0], pair[-1]))
    return blocks


def _destriper(order: int, top: int) -> Array:
    """Swenson and Wahr: a stripe is what varies smoothly along an order's even degrees, or along its odd ones."""
    size = top + 1 - max(order, 2)
    matrix = np.eye(size)
    if order < 5:
        return matrix
    half = max(round(15 * np.exp(-order / 10)), 2)
    powers = np.vander(np.linspace(-1, 1, 2 * half + 1), 3)
    quadratic = powers @ np.linalg.pinv(powers)
    for run in (matrix[0::2, 0::2], matrix[1::2, 1::2]):
        if len(run) < len(quadratic):
            run[:] = 0
            continue
        rows = np.arange(len(run))
        first = (rows - half).clip(0, len(run) - len(quadratic))
        run[rows[:, None], first[:, None] + np.arange(len(quadratic))] -= quadratic[rows - first]
    return matrix
