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

    def design(self, probes: Probes) -> Array:
        """What each coefficient adds to each probe's measurement."""
        (m, n), unit, k = self._numbers, 2 * np.pi / (_FINE * self.wavelength), self.wave_numbers[::2]
        (x, y, z), (east, north, up) = probes.place.T[:, :, None], probes.direction.T[:, :, None]
        (eastward, by_m), (northward, by_n) = (np.unique(numbers, return_inverse=True) for numbers in (m, n))
        terms = np.exp(x * (1j * unit * eastward)).take(by_m, axis=1)
        terms *= np.exp(y * (1j * unit * northward)).take(by_n, axis=1)
        decay, factor = np.exp(z * -k), np.empty_like(terms)
        factor.real = (probes.level[:, None] - up * k) * decay
        factor.imag = (east * (unit * m) + north * (unit * n)) * decay
        terms *= factor
        return terms.view(float)

    def evaluate(self, coefficients: Array, probes: Probes) -> Array:
        return np.concatenate([np.zeros(0), *(self.design(part) @ coefficients for part in probes.batches())])
