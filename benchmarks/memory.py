"""Memory over 2,000 changes of view, with all of EGM2008."""

import random
from statistics import mean

from benchmarks.hand import Hand
from benchmarks.measure import peak_megabytes, report, resident_megabytes
from gravityviewer.field.quantities import QUANTITIES
from gravityviewer.scene.core.view import Camera
from gravityviewer.scene.maps.projections import PROJECTIONS


def run() -> None:
    hand, chance, resident = Hand(), random.Random(0), []
    for _ in range(2000):
        camera = Camera(chance.choice(list(PROJECTIONS)), chance.uniform(-180, 180), zoom=chance.choice([1, 1, 3, 20]))
        path, value = chance.choice(
            [
                *[("field.max_degree", round(2190 ** chance.uniform(0.3, 1)))] * 3,
                ("field.max_degree", None),
                ("field.quantity", chance.choice(list(QUANTITIES))),
                ("field.height_km", chance.choice([0.0, 0.0, chance.uniform(0, 20)])),
                *[("camera", camera)] * 2,
            ]
        )
        hand.window.explore.change({path: value})
        hand.settle()
        resident.append(resident_megabytes())
    early, late, peak = mean(resident[500:1000]), mean(resident[1500:]), peak_megabytes()
    measured = f"{peak:.0f} MB at the peak; {early:.0f} MB over changes 500 to 1000, {late:.0f} MB over the last 500"
    report("Memory over 2,000 changes", measured, "1.2 GB, and flat", peak <= 1200 and late < 1.05 * early)
    hand.window.close()
