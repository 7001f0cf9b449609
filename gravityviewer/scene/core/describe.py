"""Words and numbers for titles, captions and file headers."""

import math
from dataclasses import dataclass

from gravityviewer.field.bodies import BODIES
from gravityviewer.field.functional import Functional
from gravityviewer.field.model import GravityModel
from gravityviewer.scene.core.view import ModelRef


@dataclass(frozen=True)
class ModelInfo:
    """A loaded model without its coefficients."""

    ref: ModelRef
    name: str
    body: str
    gm: float
    radius: float
    max_degree: int
    tide_system: str
    citation: str
    notes: tuple[str, ...]
    assumed: tuple[str, ...]
    epoch: str  # empty for a static model


def model_info(ref: ModelRef) -> ModelInfo:
    model = ref.load()
    return ModelInfo(
        *(ref, model.name, model.body, model.gm, model.radius, model.max_degree, model.tide_system),
        *(model.citation, model.described(), model.assumed, _epoch(model)),
    )


def _epoch(model: GravityModel) -> str:
    return f"{model.epoch:%Y-%m-%d %H:%M}".removesuffix(" 00:00") if model.epoch and model.time_terms else ""


def dated_name(model: GravityModel) -> str:
    return f"{model.name} ({_epoch(model)})" if model.time_terms else model.name


def body_name(body: str) -> str:
    return body.title() if body in BODIES or body.islower() else body


def number(value: float, digits: int = 4) -> str:
    """To significant digits, with a true minus sign, and in exponent form only when very large or small."""
    if not math.isfinite(value):
        return "–"
    if value and not 1e-4 <= abs(value) < 1e7:
        mantissa, exponent = f"{value:.{min(digits, 3) - 1}e}".split("e")
        text = f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"
    else:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
        text = f"{value + 0.0:.{decimals}f}"
    return text.replace("-", "−")


def round_number(value: float) -> str:
    """A tick or contour level, without trailing zeros."""
    text = number(value, 7)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def latitude_text(latitude: float, decimals: int | None = None) -> str:
    return _angle(latitude, "SN", decimals)


def longitude_text(longitude: float, decimals: int | None = None) -> str:
    return _angle((longitude + 180) % 360 - 180, "WE", decimals)


def _angle(value: float, sides: str, decimals: int | None) -> str:
    if decimals is not None:
        return f"{abs(value):.{decimals}f}°{sides[int(value >= 0)]}"
    size = round(abs(value), 6)
    return f"{size:g}°{'' if size in (0, 180) else sides[int(value > 0)]}"


def place_text(latitude: float, longitude: float, decimals: int = 2) -> str:
    return f"{latitude_text(latitude, decimals)} {longitude_text(longitude, decimals)}"


def resolution_km(radius: float, degree: int) -> float:
    """Half the shortest wavelength."""
    return math.pi * radius / max(degree, 1) / 1e3


def names_of(functional: Functional) -> str:
    return " − ".join(dated_name(model) for model in (functional.model, functional.potential.minus) if model)


def _band(functional: Functional) -> str:
    low, high, order = functional.min_degree, functional.max_degree, functional.potential.order
    if order is not None and low == high:
        kind = "zonal" if order == 0 else "sectoral" if abs(order) == high else "tesseral"
        return f"{'S' if order < 0 else 'C'}({high},{abs(order)}) alone, {kind}"
    return f"degree {high}" if low == high else f"degrees {low}–{high}"


def title_of(functional: Functional) -> str:
    label = functional.quantity.label
    parts = [names_of(functional), label[0].lower() + label[1:], _band(functional)]
    if functional.height:
        parts.append(f"{functional.height / 1e3:g} km up")
    if functional.smoothing:
        parts.append(f"smoothed {functional.smoothing / 1e3:g} km")
    return " · ".join(parts)


def settings_of(functional: Functional) -> dict[str, str]:
    """All that is needed to make the same numbers again."""
    model, potential, quantity = functional.model, functional.potential, functional.quantity
    settings = {
        "model": dated_name(model),
        "minus": dated_name(potential.minus) if potential.minus else "",
        "body": model.body,
        "quantity": quantity.name,
        "formula": quantity.formula,
        "unit": quantity.unit,
        "degrees": f"{functional.min_degree}:{functional.max_degree}",
        "harmonic": "" if potential.order is None else _band(functional),
        "reference": potential.reference.label,
        "latitude": "geodetic" if functional.surface.flattening else "geocentric",
        "height_km": f"{functional.height / 1e3:.10g}",
        "smooth_km": f"{functional.smoothing / 1e3:.10g}" if functional.smoothing else "",
        "taper": "cosine over the top quarter of the band" if functional.taper else "",
        "layer_radius_km": f"{functional.surface.semimajor_axis / 1e3:.10g}" if quantity.layer else "",
        "crust_km": f"{functional.crust_thickness / 1e3:.10g}" if quantity.over_thickness else "",
        "gm": repr(model.gm),
        "radius": repr(model.radius),
        "tide_system": model.tide_system,
        "citation": model.citation,
        "notes": " ".join((*model.described(), *notes_of(functional))),
    }
    return {key: value for key, value in settings.items() if value}


def notes_of(functional: Functional) -> tuple[str, ...]:
    """What was done that the user did not ask for."""
    potential = functional.potential
    notes = [potential.reference.note]
    if potential.minus and potential.model.body == "earth":
        if potential.tide_shift is None:
            notes.append("A tide system is unknown, so C20 is compared as it stands.")
        elif potential.tide_shift:
            system = potential.model.tide_system.replace("_", "-")
            notes.append(f"{potential.minus.name} was converted to {system}.")
    return tuple(filter(None, notes))
