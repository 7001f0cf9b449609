"""The whole method: tracks in, a degree spectrum with its uncertainty and its range out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.progress import checkpoint
from gravityviewer.field.functional import Functional
from gravityviewer.tracks import corrections, inversion
from gravityviewer.tracks.arcs import Arc, in_order, make_arcs
from gravityviewer.tracks.corrections import Limit
from gravityviewer.tracks.data import KINDS, KindName, Track
from gravityviewer.tracks.measure import mean_square_coefficients, measure
from gravityviewer.tracks.periodogram import Ends, TrackSpectrum, track_spectrum
from gravityviewer.tracks.sensitivity import Sensitivity

_RESAMPLINGS = 200
BAND = (0.05, 0.95)


@dataclass(frozen=True)
class Method:
    inversion: Literal["groups", "single", "law"] = "groups"
    group_degrees: int | None = None  # None widens the groups as the data need
    ends: Ends = "auto"
    noise: float | None = None  # rms, in the data's shown unit; None reads it from a flat tail
    aliasing: Literal["auto", "on", "off"] = "auto"
    block_degrees: float = 0.0


@dataclass(frozen=True, eq=False)
class Recovery:
    """Track power is in SI units, and for range rate is that of its acceleration."""

    tracks: Sequence[Track]  # in order, as measured
    arc_count: int
    revolutions: float
    sensitivity: Sensitivity
    cycles: Array
    measured: Array
    corrected: Array
    noise_floor: Array
    noise: float  # rms in SI units
    aliasing_exponent: float | None
    degree: Array  # only the degrees that the data support
    rms: Array  # NaN where an estimate is negative
    lower: Array
    upper: Array
    limit: str  # what ends the range
    notes: tuple[str, ...]


def recover_spectrum(
    tracks: Sequence[Track],
    kind: KindName,
    *,
    gm: float,
    radius: float,
    method: Method | None = None,
    reference: Functional | None = None,
    sea: tuple[Array, Array] | None = None,
) -> Recovery:
    """``reference`` is subtracted first and restored after. ``sea`` is cycles and power to subtract."""
    method, tally = method or Method(), Counter[str]()
    _check(method, kind, sea)
    ordered = []
    for index, track in enumerate(tracks):
        checkpoint(index / len(tracks), "Ordering the tracks")
        ordered.append(in_order(track, tally))
    residual = ordered
    if reference:
        known = measure(reference, kind, ordered)
        residual = [replace(track, value=track.value - part) for track, part in zip(ordered, known, strict=True)]
    arcs, notes = make_arcs(residual, tally, range_rate=kind == "range-rate", gm=gm, radius=radius)
    spectrum = track_spectrum(arcs, method.ends)
    sensitivity = Sensitivity(kind, gm, radius, _altitudes(arcs, kind, radius), method.block_degrees)
    lag, removed = KINDS[kind].lag, reference.max_degree if reference else 0
    low = max(spectrum.trusted, 2 + lag)
    start = max(low, removed + 1 + lag)  # the first wave number that the reference leaves alone
    if len(spectrum.cycles) < 8 or spectrum.cycles[-1] < start + 5:
        raise GravityViewerError(
            f"The arcs resolve too few wave numbers above {start}. Use longer arcs, more points, or a reference "
            "model of lower degree; degree 5540 is the limit."
        )

    cycles, uneven = spectrum.cycles, np.mean([arc.uneven for arc in arcs]) > 0.5
    noise, floor = _floor(spectrum, method, kind, sea, bool(uneven))
    signal = np.vstack([spectrum.power, spectrum.resampled(_RESAMPLINGS, max(arc.fraction for arc in arcs))]) - floor
    shape = np.maximum(sensitivity.expected_of_law(cycles, lambda degree: degree**-4.0, 2), 1e-280)
    aloft = bool(sensitivity.altitudes.min() > 0)
    limit, exponent = corrections.upper_limit(spectrum, signal[0], floor, shape, start, aloft=aloft), None
    folded = limit.reason == corrections.SPACING and not noise and corrections.looks_aliased(spectrum)
    if method.aliasing == "auto" and folded and method.noise is None:
        limit = Limit(int(0.5 * cycles[-1]), "noise or aliasing")
        notes.append(
            "The track spectrum levels off without becoming flat, which can be noise or aliasing, so its upper half "
            "is not used. Give the rms noise, or 0, to use more of it."
        )
    if method.aliasing == "on" or (method.aliasing == "auto" and folded):
        exponent = corrections.aliasing_exponent(spectrum, signal[0])
        signal /= corrections.aliasing_factor(cycles, spectrum.nyquist, exponent)
    limit = min(
        limit,
        Limit(int(cycles[-1] * (0.5 if uneven else 0.85 if exponent else 0.97)), corrections.SPACING),
        Limit(int(250 / method.block_degrees) if method.block_degrees else 10**6, "the size of the blocks"),
    )
    if limit.cycles < start + 3:
        raise GravityViewerError(
            f"The data support no degree: {limit.reason} is reached at {limit.cycles + 1} cycles already. "
            "Check the kind of data and the altitude, or use longer or cleaner arcs."
        )
    used = slice(low - spectrum.first, None)
    degree, variances = _invert(sensitivity, method, cycles[used], signal[:, used], shape[used], limit, removed)
    if reference:
        degree, variances = _restored(degree, variances, mean_square_coefficients(reference))
    if len(arcs) < 4:
        notes.append("With under four arcs, the band comes from the scatter expected of a random field.")
    rms = np.sqrt(np.where(variances[0] > 0, variances[0], np.nan))
    lower, upper = np.sqrt(np.quantile(variances[1:], BAND, axis=0).clip(0))
    if method.noise is None and noise**2 * spectrum.unit_noise.max() < 1e-14 * spectrum.power.max():
        noise = 0.0  # that floor is only our own rounding
    return Recovery(
        tracks=ordered,
        arc_count=len(arcs),
        revolutions=sum(arc.fraction for arc in arcs),
        sensitivity=sensitivity,
        cycles=cycles,
        measured=spectrum.power,
        corrected=signal[0],
        noise_floor=noise**2 * spectrum.unit_noise,
        noise=noise,
        aliasing_exponent=exponent,
        degree=degree,
        rms=rms,
        lower=lower,
        upper=upper,
        limit=limit.reason,
        notes=tuple(notes),
    )


def _check(method: Method, kind: KindName, sea: object) -> None:
    if sea is not None and kind != "geoid":
        raise GravityViewerError("A sea-topography spectrum applies to geoid heights only. Leave it out.")
    if not (0 <= (method.noise or 0) < 1e12 and (method.block_degrees == 0 or 0.01 <= method.block_degrees <= 30)):
        raise GravityViewerError("The noise must not be negative, and blocks must be 0 or from 0.01° to 30°.")
    if method.group_degrees is not None and method.group_degrees < 1:
        raise GravityViewerError("A group must hold at least one degree.")


def _altitudes(arcs: Sequence[Arc], kind: KindName, radius: float) -> Array:
    every = np.concatenate([arc.altitude for arc in arcs]) * (kind != "geoid")
    if every.min() < -0.01 * radius or np.median(every) > 10 * radius:
        raise GravityViewerError(
            f"Altitudes run from {every.min() / 1e3:g} to {every.max() / 1e3:g} km, which is not above the "
            "surface and near it. If they are in metres, name the column altitude_m."
        )
    return np.unique(np.quantile(every[:: 1 + len(every) // 100_000], (np.arange(32) + 0.5) / 32))


def _floor(
    spectrum: TrackSpectrum, method: Method, kind: KindName, sea: tuple[Array, Array] | None, uneven: bool
) -> tuple[float, Array]:
    """The noise's rms, and all the power that is not the field's."""
    if method.noise is None:
        noise = float(np.sqrt(corrections.noise_variance(spectrum, uneven=uneven)))
    else:
        noise = method.noise / KINDS[kind].display_scale
    floor = noise**2 * spectrum.unit_noise
    if sea is not None:
        where, power = np.log(np.maximum(sea, 1e-300))
        floor = floor + np.exp(np.interp(np.log(spectrum.cycles), where, power, left=-np.inf, right=-np.inf))
    return noise, floor


def _invert(
    sensitivity: Sensitivity, method: Method, cycles: Array, signal: Array, shape: Array, limit: Limit, removed: int
) -> tuple[Array, Array]:
    kept = solved = limit.cycles - int(cycles[0]) + 1
    if limit.reason in (corrections.NOISE, corrections.SILENCE):
        # Past such a limit the data are noisy but unbiased, and tell better than a law what lies above.
        reach = min(2 * limit.cycles, 0.97 * cycles[-1])
        solved = max(kept, int(np.count_nonzero((cycles <= reach) & (shape > 1e-4 * shape[kept - 1]))))
    degree = cycles[:solved] - KINDS[sensitivity.kind].lag
    beyond = inversion.extension(sensitivity, cycles, signal / shape, solved, int(degree[-1]) + 1)
    variances = inversion.by_single_degrees(sensitivity, cycles[:solved], degree, signal[:, :solved] - beyond)
    if solved > kept:
        beyond = beyond[:, :kept] + np.einsum(
            "bl,nl->bn", variances[:, kept:], sensitivity.matrix(cycles[:kept], degree[kept:]), optimize=True
        )
    cycles, degree, shape, signal, variances = (x[..., :kept] for x in (cycles, degree, shape, signal, variances))
    if method.inversion == "single":
        return degree, variances
    # The spectrum steps where the reference ends, so no group or law may straddle that degree.
    below, above = degree <= removed, degree > removed
    if below.any():
        variances[:, below] = inversion.by_groups(degree[below], variances[:, below], method.group_degrees)
    if method.inversion == "law":
        parts = cycles[above], degree[above], signal[:, above], beyond[:, above], shape[above]
        variances[:, above] = inversion.by_smooth_law(sensitivity, *parts)
    else:
        variances[:, above] = inversion.by_groups(degree[above], variances[:, above], method.group_degrees)
    return degree, variances


def _restored(degree: Array, variances: Array, reference: Array) -> tuple[Array, Array]:
    """The reference's own spectrum, plus whatever the data add to it."""
    first = 2 if degree[0] <= len(reference) else int(degree[0])
    variances = np.pad(variances, ((0, 0), (int(degree[0]) - first, 0)))
    inside = max(len(reference) - first, 0)
    variances[:, :inside] = variances[:, :inside].clip(0) + reference[first:]
    return np.arange(first, degree[-1] + 1), variances
