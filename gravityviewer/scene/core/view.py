"""Views: everything that the controls set, as frozen values. Lengths carry their unit in their name."""

import dataclasses
from collections.abc import Hashable
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any, Literal, TypeVar

from gravityviewer.field.grids import Region
from gravityviewer.field.model import GravityModel
from gravityviewer.formats.tables.reader import Assignment
from gravityviewer.library.models import load_model
from gravityviewer.library.parsed import stamp

T = TypeVar("T")

ProjectionName = Literal["equal-earth", "plate-carree", "globe", "mollweide", "robinson", "north-polar", "south-polar"]
ColourMapName = Literal["roma", "vik", "broc", "cork", "bam", "berlin", "batlow", "grey", "none"]
PanelName = Literal["spectrum", "triangle", "zonal", "truncation", "profile", "table"]


@dataclass(frozen=True)
class ModelRef:
    """A catalogue id or a path, with the user's word on how to read it."""

    source: str = "egm2008"
    epoch: str = ""
    body: str | None = None
    gm: float | None = None
    radius: float | None = None
    normalized: bool | None = None

    def load(self) -> GravityModel:
        return load_model(
            self.source, epoch=self.epoch, body=self.body, gm=self.gm, radius=self.radius, normalized=self.normalized
        )


@dataclass(frozen=True)
class TableRef:
    """A user's table, with any columns that they assigned."""

    source: str
    columns: tuple[Assignment, ...] = ()

    @property
    def key(self) -> Hashable:
        """Changes when the file does."""
        return stamp(Path(self.source)), self.columns


@dataclass(frozen=True)
class Camera:
    projection: ProjectionName = "equal-earth"
    longitude: float = 0.0  # the central meridian
    latitude: float = 15.0  # that faces the viewer, on the globe
    zoom: float = 1.0
    x: float = 0.0  # the pan, in radii of the projected plane
    y: float = 0.0
    region: Region | None = None


UNZOOMED = {"camera.zoom": 1.0, "camera.x": 0.0, "camera.y": 0.0}  # changes to any view


@dataclass(frozen=True)
class Style:
    colours: ColourMapName = "roma"
    limits: tuple[float, float] | None = None  # in the shown unit; None is automatic
    relief: bool = True
    contours: bool = True
    interval: float | None = None  # None is automatic
    outlines: bool = True
    graticule: bool = True


@dataclass(frozen=True)
class FieldView:
    model: ModelRef = ModelRef()
    minus: ModelRef | None = None
    quantity: str = "geoid"
    min_degree: int | None = None  # None is 2
    max_degree: int | None = None  # None is all of the model
    reference: str = ""  # "" is the body's usual one
    spheroid_with: ModelRef | None = None
    height_km: float = 0.0
    smooth_km: float = 0.0
    taper: bool = False
    layer_radius_km: float | None = None
    crust_km: float = 30.0
    harmonic: tuple[int, int] | None = None  # degree and order, negative for S; replaces the band

    def band_within(self, own_top: int, top: int) -> tuple[int, int]:
        """The band, cut to fit a model of degree ``own_top`` or, with a second model, to ``top``."""
        if self.harmonic and self.harmonic[0] <= top:
            return self.harmonic[0], self.harmonic[0]
        high = min(own_top if self.max_degree is None else self.max_degree, top)
        return min(2 if self.min_degree is None else self.min_degree, high), high


@dataclass(frozen=True)
class TruncationView:
    models: tuple[ModelRef, ...] | None = None  # None is the map's models and the body's bundled ones
    reference: ModelRef | None = None  # None is the body's most detailed model
    blocks: TableRef | None = None  # replaces the reference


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

    @property
    def is_slow(self) -> bool:
        """Whether other work should be let through while this view is computed."""
        return False


def value_at(view: object, path: str) -> Any:
    """The setting at a dotted path, such as ``field.quantity``."""
    return reduce(getattr, path.split("."), view)


def changed(view: T, changes: dict[str, Any]) -> T:
    """A copy with new values at dotted paths."""
    result: Any = view
    for path, value in changes.items():
        name, _, rest = path.partition(".")
        result = dataclasses.replace(result, **{name: changed(getattr(result, name), {rest: value}) if rest else value})
    return result
