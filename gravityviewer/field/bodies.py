"""The bodies that a model's GM and radius can identify."""

import math
from dataclasses import dataclass

from gravityviewer.base.errors import GravityViewerError

G = 6.6743e-11  # m³/(kg s²), CODATA 2018
UNKNOWN = "unknown"


@dataclass(frozen=True)
class Body:
    name: str
    gm: float  # m³/s²
    radius: float  # m; the reference radius usual in its gravity models
    rotation_hours: float  # sidereal; negative when retrograde
    c20: float | None = None  # normalised
    reference: str = "sphere"
    tesserals: tuple[float, ...] = ()  # normalised C22, S22, C31, S31, C33 and S33

    @property
    def angular_velocity(self) -> float:
        return 2 * math.pi / (3600 * self.rotation_hours)


BODIES = {
    body.name: body
    for body in (
        Body(
            "earth",
            3.986004415e14,
            6378136.3,
            23.9344724,
            -4.8417e-4,
            "wgs84",
            (2.439e-6, -1.4e-6, 2.03e-6, 2.485e-7, 7.21e-7, 1.414e-6),
        ),
        Body(
            "moon",
            4.9028001e12,
            1738000.0,
            655.71986,
            -9.09e-5,
            tesserals=(3.467e-5, 0.0, 2.637e-5, 5.455e-6, 1.228e-5, -1.774e-6),
        ),
        Body(
            "mars",
            4.2828373e13,
            3396000.0,
            24.622962,
            -8.75e-4,
            "mars",
            (-8.464e-5, 4.893e-5, 3.8e-6, 2.518e-5, 3.505e-5, 2.557e-5),
        ),
        Body(
            "venus",
            3.24858592e14,
            6051000.0,
            -5832.44,
            -1.97e-6,
            tesserals=(8.578e-7, -9.55e-8, 2.348e-6, 5.416e-7, -1.88e-7, 2.135e-7),
        ),
        Body(
            "mercury",
            2.2031869e13,
            2440000.0,
            1407.51,
            -2.25e-5,
            tesserals=(1.246e-5, -2e-8, -3.6e-6, -2.64e-6, 6.4e-7, 1.65e-6),
        ),
        Body(
            "vesta",
            1.7288245e10,
            265000.0,
            5.342128,
            -3.178e-2,
            tesserals=(4.185e-3, 1.245e-3, -2.613e-3, -4.34e-4, -1.55e-4, 2.385e-3),
        ),
        Body("ceres", 6.26284e10, 470000.0, 9.07417, -1.185e-2),
        Body("eros", 4.4627e5, 16000.0, 5.27, -5.25e-2),
        Body("jupiter", 1.26686534e17, 71492000.0, 9.925, -6.572e-3),
        Body("saturn", 3.7931206e16, 60330000.0, 10.656, -7.285e-3),
        Body("titan", 8.97814e12, 2575000.0, 382.69),
    )
}


def get_body(name: str) -> Body:
    if name.lower() not in BODIES:
        raise GravityViewerError(f"The body {name!r} is not known. Choose one of: {', '.join(BODIES)}.")
    return BODIES[name.lower()]


def identify_body(*, gm: float, radius: float) -> Body | None:
    for body in BODIES.values():
        if abs(gm / body.gm - 1) < 0.01 and abs(radius / body.radius - 1) < 0.03:
            return body
    return None


def mean_density(*, gm: float, radius: float) -> float:
    """In kg/m³, for a sphere of this radius."""
    return gm / G / (4 / 3 * math.pi) / radius / radius / radius
