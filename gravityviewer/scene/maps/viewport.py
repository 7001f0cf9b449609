"""A camera fitted to a rectangle of pixels, and the moves that the mouse makes with it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.grids import WORLD, Region
from gravityviewer.field.sphere import Place, wrap_longitude
from gravityviewer.scene.core.view import MAX_ZOOM, Camera
from gravityviewer.scene.maps.projections import Azimuthal, Cylindrical, projection_named


def region_between(start: Place, end: Place, meridian: float) -> Region:
    """The box with these corners, on a map centred on a meridian, in round numbers."""
    west, east = sorted(meridian + float(wrap_longitude(place[1] - meridian)) for place in (start, end))
    south, north = sorted((start[0], end[0]))
    digits = 0 if min(east - west, north - south) > 8 else 1 if min(east - west, north - south) > 1 else 2
    shift = float(wrap_longitude(west)) - west
    return Region(*(round(limit, digits) for limit in (west + shift, east + shift, south, north)))


def region_outline(region: Region) -> tuple[Array, Array]:
    """Latitudes and longitudes around a region's edge."""
    along, up = np.linspace(region.west, region.east, 181), np.linspace(region.south, region.north, 181)
    flat = np.ones(181)
    return (
        np.concatenate([region.south * flat, up, region.north * flat, up[::-1]]),
        np.concatenate([along, region.east * flat, along[::-1], region.west * flat]),
    )


@dataclass(frozen=True)
class Viewport:
    """Pixel (0, 0) is the top left corner of the first pixel, whose centre is (0.5, 0.5)."""

    camera: Camera
    width: int
    height: int

    @cached_property
    def projection(self) -> Cylindrical | Azimuthal:
        region = self.camera.region
        return projection_named(self.camera.projection, region.centre[0] if region else self.camera.latitude)

    @property
    def meridian(self) -> float:
        return self.camera.region.centre[1] if self.camera.region and not self._is_cap else self.camera.longitude

    @property
    def _is_cap(self) -> bool:
        """A region all round a pole, which has no east or west edge."""
        return bool(self.camera.region and self.camera.region.wraps and self.camera.projection.endswith("polar"))

    @property
    def turns(self) -> bool:
        """Whether dragging turns the body, and does not slide the map."""
        return self.camera.projection == "globe" and self.camera.region is None

    @cached_property
    def _outline(self) -> tuple[Array, Array]:
        if region := self.camera.region:
            latitude, longitude = region_outline(region)
            if self._is_cap:
                rim = region.south if self.camera.projection == "north-polar" else region.north
                latitude, longitude = np.full(361, rim), np.arange(361.0)
            x, y = self.projection.forward(latitude, longitude - self.meridian)
            if np.isfinite(x).all():
                return x, y
        return self.projection.outline()

    @cached_property
    def _extent(self) -> tuple[float, float, float, float]:
        """The centre and the size of the whole map in the plane."""
        x, y = self._outline
        size = (max(float(np.ptp(axis)), 1e-6) for axis in (x, y))
        return float(x.max() + x.min()) / 2, float(y.max() + y.min()) / 2, next(size), next(size)

    @property
    def aspect(self) -> float:
        return self._extent[2] / self._extent[3]

    @cached_property
    def scale(self) -> float:
        """Pixels per radius."""
        return self.camera.zoom * min(self.width / self._extent[2], self.height / self._extent[3])

    @property
    def degrees_per_pixel(self) -> float:
        return float(np.degrees(1 / self.scale))

    def _from_plane(self, x: Array, y: Array) -> tuple[Array, Array]:
        return (
            self.width / 2 + (x - self._extent[0] - self.camera.x) * self.scale,
            self.height / 2 - (y - self._extent[1] - self.camera.y) * self.scale,
        )

    def outline(self) -> tuple[Array, Array]:
        return self._from_plane(*self._outline)

    @cached_property
    def box(self) -> tuple[int, int, int, int]:
        """Left, top, right and bottom of the pixels that the map can touch. At least 3 by 3."""
        limits = []
        for axis, size in zip(self.outline(), (self.width, self.height), strict=True):
            low = int(np.clip(np.floor(axis.min() + 1e-6), 0, max(size - 3, 0)))
            limits.append((low, max(low + 3, int(min(np.ceil(axis.max() - 1e-6), size)))))
        (left, right), (top, bottom) = limits
        return left, top, right, bottom

    def relative(self, longitude: Array) -> Array:
        """From the central meridian. Both −180 and 180 stay on their own edge."""
        offset = longitude - self.meridian
        return np.where(np.abs(offset) <= 180 + 1e-9, offset, wrap_longitude(offset))

    def to_pixels(self, latitude: Array, longitude: Array) -> tuple[Array, Array]:
        """NaN where the place is hidden or outside the region."""
        offset = self.relative(longitude)
        x, y = self._from_plane(*self.projection.forward(latitude, offset))
        if self.camera.region:
            x = np.where(self._in_region(latitude, offset), x, np.nan)
        return x, y

    def shows(self, x: Array, y: Array) -> Array:
        return (x >= -1e-6) & (x <= self.width + 1e-6) & (y >= -1e-6) & (y <= self.height + 1e-6)

    def to_places(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Latitude, longitude from the central meridian, and whether the pixel is on the map."""
        plane_x = (x - self.width / 2) / self.scale + (self._extent[0] + self.camera.x)
        plane_y = (self.height / 2 - y) / self.scale + (self._extent[1] + self.camera.y)
        latitude, offset, inside = self.projection.inverse(plane_x, plane_y)
        return latitude, offset, inside & self._in_region(latitude, offset) if self.camera.region else inside

    def _in_region(self, latitude: Array, offset: Array) -> Array:
        west, east, south, north = self.camera.region or WORLD
        return (latitude >= south - 1e-9) & (latitude <= north + 1e-9) & (np.abs(offset) <= (east - west) / 2 + 1e-9)

    def place_at(self, x: float, y: float) -> tuple[float, float] | None:
        latitude, offset, inside = self.to_places(np.array([x], float), np.array([y], float))
        return (float(latitude[0]), float(wrap_longitude(offset[0] + self.meridian))) if inside[0] else None

    @property
    def shows_everything(self) -> bool:
        """The whole body, or on the globe all that can be seen of it at once."""
        camera = self.camera
        still = camera.zoom <= 1 and camera.x == camera.y == 0
        return still and camera.region is None and not camera.projection.endswith("polar")

    @cached_property
    def bounds(self) -> Region:
        """Encloses all that is in view."""
        left, top, right, bottom = self.box
        x, y = np.linspace(left, right, 129), np.linspace(top, bottom, 129)
        latitude, offset, inside = np.broadcast_arrays(*self.to_places(x[None, :], y[:, None]))
        # Beside the limb one pixel spans many degrees, so the visible part of the outline counts too.
        edge_x, edge_y = self._outline
        on_edge = self.shows(*self._from_plane(edge_x, edge_y))
        edge = self.projection.inverse(edge_x[on_edge], edge_y[on_edge])
        latitude, offset = np.append(latitude[inside], edge[0]), np.append(offset[inside], edge[1])
        limit = self.camera.region or WORLD
        if limit.wraps:
            limit = limit._replace(west=self.meridian - 180, east=self.meridian + 180)
        if latitude.size < 4:
            return limit
        south, north, west, east = latitude.min(), latitude.max(), offset.min(), offset.max()
        for pole in (-90.0, 90.0):
            if self.shows(*self.to_pixels(np.array([pole]), np.array([self.meridian])))[0]:
                south, north = min(south, pole), max(north, pole)
                west, east = (-180, 180) if isinstance(self.projection, Azimuthal) else (west, east)
        across, up = (east - west) * 0.04, (north - south) * 0.02
        found = Region(
            float(max(self.meridian + west - across, limit.west)),
            float(min(self.meridian + east + across, limit.east)),
            float(max(south - up, limit.south)),
            float(min(north + up, limit.north)),
        )
        return found if found.west < found.east and found.south < found.north else limit

    def dragged(self, right: float, down: float) -> Camera:
        """The camera after the map is dragged by so many pixels."""
        camera = self.camera
        if not self.turns:
            return self._kept_in_view(replace(camera, x=camera.x - right / self.scale, y=camera.y + down / self.scale))
        stretch = max(float(np.cos(np.radians(camera.latitude))), min(0.7, 1 / camera.zoom))
        return replace(
            camera,
            longitude=float(wrap_longitude(camera.longitude - right * self.degrees_per_pixel / stretch)),
            latitude=float(np.clip(camera.latitude + down * self.degrees_per_pixel, -90, 90)),
        )

    def zoomed(self, factor: float, x: float, y: float) -> Camera:
        """The camera after zooming about a pixel, which keeps its place."""
        zoom = float(np.clip(self.camera.zoom * factor, 1, MAX_ZOOM))
        closer = replace(self, camera=replace(self.camera, zoom=zoom if zoom > 1.001 else 1.0))
        if not self.turns:
            shift = 1 - closer.camera.zoom / self.camera.zoom
            return closer.dragged((x - self.width / 2) * shift, (y - self.height / 2) * shift)
        if place := self.place_at(x, y):
            for _ in range(3):
                now_x, now_y = closer.to_pixels(np.array([place[0]]), np.array([place[1]]))
                if np.isfinite(now_x[0]) and closer.place_at(x, y):
                    closer = replace(closer, camera=closer.dragged(x - now_x[0], y - now_y[0]))
        return closer.camera

    def _kept_in_view(self, camera: Camera) -> Camera:
        spare_x, spare_y = (size / 2 * (1 - 1 / camera.zoom) for size in self._extent[2:])
        x, y = float(np.clip(camera.x, -spare_x, spare_x)), float(np.clip(camera.y, -spare_y, spare_y))
        return replace(camera, x=x + 0.0, y=y + 0.0)


def reprojected(viewport: Viewport, changes: dict[str, object]) -> Camera:
    """A camera with another projection or meridian that, when zoomed in, still looks at the same place."""
    camera = replace(viewport.camera, x=0.0, y=0.0, **changes)  # type: ignore[arg-type]
    place = viewport.place_at(viewport.width / 2, viewport.height / 2)
    if camera.zoom <= 1 or place is None:
        return replace(camera, zoom=1.0)
    after = replace(viewport, camera=camera)
    if after.turns:
        return camera if "longitude" in changes else replace(camera, latitude=place[0], longitude=place[1])
    x, y = after.to_pixels(np.array([place[0]]), np.array([place[1]]))
    if not np.isfinite(x[0]):
        return replace(camera, zoom=1.0)
    return after.dragged(after.width / 2 - x[0], after.height / 2 - y[0])
