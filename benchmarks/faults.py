"""The Doppler conversion's error and band under each fault of real data, over regions and seeds."""

import numpy as np

from benchmarks.measure import report
from gravityviewer.doppler.convert import convert
from tests.doppler.passes import FAULTS, RADIUS, fly, judge, middle, true_map

PLACES = [(26, 18), (-20, -35), (17, 50), (-40, 10), (5, -5), (33, -18), (-15, 34), (-5, -45)]
TARGETS = {"clean": 1, "spikes": 1.5, "all": 8}


def run() -> None:
    for case, faults in FAULTS.items():
        found = []
        for seed, place in enumerate(PLACES, 1):
            data, _ = fly(*place, seed, faults, spacing=1.5 if case == "smooth noise" else 0.5)
            result = convert(data, radius=RADIUS, altitude=45e3, region=middle(*place), step=0.5)
            found.append(judge(result, true_map(result.vertical.latitude, result.vertical.longitude)))
        (errors, held), target = np.transpose(found), TARGETS.get(case, 5)
        measured = f"{np.median(errors):.2f} mGal rms, at worst {errors.max():.2f}; the band holds {held.mean():.0%}"
        report(
            f"Doppler data: {case}",
            measured,
            f"{target} mGal; 80 to 98%",
            errors.max() < target and 0.8 <= held.mean() <= 0.98,
        )
