"""What a terrain quantity assumes, and when it should not be trusted."""

import numpy as np

from gravityviewer.field.synthesis.transforms import cross_power
from gravityviewer.terrain.choices import WITH_DENSITY
from gravityviewer.terrain.crust import USUAL
from gravityviewer.terrain.field import TerrainField

_WHOLE_NGA = {-0.53: 360, -0.41: 2190}


def assumptions_of(field: TerrainField) -> str:
    """As a caption gives them."""
    name, crust, terrain = field.quantity.name, field.interior.crust, field.terrain
    parts = [f"terrain: {terrain.name} to degree {field.interior.degree}"]
    if name == "terrain":
        parts.append(
            f"heights above {f'the mean radius of {terrain.radius:,.0f} m' if terrain.radius else 'sea level'}"
        )
    if name in WITH_DENSITY:
        parts.append(f"crust of {crust.density:g} kg/m³")
    if name == "isostatic" or (name == "crust-thickness" and field.interior.by_airy):
        where = "on average" if terrain.radius else "at sea level"
        parts.append(
            f"floating (Airy) on a mantle of {crust.mantle_density:g} kg/m³, "
            f"and {crust.thickness / 1e3:g} km thick {where}"
        )
    elif name == "crust-thickness":
        parts.append(
            f"on a mantle of {crust.mantle_density:g} kg/m³, and {crust.thickness / 1e3:g} km thick on average, with a "
            f"minimum-{crust.filter} filter that halves degree {crust.half_degree} (Wieczorek and Phillips)"
        )
    if field.constant and not field.pair:
        parts.append(f"NGA's constant of {field.constant:g} m".replace("-", "−"))
    return ", ".join(parts + ["flattening hidden"] * field.hide_flattening)


def doubts_about(field: TerrainField) -> tuple[str, ...]:
    """Warnings that the map may be wrong."""
    if field.pair:
        return tuple(dict.fromkeys(doubt for part in field.pair for doubt in doubts_about(part)))
    name, terrain, doubts = field.quantity.name, field.terrain, []
    if name == "crust-thickness":
        found = field.interior.thickness()
        if not found.moho.converged:
            doubts.append(
                f"Warning: the crust did not converge in {found.moho.steps} steps, so this map is no solution. "
                "Lower the filter's degree, or raise the mantle's density."
            )
        if found.least < 0:
            doubts.append(
                f"Warning: the crust goes negative, to {found.least / 1e3:.1f} km, over "
                f"{max(found.negative, 1e-4):.2%} of the body, which no real crust can. "
                "Make it thicker, or the mantle denser.".replace("-", "−")
            )
    if terrain.radius and name != "terrain":
        rough = np.sqrt(cross_power(*[terrain.cut(min(field.interior.degree, 40))] * 2).sum()) / terrain.radius
        if rough > 0.03 or terrain.radius < 0.9 * field.model.radius:
            doubts.append(
                "Warning: this body is far from a sphere, and the series may diverge at and below its surface."
            )
        elif name == "surface-gravity" and 3 * rough * field.max_degree > 2:
            doubts.append(
                f"Warning: in deep basins, a model of degree {field.max_degree} can diverge. Lower the degree."
            )
    return tuple(doubts)


def remarks_on(field: TerrainField) -> tuple[str, ...]:
    name, body, notes = field.quantity.name, field.model.body, list(field.terrain.notes)
    if name == "gps-geoid" and field.max_degree < (whole := _WHOLE_NGA[field.constant]):
        notes.append(f"NGA's geoid has every degree to {whole}. Cut at {field.max_degree}, this one differs from it.")
    if name in WITH_DENSITY and body not in USUAL:
        notes.append("This body has no customary crust, so its densities and thickness are only a guess. Set them.")
    if name == "crust-thickness" and field.interior.by_airy:
        notes.append("Earth's crust is taken to float, after Airy. It comes from the terrain alone, not from gravity.")
    if (
        body == "mars"
        and name in ("terrain", "simple-bouguer", "bouguer")
        and field.min_degree <= 2
        and not field.hide_flattening
    ):
        notes.append("Much of this map is Mars's flattening, which can be hidden (--hide-flattening).")
    return (*doubts_about(field), *notes)
