"""Decides a model's body, constants and normalisation, and records what had to be assumed."""

import itertools
import math

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.field.bodies import BODIES, UNKNOWN, Body, identify_body, mean_density
from gravityviewer.field.model import GravityModel
from gravityviewer.field.variation import TimeTerms
from gravityviewer.formats.models.coefficients import Coefficients
from gravityviewer.formats.models.header import Header, Overrides, UnsettledError
from gravityviewer.formats.source import Source

_DENSITIES = (300, 12_000)  # kg/m³, from comets to iron
_ROOT_5 = math.sqrt(5)


def settle(source: Source, header: Header, found: Coefficients, overrides: Overrides) -> GravityModel:
    if terms := found.time_terms:
        found.c, found.s = terms.apply(found.c, found.s, terms.default_epoch)
    _require_gravity(source, found)
    c20 = float(found.c[2, 0]) if len(found.c) > 2 and found.c[0, 0] else 0.0
    gm, radius = _constants(source, header, overrides, c20)
    body = _body(source, header, overrides, gm, radius)
    if not _is_normalized(header, overrides, found, c20, BODIES.get(body)):
        _normalize(found)
        header.notes.append("The file's coefficients are unnormalised, and were converted.")
        _require_gravity(source, found)
    if found.c[0, 0] == 0:
        header.notes.append("C00 is 0: this is a field of differences, so no reference field is subtracted.")
    return GravityModel(
        name=header.name,
        body=body,
        gm=gm,
        radius=radius,
        c=found.c,
        s=found.s,
        sigma_c=found.sigma_c,
        sigma_s=found.sigma_s,
        tide_system=header.tide_system,
        citation=header.citation,
        notes=tuple(header.notes),
        assumed=tuple(header.assumed),
        epoch=terms.default_epoch if terms else None,
        time_terms=found.time_terms,
    )


def _require_gravity(source: Source, found: Coefficients) -> None:
    """No mass inside the reference sphere can make a normalised coefficient as large as 1."""
    for name, array in (("C", found.c), ("S", found.s)):
        if len(array) > 1 and not max(array[1:].max(), -array[1:].min()) < 1:
            n, m = np.argwhere(~(np.abs(array[1:]) < 1))[0] + (1, 0)
            raise source.error(
                f"{name}({n},{m}) = {array[n, m]:.4g} is too large for a gravity field, so this is not a "
                "gravity model. It may be a magnetic or shape model, which has no GM, or its coefficients "
                "may be scaled. Open a gravity model."
            )
    if not (abs(found.c[0, 0]) < 1e-3 or abs(found.c[0, 0] - 1) < 0.1):
        raise source.error(
            f"C(0,0) = {found.c[0, 0]:.6g}, where a gravity model has 1. This is not a gravity model, and may "
            "be a shape model. Open a gravity model."
        )


def _near(value: float, expected: float | None) -> bool:
    return bool(expected and abs(value / expected - 1) < 0.15)


def _body_by_c20(c20: float) -> Body | None:
    """Earth and the Moon first: they are the bodies whose models circulate without a header."""
    for body, factor in itertools.product(BODIES.values(), (1, _ROOT_5)):
        if body.c20 and abs(c20 / factor / body.c20 - 1) < 0.03:
            return body
    return None


def _constants(source: Source, header: Header, overrides: Overrides, c20: float) -> tuple[float, float]:
    for label, value in (("GM", overrides.gm), ("radius", overrides.radius)):
        if value is not None and not 1e-3 < value < 1e25:
            raise source.error(f"the {label} given, {value:g}, is not usable. Give a positive value in SI units.")
    if overrides.gm and overrides.radius:
        header.notes.append("GM and the radius were given by the user.")
        return overrides.gm, overrides.radius
    gm, radius = header.gm, header.radius
    named = BODIES.get((overrides.body or "").lower())
    stated = gm is not None or radius is not None
    if gm and radius and 0 < gm < 1e30 and 0 < radius < 1e30 and (pair := _read_pair(header, gm, radius)):
        gm, radius = pair
    elif body := named or (None if stated else _body_by_c20(c20)):
        gm, radius = overrides.gm or body.gm, overrides.radius or body.radius
        why = "" if named else f" Its C20 is that of {body.name.title()}."
        header.assume(
            "constants",
            f"The file gives no usable GM and radius.{why} Assumed: GM {gm:.10g} m³/s², radius {radius:.10g} m.",
        )
    else:
        gm, radius = overrides.gm or gm, overrides.radius or radius
        if not (gm and radius and (overrides.gm or overrides.radius) and _plausible(gm, radius)):
            raise _unsettled(source, header, c20)
    if overrides.gm or overrides.radius:
        header.notes.append(f"The {'GM' if overrides.gm else 'radius'} was given by the user.")
    return overrides.gm or gm, overrides.radius or radius


def _unsettled(source: Source, header: Header, c20: float) -> UnsettledError:
    cause = f"its GM ({header.gm}) and radius ({header.radius}) fit no body"
    if header.gm is None and header.radius is None:
        cause = "it gives no GM or radius, and may not be a gravity model"
    body = BODIES.get(header.body or "") or _body_by_c20(c20)
    return UnsettledError(source.path, cause, Overrides(body.name, body.gm, body.radius) if body else Overrides())


def _plausible(gm: float, radius: float) -> bool:
    return 1 < radius < 1e9 and _DENSITIES[0] < mean_density(gm=gm, radius=radius) < _DENSITIES[1]


def _read_pair(header: Header, gm: float, radius: float) -> tuple[float, float] | None:
    """Try the format's own reading first, then other units, then the two numbers swapped."""
    units = [(1, 1), (1e9, 1e3), (1e-9, 1e-3), (1e9, 1), (1, 1e3), (1e-9, 1), (1, 1e-3)]
    readings = [(gm * a, radius * b) for a, b in units]
    # A reader that applied its format's km has scaled the swapped pair wrongly: undo that too.
    readings += [(radius * a, gm * b) for a, b in [*units, (1e-3, 1e-9), (1e6, 1e-6), (1e-3, 1e-6), (1e6, 1e-9)]]
    pair = next((pair for pair in readings if identify_body(gm=pair[0], radius=pair[1])), None)
    known = pair is not None
    # Kilometres and metres give the same density, so prefer a radius that a solid body can have.
    plausible = [pair for pair in readings if _plausible(*pair)]
    pair = pair or min(plausible, key=lambda pair: not 50 < pair[1] < 1e7 and header.in_kilometres, default=None)
    if pair is None:
        return None
    # Scaling by powers of ten leaves rounding in the last place, which printing would show.
    exact = pair if pair == readings[0] else (float(f"{pair[0]:.15g}"), float(f"{pair[1]:.15g}"))
    read_as = f"GM {exact[0]:.10g} m³/s², radius {exact[1]:.10g} m"
    if not known and (pair != readings[0] or not header.fixed_layout or header.in_kilometres):
        header.assume("constants", f"The units of the header are not certain. Assumed: {read_as}.")
    elif pair != readings[0] and header.fixed_layout:
        header.notes.append(f"The header departs from its format's units or order, and was read as {read_as}.")
    return exact


def _body(source: Source, header: Header, overrides: Overrides, gm: float, radius: float) -> str:
    match = identify_body(gm=gm, radius=radius)
    if overrides.body:
        given = overrides.body.strip().lower()
        if given in BODIES and not _near(gm, BODIES[given].gm):
            raise source.error(
                f"its GM, {gm:.6g} m³/s², is not that of {given.title()}. Leave out the body, or correct GM."
            )
        return given
    if match:
        if header.body and header.body != match.name:
            header.notes.append(f"The file names {header.body!r}, but GM and radius are {match.name.title()}'s.")
        return match.name
    if header.body and (header.body not in BODIES or _near(gm, BODIES[header.body].gm)):
        return header.body
    for body in BODIES.values():
        if abs(gm / body.gm - 1) < 1e-3:
            header.assume("body", f"The body is assumed from GM alone; the radius is unusual for {body.name.title()}.")
            return body.name
    header.assume("body", "GM and radius match no known body, so the map has no outlines.")
    return UNKNOWN


def _is_normalized(header: Header, overrides: Overrides, found: Coefficients, c20: float, body: Body | None) -> bool:
    if overrides.normalized is not None:
        return overrides.normalized
    usual = body.c20 if body else None
    by_c20 = True if _near(c20, usual) else False if _near(c20 / _ROOT_5, usual) else None
    if by_c20 is None and c20 and usual:
        header.notes.append(f"C20 is {c20:.4g}, where {usual:.4g} is usual for this body.")
    if by_c20 is not None:
        if by_c20 != (True if header.normalized is None else header.normalized):
            said = "does not give its normalisation" if header.normalized is None else "says otherwise"
            kind = "normalised" if by_c20 else "unnormalised"
            header.assume("normalization", f"The file {said}, but C20 shows it to be {kind}; that is assumed.")
        return by_c20
    if header.normalized is not None:
        return header.normalized
    # Unnormalised sectoral terms shrink as a factorial: by degree 6 they are 4000 times too small.
    n = min(len(found.c) - 1, 12)
    sectoral, low = math.hypot(found.c[n, n], found.s[n, n]), float(np.abs(found.c[n, :2]).max())
    normalized = not (n >= 6 and 0 < sectoral < 2e-3 * low)
    kind = "normalised" if normalized else "unnormalised"
    header.assume("normalization", f"The file does not give its normalisation. Assumed: {kind}.")
    return normalized


def _normalize(found: Coefficients) -> None:
    """In logarithms, since the factorials overflow above degree 85."""
    from scipy.special import gammaln

    def scaled(values: Array, n: Array, m: Array) -> Array:
        log_factor = (gammaln(n + m + 1) - gammaln(n - m + 1) - np.log(np.where(m, 2, 1) * (2 * n + 1))) / 2
        with np.errstate(divide="ignore", over="ignore"):
            return np.sign(values) * np.exp(np.log(np.abs(values)) + log_factor)

    for array in (found.c, found.s, found.sigma_c, found.sigma_s):
        if array is not None:
            n, m = np.nonzero(array)
            array[n, m] = scaled(array[n, m], n, m)
    if found.time_terms:
        rows = found.time_terms.rows.copy()
        for name in ("c", "s"):
            rows[name] = scaled(rows[name], rows["n"], rows["m"])
        found.time_terms = TimeTerms(rows)
