"""How two models agree, degree by degree."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.functional import Functional
from gravityviewer.field.grids import row_areas
from gravityviewer.field.potential import Potential
from gravityviewer.field.quantities import QUANTITIES
from gravityviewer.field.synthesis.values import SINGLE, on_rings


class GeoidErrors(NamedTuple):
    """In metres rms, taking the second model as the truth."""

    commission: float  # the two geoids' difference in the band, on the reference surface
    omission: float  # the second model's degrees above the band
    total: float


def separate(difference: Potential) -> tuple[Potential, Potential]:
    """A and B of A − B, each less the reference, and both in A's GM, radius and tide system."""
    return replace(difference, minus=None), replace(difference, second_only=True)


def degree_correlation(difference: Potential) -> Array:
    """NaN at degrees where either model has nothing."""
    apart = difference.degree_variances()
    first, second = (part.degree_variances() for part in separate(difference))
    first = np.pad(first, (0, len(apart) - len(first)))
    scale = 2 * np.sqrt(first) * np.sqrt(second)
    return np.divide(first + second - apart, scale, out=np.full(len(apart), np.nan), where=scale > 0).clip(-1, 1)


def geoid_errors(difference: Functional) -> GeoidErrors:
    """The error of the first model when it is cut at the band's top, or at its own if that is lower."""
    potential, model = difference.potential, difference.model
    top = min(difference.max_degree, model.max_degree)
    commission = 0.0
    if difference.min_degree <= top:
        latitude = np.arange(-89.75, 90, 0.5)
        geoid = Functional(potential, QUANTITIES["geoid"], difference.min_degree, top)
        power = np.abs(on_rings(geoid, latitude, SINGLE)).astype(float) ** 2
        commission = math.sqrt(np.average(2 * power.sum(axis=1) - power[:, 0], weights=row_areas(latitude)))
    above = separate(potential)[1].degree_variances()[max(top + 1, difference.min_degree) :]
    omission = model.radius * math.sqrt(above.sum())
    return GeoidErrors(commission, omission, math.hypot(commission, omission))
