"""The view of the Water tab."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.sphere import Place
from gravityviewer.scene.core.view import Camera, FileRef, Style
from gravityviewer.water.filters import Filter
from gravityviewer.water.heights import MapName

MOST_SITES = 8
Leakage = Literal["ice", "all", "none"]  # which areas take in their margin of sea


@dataclass(frozen=True)
class Site:
    """A place, a drawn polygon, or an outline that is known by name. Latitudes are geocentric, as on the map."""

    name: str
    place: Place | None = None
    corners: tuple[Place, ...] = ()  # joined by great circles
    file: FileRef | None = None  # that has the outline; None is a bundled region or a country

    @property
    def is_unfinished(self) -> bool:
        return 0 < len(self.corners) < 3


@dataclass(frozen=True)
class WaterInput:
    sources: tuple[FileRef, ...] = ()  # folders, archives or files; none is the bundled months
    degree_one: bool = True
    c20: bool = True
    c30: bool = True
    notes: tuple[FileRef, ...] = ()  # technical notes, in place of the bundled ones
    gia_model: FileRef | None = None
    gia: bool = True  # whether that model is subtracted


FIRST_SITES = (Site("Manaus, on the Amazon", (-3.1, -60.0)),)


@dataclass(frozen=True)
class WaterView:
    input: WaterInput = WaterInput()
    filter: Filter = Filter()
    map: MapName = "month"
    month: str = ""  # YYYY-MM or YYYY-MM-DD, which the nearest solution answers; "" is the last
    min_degree: int = 1
    max_degree: int | None = None  # None is all
    sites: tuple[Site, ...] = FIRST_SITES
    leakage: Leakage = "ice"
    remove_seasons: bool = False
    camera: Camera = Camera()
    style: Style = Style(colours="vik-reversed", relief=False, contours=False)

    @property
    def slow_work(self) -> Hashable:
        return self.input.sources or None

    def check(self) -> None:
        if not (self.filter.radius_km == 0 or 10 <= self.filter.radius_km <= 5000):
            raise GravityViewerError("The Gaussian's radius must be from 10 to 5000 km, or 0 for none.")
        if not 0 <= self.min_degree <= (self.min_degree if self.max_degree is None else self.max_degree):
            raise GravityViewerError("The degrees must be whole numbers with 0 ≤ MIN ≤ MAX.")
        if len(self.sites) > MOST_SITES:
            raise GravityViewerError(f"A view holds {MOST_SITES} places and areas at most. Remove some.")
        places = [place for site in self.sites for place in (*site.corners, *filter(None, [site.place]))]
        if any(not (abs(latitude) <= 90 and abs(longitude) <= 360) for latitude, longitude in places):
            raise GravityViewerError("A place needs a latitude from −90 to 90, and a longitude from −360 to 360.")
