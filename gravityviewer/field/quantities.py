"""Each quantity, defined once. Tooltips, captions, file headers and the glossary read this table."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.bodies import G

HEIGHT_ANOMALY = "Height anomaly"  # what T / γ is called anywhere but on the reference surface
MGAL = 1e5  # per m/s²
ARCSECOND = 180 * 3600 / math.pi  # per radian


@dataclass(frozen=True)
class Quantity:
    """The value is Σ degree_factor(n) Tn / r^radial_power, over γ or the crust's thickness if so marked."""

    name: str
    label: str
    unit: str  # as shown
    cf_unit: str  # the same unit, as UDUNITS spells it
    column_unit: str  # the same unit, as it ends a column's name
    display_scale: float  # shown value per SI value
    formula: str
    meaning: str
    degree_factor: Callable[[Array], Array]
    radial_power: int = 0
    over_gravity: bool = False
    over_thickness: bool = False
    slope: str | None = None  # "north" or "east": the downhill slope of T in that direction
    layer: bool = False  # Vinti's layer, which lies on a sphere
    icgem_name: str = ""
    needs_terrain: bool = False  # the terrain package computes it; ``degree_factor`` then says nothing
    is_month: bool = False  # a time of year, from 1 at the start of January to 13 at the end of December

    @property
    def unit_after_number(self) -> str:
        return f"× {self.unit}" if self.unit[0].isdigit() else self.unit

    @property
    def column(self) -> str:
        return f"{self.name.replace('-', '_')}_{self.column_unit}"


def _layer_density(n: Array) -> Array:
    return (2 * n + 1) / (4 * np.pi * G)


# fmt: off
QUANTITIES = {quantity.name: quantity for quantity in (
    Quantity(
        "geoid", "Geoid height", "m", "m", "m", 1.0, "N = T / γ",
        "How far a calm sea would stand above the reference surface.",
        np.ones_like, over_gravity=True, icgem_name="height_anomaly_ell"),
    Quantity(
        "anomaly", "Free-air anomaly", "mGal", "mGal", "mgal", MGAL, "Δg = Σ (n − 1) Tn / r",
        "Gravity on the geoid, less normal gravity on the reference surface.",
        lambda n: n - 1, 1, icgem_name="gravity_anomaly_sa"),
    Quantity(
        "disturbance", "Gravity disturbance", "mGal", "mGal", "mgal", MGAL, "δg = Σ (n + 1) Tn / r",
        "Gravity less normal gravity at the same point, positive downward.",
        lambda n: n + 1, 1, icgem_name="gravity_disturbance_sa"),
    Quantity(
        "potential", "Disturbing potential", "m²/s²", "m2 s-2", "m2_s2", 1.0, "T = V − reference",
        "The gravitational potential that is left after the reference field is removed.",
        np.ones_like),
    Quantity(
        "gradient", "Vertical gradient", "E", "1e-9 s-2", "eotvos", 1e9, "Trr = Σ (n + 1)(n + 2) Tn / r²",
        "How fast the disturbance fades with height. One eötvös (E) is 0.1 mGal per km.",
        lambda n: (n + 1) * (n + 2), 2, icgem_name="second_r_derivative"),
    Quantity(
        "deflection-north", "Deflection, north", "arcsec", "arcsec", "arcsec", ARCSECOND,
        "ξ = −(∂T/∂φ) / (γ r)", "How far the plumb line's zenith leans to the north.",
        np.ones_like, 1, over_gravity=True, slope="north"),
    Quantity(
        "deflection-east", "Deflection, east", "arcsec", "arcsec", "arcsec", ARCSECOND,
        "η = −(∂T/∂λ) / (γ r cos φ)", "How far the plumb line's zenith leans to the east.",
        np.ones_like, 1, over_gravity=True, slope="east"),
    Quantity(
        "g-sigma", "Surface layer Gσ", "10⁻⁶ m/s²", "1e-6 m s-2", "1e-6_m_s2", 1e6,
        "Gσ = Σ (2n + 1) Tn / (4π a)",
        "Vinti's Q: G times the mass per area of a thin layer that would make the field.",
        lambda n: (2 * n + 1) / (4 * np.pi), 1, layer=True),
    Quantity(
        "surface-density", "Surface density", "kg/m²", "kg m-2", "kg_m2", 1.0,
        "σ = Σ (2n + 1) Tn / (4π G a)",
        "The mass per area of a thin layer that would make the field.",
        _layer_density, 1, layer=True),
    Quantity(
        "crust-density", "Crust density contrast", "kg/m³", "kg m-3", "kg_m3", 1.0, "Δρ = σ / b",
        "The same layer spread through a crust of thickness b.",
        _layer_density, 1, over_thickness=True, layer=True),
)}


def _with_terrain(name: str, label: str, like: str, formula: str, meaning: str, icgem_name: str = "") -> Quantity:
    return replace(QUANTITIES[like], name=name, label=label, formula=formula, meaning=meaning, icgem_name=icgem_name,
                   needs_terrain=True)


TERRAIN_QUANTITIES = {quantity.name: quantity for quantity in (
    _with_terrain(
        "terrain", "Terrain", "geoid", "H",
        "The height of the ground: above sea level on Earth, and above the mean radius elsewhere.", "topography_shm"),
    _with_terrain(
        "true-geoid", "True geoid", "geoid", "N = T / γ − 2πGρH² / γ",
        "Sea level, continued under the land, where the rock above it pulls upward."),
    _with_terrain(
        "gps-geoid", "GPS geoid", "geoid", "N = true geoid + NGA's constant",
        "What a GPS receiver subtracts from its height to give the height above sea level."),
    _with_terrain(
        "surface-gravity", "Surface gravity disturbance", "disturbance", "δg at the height N + H",
        "Gravity less normal gravity, on the ground or the sea."),
    _with_terrain(
        "simple-bouguer", "Simple Bouguer anomaly", "anomaly", "Δg − 2πGρH",
        "The free-air anomaly, less the pull of a flat slab as thick as the ground is high.", "gravity_anomaly_bg"),
    _with_terrain(
        "bouguer", "Bouguer disturbance", "disturbance", "δg − δg(terrain)",
        "Gravity with the whole pull of the terrain taken away. What is left comes from below."),
    _with_terrain(
        "isostatic", "Isostatic disturbance", "disturbance", "δg − δg(terrain) − δg(roots)",
        "Gravity less the terrain and the roots that would float it, after Airy. It is near zero where land floats."),
    replace(_with_terrain(
        "crust-thickness", "Crust thickness", "geoid", "surface − Moho",
        "A model: the crust that would explain the Bouguer map, if its density were the same everywhere."),
        unit="km", cf_unit="km", column_unit="km", display_scale=1e-3),
)}
WATER_QUANTITIES = {
    "month": Quantity(
        "water", "Water height", "cm", "cm", "cm", 100.0, "h = σ / (ρ (1 + kn))",
        "The layer of water that would explain how a month's gravity differs from the mean.", np.ones_like),
    "trend": Quantity(
        "water-trend", "Water trend", "cm/yr", "cm year-1", "cm_per_year", 100.0, "dh/dt",
        "How fast that layer grows or shrinks, apart from the seasons.", np.ones_like),
    "annual": Quantity(
        "water-amplitude", "Annual amplitude", "cm", "cm", "cm", 100.0, "A in A cos 2π(t − peak)",
        "Half the difference between the wet season and the dry one.", np.ones_like),
    "peak": Quantity(
        "water-peak", "Month of the peak", "month", "1", "month", 1.0, "1 + 12 × the peak's share of the year",
        "When the annual cycle has the most water.", np.ones_like, is_month=True),
}
# fmt: on
ALL_QUANTITIES = QUANTITIES | TERRAIN_QUANTITIES
GROUPS = {
    "Sea level": ("geoid", "true-geoid", "gps-geoid", "deflection-north", "deflection-east"),
    "Gravity": ("anomaly", "disturbance", "surface-gravity", "gradient", "potential"),
    "Terrain and crust": ("terrain", "simple-bouguer", "bouguer", "isostatic", "crust-thickness"),
    "Vinti's layer": ("g-sigma", "surface-density", "crust-density"),
}


def get_quantity(name: str) -> Quantity:
    if name not in ALL_QUANTITIES:
        raise GravityViewerError(f"The quantity {name!r} is not known. Use one of: {', '.join(ALL_QUANTITIES)}.")
    return ALL_QUANTITIES[name]
