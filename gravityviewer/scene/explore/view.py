"""The view of the Explore tab."""

from dataclasses import dataclass
from typing import Any, Literal

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.quantities import TERRAIN_QUANTITIES, get_quantity
from gravityviewer.scene.core.view import Camera, FileRef, ModelRef, Style, TableRef
from gravityviewer.terrain.admittance import Cap, check_cap
from gravityviewer.terrain.crust import Crust, MohoFilter, usual_crust

MOST_PINS = 100
_MOST_CELLS = 300_000
PanelName = Literal["spectrum", "triangle", "zonal", "truncation", "profile", "table", "pins", "admittance"]


@dataclass(frozen=True)
class FieldView:
    model: ModelRef = ModelRef()
    minus: ModelRef | None = None
    quantity: str = "geoid"
    min_degree: int | None = None  # None is 2, or as is usual for a terrain quantity
    max_degree: int | None = None  # None is all of the model, or likewise
    reference: str = ""  # "" is the body's usual one
    spheroid_with: ModelRef | None = None
    height_km: float = 0.0
    smooth_km: float = 0.0
    taper: bool = False
    layer_radius_km: float | None = None
    crust_km: float | None = None  # None, here and for the crust below, is what is usual
    harmonic: tuple[int, int] | None = None  # degree and order, negative for S; replaces the band
    terrain: FileRef | None = None  # None is the bundled one
    crust_density: float | None = None  # kg/m³
    mantle_density: float | None = None
    moho_degree: int | None = None  # at which the filter halves the Moho's relief
    moho_filter: MohoFilter = "amplitude"
    hide_flattening: bool = False

    @property
    def needs_terrain(self) -> bool:
        return self.quantity in TERRAIN_QUANTITIES

    def crust(self, body: str, gm: float, radius: float) -> Crust:
        return usual_crust(body, gm, radius).but(
            density=self.crust_density,
            mantle_density=self.mantle_density,
            thickness=None if self.crust_km is None else self.crust_km * 1e3,
            half_degree=self.moho_degree,
            filter=self.moho_filter,
        )

    def band_within(self, own_top: int, top: int, usual_low: int = 2) -> tuple[int, int]:
        """The band, cut to fit a model of degree ``own_top`` or, with a second model, to ``top``."""
        if self.harmonic and self.harmonic[0] <= top and not self.needs_terrain:
            return self.harmonic[0], self.harmonic[0]
        high = min(own_top if self.max_degree is None else self.max_degree, top)
        return min(usual_low if self.min_degree is None else self.min_degree, high), high


@dataclass(frozen=True)
class TruncationView:
    models: tuple[ModelRef, ...] | None = None  # None is the map's models and the body's bundled ones
    reference: ModelRef | None = None  # None is the body's most detailed model
    blocks: TableRef | None = None  # replaces the reference


@dataclass(frozen=True)
class Pin:
    """Its latitude is that of the map, as in ``points``. It shows on every model of its body."""

    name: str
    latitude: float
    longitude: float
    body: str = "earth"


@dataclass(frozen=True)
class PlacesView:
    """A user's table of places."""

    table: TableRef
    body: str = "earth"
    measured: str = ""  # the heading of a column to compare with the map


@dataclass(frozen=True)
class ExploreView:
    field: FieldView = FieldView()
    camera: Camera = Camera()
    style: Style = Style()
    side_by_side: bool = False  # the two models, in place of their difference
    extrema: bool = False
    panel: PanelName = "spectrum"
    spectrum: Literal["amplitude", "coefficient"] = "amplitude"
    paper_spectrum: bool = False
    profile: tuple[float, float, float, float] | None = None  # latitude and longitude of its two ends
    table_steps: tuple[float, float] = (10.0, 5.0)  # degrees of latitude and of longitude
    truncation: TruncationView = TruncationView()
    pins: tuple[Pin, ...] = ()
    places: PlacesView | None = None
    section: bool = True  # whether a profile has the terrain and the Moho under it
    cap: Cap | None = None  # of the admittance; None is the whole body

    @property
    def slow_work(self) -> None:
        return None

    def check(self) -> None:
        get_quantity(self.field.quantity)
        if (harmonic := self.field.harmonic) and abs(harmonic[1]) > harmonic[0]:
            raise GravityViewerError(f"The harmonic {harmonic} has an order above its degree.")
        if self.profile and max(abs(self.profile[0]), abs(self.profile[2])) > 90:
            raise GravityViewerError("A profile's ends are each a latitude from −90 to 90, then a longitude.")
        if self.cap:
            check_cap(self.cap)
        if len(self.pins) > MOST_PINS:
            raise GravityViewerError(f"A view holds {MOST_PINS} pins at most. Open more places as a table.")
        if any(abs(pin.latitude) > 90 or abs(pin.longitude) > 360 for pin in self.pins):
            raise GravityViewerError("A pin needs a latitude from −90 to 90, and a longitude from −360 to 360.")


def of_another_field(view: ExploreView, *, same_quantity: bool = False) -> dict[str, Any]:
    """The changes that drop whatever was set in the present quantity's unit, or for its size."""
    changes: dict[str, Any] = {"style.limits": None, "style.interval": None}
    if view.camera.exaggeration:
        changes["camera.exaggeration"] = None
    return changes | ({"places.measured": ""} if view.places and not same_quantity else {})


def check_table_size(cells: int) -> None:
    if cells > _MOST_CELLS:
        raise GravityViewerError(
            f"The table would have more than {_MOST_CELLS:,} cells. Use larger steps or a region, or export the grid."
        )
