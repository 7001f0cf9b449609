"""What is assumed about a body's crust."""

from dataclasses import dataclass, replace
from typing import Literal

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.bodies import mean_density

MohoFilter = Literal["amplitude", "curvature"]


@dataclass(frozen=True)
class Crust:
    density: float  # kg/m³
    mantle_density: float
    thickness: float  # m: the mean or, on Earth, that under land at sea level
    half_degree: int  # at which the Moho's filter halves its relief
    degree: int  # the usual top of a map of it
    filter: MohoFilter = "amplitude"  # what the filter keeps small

    @property
    def contrast(self) -> float:
        return self.mantle_density - self.density

    def but(self, **changes: object) -> "Crust":
        """With those of the changes that are not None."""
        return replace(self, **{name: value for name, value in changes.items() if value is not None})  # type: ignore[arg-type]

    def check(self, radius: float, *, has_moho: bool) -> None:
        if not 100 <= self.density <= 10_000:
            raise GravityViewerError(f"The crust's density is {self.density:g} kg/m³. Give one from 100 to 10,000.")
        if has_moho and not self.density + 10 <= self.mantle_density <= 20_000:
            raise GravityViewerError(
                f"The mantle, at {self.mantle_density:g} kg/m³, must be denser than the crust, at {self.density:g}, "
                "or the crust cannot float. Raise the one, or lower the other."
            )
        if has_moho and not (0 < self.thickness < radius / 2 and self.half_degree >= 1):
            raise GravityViewerError(
                f"The crust must be from 0 to {radius / 2e3:.0f} km thick, and its filter's degree 1 or more. "
                "Correct them."
            )


# Earth's is the Airy-Heiskanen convention, and the Moon's is from Wieczorek and others (2013). The rest are customary.
USUAL = {
    "earth": Crust(2670, 3270, 30e3, 1, 360),
    "moon": Crust(2550, 3220, 34e3, 80, 360),
    "mars": Crust(2900, 3400, 57e3, 50, 90),
    "venus": Crust(2900, 3300, 20e3, 70, 90),
    "mercury": Crust(2800, 3200, 35e3, 40, 60),
}


def usual_crust(body: str, gm: float, radius: float) -> Crust:
    """For a body with no customary values, these are only a start."""
    if body in USUAL:
        return USUAL[body]
    density = max(round(min(0.8 * mean_density(gm=gm, radius=radius), 2800), -1), 100)
    return Crust(density, density + 500, float(f"{radius / 20:.1g}"), 12, 60)
