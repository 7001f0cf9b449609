"""The double Fourier series that satisfies Laplace's equation over a plane (equations 2, 7 and 8)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array

_FINE, _REGIONAL = 2, 3.5  # half harmonics, up to so many cycles per wavelength
BATCH = 512  # rows of a design matrix that fit in the processor's cache


class Probes(NamedTuple):
    """Each measures direction · ∇V + level × V at a place; x is east, y north and z up."""

    place: Array
    direction: Array
    level: Array

    @classmethod
    def flat(cls, place: Array, direction: Array) -> "Probes":
        return cls(place, np.broadcast_to(direction, place.shape), np.zeros(len(place)))

    def batches(self) -> list["Probes"]:
        return [Probes(*(x[start : start + BATCH] for x in self)) for start in range(0, len(self.place), BATCH)]


@dataclass(frozen=True)
class Series:
    """V = Σ (a cos θ − b sin θ) exp(−kz), θ = kx x + ky y, over half the plane of wave numbers.

    These 4N(N+1) terms span the same functions as the paper's products of sines and cosines.
    """

    order: int
    wavelength: float
    # Drops the corner terms, which are shorter than wavelength / order, and adds terms between the lowest
    # harmonics. Those let the field of masses outside the window be fitted without wrapping round.
    regional: bool = False

    @cached_property
    def _numbers(self) -> tuple[Array, Array]:
        """Wave numbers east and north, in steps of 1 / _FINE cycles per wavelength."""
        top = _FINE * self.order
        m, n = (axis.ravel() for axis in np.mgrid[0 : top + 1, -top : top + 1])
        kept, cycles = (m % _FINE == 0) & (n % _FINE == 0), np.hypot(m, n) / _FINE
        if self.regional:
            kept = (kept | (cycles <= _REGIONAL)) & (cycles <= self.order + 0.5)
        kept &= (m > 0) | (n > 0)
        return m[kept], n[kept]

    @property
    def cell_areas(self) -> Array:
        """The share of the plane of wave numbers that each coefficient stands for."""
        fine = self.regional & (np.hypot(*self._numbers) <= _FINE * _REGIONAL)
        return np.repeat(np.where(fine, _FINE**-2.0, 1.0), 2)

    @property
    def size(self) -> int:
        return 2 * len(self._numbers[0])

    @property
    def wave_numbers(self) -> Array:
        """k for each coefficient."""
        return np.repeat(np.hypot(*self._numbers), 2) * 2 * np.pi / (_FINE * self.wavelength)

    def _waves(self, place: Array, dtype: type) -> tuple[Array, Array]:
        """exp(iθ) and exp(−kz), by place and term."""
        (x, y, z), unit = place.T[:, :, None], 2j * np.pi / (_FINE * self.wavelength)
        (eastward, by_m), (northward, by_n) = (np.unique(numbers, return_inverse=True) for numbers in self._numbers)
        terms = np.exp(x * (unit * eastward)).astype(dtype).take(by_m, axis=1)
        terms *= np.exp(y * (unit * northward)).astype(dtype).take(by_n, axis=1)
        real = terms.real.dtype
        return terms, np.exp(z.astype(real) * -self.wave_numbers[::2].astype(real))

    @cached_property
    def _rates(self) -> Array:
        """What differentiating along x, y and z, or not at all, multiplies each term by."""
        (m, n), unit = self._numbers, 2j * np.pi / (_FINE * self.wavelength)
        return np.array([unit * m, unit * n, -self.wave_numbers[::2], np.ones(len(m))])

    def design(self, probes: Probes, dtype: type = np.complex128) -> Array:
        """What each coefficient adds to each probe's measurement. ``dtype`` is complex, and sets the precision."""
        terms, decay = self._waves(probes.place, dtype)
        real = decay.dtype
        weights = np.column_stack([probes.direction, probes.level]).astype(real)
        terms *= (weights @ self._rates.astype(dtype).view(real)).view(dtype)
        terms *= decay
        return terms.view(real)

    def evaluate(self, coefficients: Array, probes: Probes, dtype: type = np.complex128) -> Array:
        weights = coefficients.astype(np.finfo(dtype).dtype)
        return np.concatenate([np.zeros(0), *(self.design(part, dtype) @ weights for part in probes.batches())])
