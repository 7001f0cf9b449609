"""A functional at one place, degree by degree. Once that is known, any band's value there is a short sum."""

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.functional import Functional
from gravityviewer.field.synthesis import transforms

_known = Cache(megabytes=16)


def degree_terms(functional: Functional, latitude: float, longitude: float) -> Array:
    """What each degree of the whole model adds to the value, in SI units, before the band is applied."""
    key = (functional.series_key, functional.crust_thickness, latitude, longitude)
    return _known.get(key, lambda: _terms(functional, latitude, longitude))


def value_in_band(functional: Functional, terms: Array) -> float:
    return float((functional.band * terms[: functional.max_degree + 1]).sum())


def _terms(functional: Functional, latitude: float, longitude: float) -> Array:
    potential, surface, place = functional.potential, functional.surface, np.array([latitude])
    colatitude, radius = surface.geocentric(place, functional.height)
    size = potential.max_degree + 1
    harmonics = transforms.ring_harmonics(size - 1, float(colatitude[0]), functional.quantity.slope)
    waves = transforms.doubled(np.exp(1j * np.radians(longitude) * np.arange(size))[None])[0]
    sums = np.empty(size)
    for start in range(0, size, 128):
        checkpoint()
        stop = min(start + 128, size)
        alm = transforms.to_alm(potential.rows(start, stop))
        sums[start:stop] = np.einsum("nm,nm,m->n", alm, harmonics[start:stop, :stop].conj(), waves[:stop]).real
    gravity = surface.normal_gravity(place, functional.height) if functional.quantity.over_gravity else 1.0
    # The cap only matters above the band, for a surface so deep that those degrees would be refused.
    attenuation = np.exp(np.minimum(np.arange(size) * np.log(functional.model.radius / radius), 200))
    return sums * attenuation * functional.unbanded_weights(size - 1) * functional.scale(radius, gravity)
