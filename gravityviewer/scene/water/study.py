"""A view's series, corrected, filtered and turned into water."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.files import stamp
from gravityviewer.library.series import load_series
from gravityviewer.library.water_data import ddk_normals, load_rebound, love_numbers, notes_for
from gravityviewer.scene.water.view import WaterView
from gravityviewer.water.corrections import Anomalies, Corrections, anomalies_of
from gravityviewer.water.filters import DDK_DEGREE, Filter, filtered
from gravityviewer.water.heights import Heights, metres_per_stokes
from gravityviewer.water.series import Series

_anomalies = Cache(megabytes=80, entries=4, slow=True)
_heights = Cache(megabytes=110, entries=6, slow=True)


class Study(NamedTuple):
    series: Series
    anomalies: Anomalies
    heights: Heights
    filter: Filter
    band: tuple[int, int]
    has_gia: bool

    @property
    def settings(self) -> dict[str, str]:
        series = self.series
        return {
            "source": f"{len(series.start)} monthly solutions from {series.centre}, {series.period}",
            "body": "earth",
            "degrees": "{}:{}".format(*self.band),
            "filter": self.filter.label,
            "corrections": ", ".join((*self.anomalies.applied, *["no GIA model"] * (not self.has_gia))),
            "baseline": self.anomalies.baseline,
            "latitude": "geocentric",
        }


def study_of(view: WaterView, preview: bool = False) -> Study:
    given = view.input
    series = load_series([ref.source for ref in given.sources], trusting=preview)
    gia = Path(given.gia_model.source) if given.gia_model and given.gia else None
    notes = [ref.source for ref in given.notes]
    key = (series.serial, given.degree_one, given.c20, given.c30, *(stamp(Path(x)) for x in notes), gia and stamp(gia))

    def correct() -> Anomalies:
        geocentre, zonals = notes_for(series, notes)
        chosen = (geocentre if given.degree_one else None, zonals if given.c20 else None, zonals if given.c30 else None)
        return anomalies_of(series, Corrections(*chosen, load_rebound(gia) if gia else None))

    anomalies = _anomalies.get(key, correct)
    chosen = view.filter if view.filter.smooths else Filter(view.filter.name)
    top = min(series.max_degree, DDK_DEGREE) if chosen.name.startswith("ddk") else series.max_degree

    def convert() -> Heights:
        stokes = filtered(anomalies.stokes[:, : top + 1, : top + 1], chosen, ddk_normals)
        return Heights((key, chosen), series.years, stokes * _per_stokes(top))

    high = top if view.max_degree is None else min(view.max_degree, top)
    band = (min(view.min_degree, high), high)
    return Study(series, anomalies, _heights.get((key, chosen), convert), chosen, band, bool(gia))


def _per_stokes(max_degree: int) -> Array:
    return metres_per_stokes(love_numbers()[: max_degree + 1])[:, None]


def as_seen(load: Array, study: Study) -> Array:
    """A load's coefficients [n, m] after the study's filter, and within its band."""
    factor = _per_stokes(len(load) - 1)
    degree = np.arange(len(load))[:, None]
    inside = (degree >= study.band[0] * (study.band[0] > 1)) & (degree <= study.band[1])
    return filtered((load / factor)[None], study.filter, ddk_normals)[0] * factor * inside
