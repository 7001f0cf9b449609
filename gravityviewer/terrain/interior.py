"""A model, a terrain and a crust together: the pull of the terrain and of its roots, and the Moho."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.field.model import GravityModel
from gravityviewer.field.synthesis import transforms
from gravityviewer.terrain.crust import Crust
from gravityviewer.terrain.moho import Moho, airy_roots, solve_moho
from gravityviewer.terrain.relief import make_sheet, sheet_pull
from gravityviewer.terrain.shape import UNIT, Terrain

_made = Cache(megabytes=192, entries=24, at_least=3)
_hurried = Cache(megabytes=64, entries=8, at_least=2)  # apart, so that a drag does not push out the exact results


class Thickness(NamedTuple):
    coefficients: Array
    moho: Moho
    least: float  # m
    most: float
    negative: float  # the share of the body in which it is


def disturbance_at(model: GravityModel, radius: float, top: int) -> Array:
    """Of the model's own terms, on a sphere."""
    n = np.arange(top + 1.0)
    weights = model.gm / radius**2 * (n + 1) * (model.radius / radius) ** n * (n > 0)
    return transforms.to_alm(model.c[: top + 1, : top + 1] + 1j * model.s[: top + 1, : top + 1]) * weights[:, None]


@dataclass(frozen=True, eq=False)
class Interior:
    """The terrain is cut at ``degree`` before anything else is done. ``quick`` results are for previews."""

    model: GravityModel
    terrain: Terrain
    crust: Crust
    degree: int
    quick: bool = False

    @property
    def by_airy(self) -> bool:
        """Earth's crust is taken to float, since its gravity says more of the mantle than of the Moho."""
        return self.terrain.radius is None

    @property
    def rock(self) -> Array:
        return self.terrain.as_rock(self.degree, self.crust.density)

    @property
    def _kept(self) -> Cache:
        return _hurried if self.quick else _made

    def _key(self, what: str) -> Hashable:
        crust, terrain = self.crust, self.terrain
        own = {
            "terrain": None if terrain.radius else crust.density,
            "roots": (crust.density, crust.mantle_density, crust.thickness),
            "crust": (crust, self.model.serial),
        }
        return what, terrain.serial, self.degree, self.quick, own[what]

    def hurried(self, needs: tuple[str, ...]) -> "Interior":
        """The same for a preview: quick, unless the exact results are at hand."""
        return self if all(_made.find(self._key(what)) is not None for what in needs) else replace(self, quick=True)

    def terrain_pull(self, at: float) -> Array:
        """Downward, at the radius ``at``."""
        sphere = self.terrain.sphere
        sheet = self._kept.get(self._key("terrain"), lambda: make_sheet(self.rock, sphere, self.quick))
        return sheet * (self.crust.density * sheet_pull(self.degree, sphere, at)).astype(np.float32)[:, None]

    def roots_pull(self, at: float) -> Array:
        sphere, deep = self.terrain.sphere, self.terrain.sphere - self.crust.thickness
        sheet = self._kept.get(
            self._key("roots"), lambda: make_sheet(airy_roots(self.rock, self.crust, sphere).relief, deep, self.quick)
        )
        return sheet * (self.crust.contrast * sheet_pull(self.degree, deep, at)).astype(np.float32)[:, None]

    def thickness(self, floating: bool = False) -> Thickness:
        """``floating`` asks for Airy's crust on any body."""
        return self._kept.get(
            (self._key("crust"), True) if floating else self._key("crust"), lambda: self._thickness(floating)
        )

    def _thickness(self, floating: bool) -> Thickness:
        radius = self.terrain.sphere
        if self.by_airy or floating:
            moho = airy_roots(self.rock, self.crust, radius)
        else:
            bouguer = disturbance_at(self.model, radius, self.degree) - self.terrain_pull(radius)
            moho = solve_moho(bouguer, self.crust, radius, self.quick)
        coefficients = self.terrain.bed(self.degree).astype(complex) - moho.relief
        coefficients[0, 0] += UNIT * self.crust.thickness
        fine = self.degree if self.quick or self.degree > 720 else max(2 * self.degree, 360)
        values = transforms.to_rings(coefficients.astype(np.complex64), fine)
        negative = np.average((values < 0).mean(axis=1), weights=np.cos(np.radians(transforms.rings_for(fine)[0])))
        return Thickness(coefficients, moho, float(values.min()), float(values.max()), float(negative))
