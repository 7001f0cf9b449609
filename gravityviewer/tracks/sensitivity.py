"""How each degree of the field feeds each wave number of a track spectrum (equations 8 to 16)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.filters import block_mean_weights
from gravityviewer.tracks import pair
from gravityviewer.tracks.data import KindName

EVERY_WAY = (1 / 3, 1 / 3, 1 / 3)


def equator_squares(degree: Array, order: Array) -> Array:
    """P̄²lm(0) for orders above 0: zero unless l − m is even and not negative."""
    k = np.arange(1, int(degree.max() + order.max()) + 2)
    # Equation 7's recursion, solved: a product of two central binomial coefficients over powers of four.
    central = np.zeros(len(k) + 2)
    central[:-1:2] = np.cumprod(np.append(1.0, (k[::2] / (k[::2] + 1))))[: len(central[:-1:2])]
    return 2 * (2 * degree + 1) * central[np.maximum(degree - order, -1)] * central[degree + order]


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """Power is the squared cosine plus squared sine amplitude. Range rate counts as its acceleration."""

    kind: KindName
    gm: float
    radius: float
    altitudes: Array  # a sample of them, over which the attenuation is averaged
    block_degrees: float = 0.0  # the size of block means, if the data are such
    shares: tuple[float, float, float] = EVERY_WAY  # of a fixed direction's square: radial, along and across
    separation: float = 0.0  # between a pair of craft, in m

    @property
    def _face_on(self) -> bool:
        return self.kind == "cross" or (self._step == 1 and self.shares[2] > 0.85)

    @property
    def lag(self) -> int:
        """A wave number less the lowest degree that reaches it."""
        return -1 if self._face_on else self._step

    @property
    def angle(self) -> float:
        """Between a pair of craft, in radians."""
        return self.separation / (self.radius + float(self.altitudes.mean()))

    @property
    def blind(self) -> float:
        """The cycles at which a pair's two craft feel the same, and so measure nothing."""
        return 2 * np.pi / self.angle if self.kind == "pair-range-rate" else np.inf

    @property
    def _step(self) -> int:
        """A component along a fixed axis turns degree d into degree d + 1 (equation 12)."""
        return int(self.kind in ("fixed", "cross", "range-rate"))

    def _by_degree(self, degree: Array) -> Array:
        d, k = degree.astype(float), degree + 1.0
        if self.kind == "geoid":
            return self.radius**2 * self.smoothing(degree) ** 2
        attenuation = np.exp(np.outer(2 * d + 4, -np.log1p(self.altitudes / self.radius))).mean(axis=1)
        if self.kind == "pair-range-rate":  # the potential's power, over the speed squared
            return self.gm * (self.radius + self.altitudes.mean()) ** 3 / self.radius**4 * attenuation
        if self.kind in ("anomaly", "radial"):
            factor = (d + (1 if self.kind == "radial" else -1)) ** 2
        else:
            factor = (2 * k - 1) / (2 * k + 1)
        return (self.gm / self.radius**2) ** 2 * attenuation * factor * self.smoothing(degree) ** 2

    def smoothing(self, degree: Array) -> Array:
        if not self.block_degrees:
            return np.ones(len(degree))
        # Past the first few lobes the factors are negligible, and they are slow to compute.
        last = int(min(degree.max(), 1500 / self.block_degrees))
        weights = np.append(block_mean_weights(last, block_degrees=self.block_degrees), 0)
        return weights[np.minimum(degree, last + 1).astype(int)]

    def _weigh(self, squares: Array, cycles: Array, degree: Array) -> Array:
        matrix = 2 * squares * self._by_degree(degree)
        n, k = cycles[:, None] * 1.0, degree + 1.0
        if self.kind == "pair-range-rate":
            return matrix * pair.response(n, degree, self.angle) ** 2
        if not self._step:
            return matrix
        # Equation 14 is the mean over all directions, and 15 is for the one across. Locally, the power of the radial
        # component is that of the other two together; so these two equations give any direction's.
        radial, along, across = (0, 0, 1) if self.kind == "cross" else self.shares
        inside, outside = (radial + along) * k * (2 * k - 1) / 2, (across - along) * (k**2 - n**2)
        if self._face_on:
            # The degree just below n then hardly shows, and solving for it would blow up. It is counted with the
            # next, whose pull by Kaula's rule is a little weaker, and whose P̄² is half as large.
            fallen = (1 + self.altitudes.mean() / self.radius) ** 4 * (degree / np.maximum(degree - 2, 2)) ** 2
            inside = inside * np.where(k == n, 0, np.where(k == n + 2, 1 + 2 * fallen, 1))
        return matrix * (inside + outside).clip(0)

    def matrix(self, cycles: Array, degree: Array) -> Array:
        """Track power at each wave number, per unit of mean square coefficient at each degree."""
        return self._weigh(equator_squares(degree + self._step, cycles[:, None]), cycles, degree)

    def expected(self, cycles: Array, variances: Array, first_degree: int = 0) -> Array:
        """The average track spectrum of a field whose δ² are given from ``first_degree`` up."""
        degree, power = first_degree + np.arange(len(variances)), np.zeros(len(cycles))
        for start in range(0, len(cycles), 128):
            checkpoint()
            rows = slice(start, start + 128)
            reach = degree >= cycles[rows].min() - 1
            if reach.any():
                power[rows] = np.einsum("nl,l->n", self.matrix(cycles[rows], degree[reach]), variances[reach])
        return power

    def expected_of_law(self, cycles: Array, law: Callable[[Array], Array], first_degree: int) -> Array:
        """The same for δ² = law(degree) without end. Far above the wave numbers, the sum is an integral."""
        last = int(1.2 * max(cycles.max(), first_degree)) + 20
        edges = np.geomspace(last + 0.5, 1000 * last, 200)
        far = np.sqrt(edges[1:] * edges[:-1])
        squares = 4 / np.pi / np.sqrt(1 - (cycles[:, None] / (far + self._step + 0.5)) ** 2)
        beyond = np.einsum("nl,l->n", self._weigh(squares, cycles, far), law(far) * np.diff(edges) / 2)
        return self.expected(cycles, law(np.arange(first_degree, last + 1.0)), first_degree) + beyond
