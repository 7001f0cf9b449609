"""Gathers the tracks that a view asks for, and recovers their spectrum."""

from collections.abc import Hashable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import GravityViewerError
from gravityviewer.field.bodies import Body
from gravityviewer.field.functional import Functional, make_functional
from gravityviewer.field.spectra import EARTH_RULES
from gravityviewer.formats.tables.tracks import read_anomaly_grid, read_sea_spectrum, read_tracks
from gravityviewer.scene.core.content import DataTable
from gravityviewer.scene.core.describe import number
from gravityviewer.scene.tracks.view import TracksInput
from gravityviewer.tracks.analysis import Recovery, recover_spectrum
from gravityviewer.tracks.data import KINDS, Track
from gravityviewer.tracks.measure import mean_square_coefficients
from gravityviewer.tracks.meridians import block_mean_grid, meridian_tracks
from gravityviewer.tracks.planet import point_mass_planet
from gravityviewer.tracks.simulation import GEOMETRIES, simulate, with_noise

_tracks = Cache(megabytes=64, entries=4)


@dataclass(frozen=True, eq=False)
class Study:
    recovery: Recovery
    model_rms: Array | None  # by degree from 0: the truth of a simulation, or a model to compare with
    expected: Array | None  # the track spectrum of that model, less any reference
    simulated: bool
    notes: tuple[str, ...]
    settings: dict[str, str]

    def degree_table(self) -> DataTable:
        found = self.recovery
        columns = {
            "degree": found.degree,
            "rms_coefficient": found.rms,
            "lower_5": found.lower,
            "upper_95": found.upper,
        }
        if self.model_rms is not None:
            padded = np.append(self.model_rms, np.nan)
            columns["true" if self.simulated else "model"] = padded[np.minimum(found.degree, len(self.model_rms))]
        if self.settings["body"] == "earth":
            columns |= {
                name: rule(found.degree)
                for name, rule in zip(("kaula", "wagner_colombo"), EARTH_RULES.values(), strict=True)
            }
        return DataTable(columns, self.settings)

    def power_table(self) -> DataTable:
        found = self.recovery
        scale, unit = (1.0, "m2") if found.sensitivity.kind == "geoid" else (1e10, "mgal2")
        powers = {
            "measured": found.measured,
            "corrected": found.corrected,
            "noise": found.noise_floor,
            "expected": self.expected,
        }
        columns = {f"{name}_{unit}": power * scale for name, power in powers.items() if power is not None}
        return DataTable({"cycles": found.cycles, **columns}, self.settings)


def model_field(wanted: TracksInput) -> Functional:
    if wanted.source == "planet":
        if wanted.simulation.seed < 0:
            raise GravityViewerError("The seed must not be negative.")
        return make_functional(point_mass_planet(wanted.simulation.seed), reference="sphere")
    model = wanted.model.load()
    top = model.max_degree if wanted.source in ("files", "grid") else min(wanted.max_degree, model.max_degree)
    return make_functional(model, degrees=(None, top))


def input_key(wanted: TracksInput) -> Hashable:
    """Changes with the settings, and with any file that they name."""
    tables = [table.key for table in (*wanted.files, wanted.sea) if table]
    models = [
        ref.load().serial for ref in (None if wanted.source == "planet" else wanted.model, wanted.reference) if ref
    ]
    return wanted, *tables, *models


def _gather(wanted: TracksInput, field: Functional | None) -> tuple[list[Track], list[str], str]:
    """The tracks, notes on them, and where they came from."""
    if wanted.source in ("meridians", "grid") and wanted.kind != "anomaly":
        raise GravityViewerError("Meridians are taken from a grid of anomalies. Choose the data kind 'anomaly'.")
    if field and wanted.source in ("model", "planet"):
        where = f"{GEOMETRIES[wanted.simulation.geometry][0].lower()}, over {field.model.name}"
        return simulate(field, wanted.kind, wanted.simulation), [], f"simulated: {where}"
    if field and wanted.source == "meridians":
        tracks = meridian_tracks(block_mean_grid(field, wanted.method.block_degrees))
        noise, rng = (
            wanted.simulation.noise / KINDS["anomaly"].display_scale,
            np.random.default_rng(abs(wanted.simulation.seed)),
        )
        return (
            with_noise(tracks, [track.value for track in tracks], noise, rng),
            [],
            f"simulated: meridians of {field.model.name}",
        )
    if not wanted.files:
        raise GravityViewerError("No file of tracks is chosen. Open one.")
    tracks, notes = [], []
    for table in wanted.files:
        if wanted.source == "grid":
            grid, more = read_anomaly_grid(Path(table.source), table.columns)
            tracks += meridian_tracks(grid)
        else:
            altitude = None if wanted.altitude_km is None else wanted.altitude_km * 1e3
            read, more = read_tracks(Path(table.source), wanted.kind, table.columns, altitude)
            tracks += read
        notes += more
    return tracks, notes, ", ".join(Path(table.source).name for table in wanted.files)


def run_study(wanted: TracksInput, field: Functional | None, body: Body) -> Study:
    """``field`` is what is simulated or, for files, what they are compared with."""
    simulated = wanted.source not in ("files", "grid")
    blocks = wanted.method.block_degrees if wanted.source == "meridians" else 0
    key = (wanted.source, wanted.kind, wanted.simulation, wanted.altitude_km, blocks, field and field.key)
    tracks, notes, origin = _tracks.get((key, *(table.key for table in wanted.files)), lambda: _gather(wanted, field))
    reference = None
    if wanted.reference:
        model = wanted.reference.load()
        if model.body != body.name or wanted.source == "planet":
            raise GravityViewerError(f"{model.name} is not a model of this body, so it cannot be the reference.")
        reference = make_functional(model, degrees=(None, min(wanted.reference_degree, model.max_degree)))
        reference = reference.on_sphere() if simulated else reference
    sea, sea_notes = read_sea_spectrum(Path(wanted.sea.source), wanted.sea.columns) if wanted.sea else (None, [])
    try:
        found = recover_spectrum(
            tracks, wanted.kind, gm=body.gm, radius=body.radius, method=wanted.method, reference=reference, sea=sea
        )
    except GravityViewerError as error:
        raise (error if simulated else GravityViewerError(f"{origin}: {error}")) from None
    model_rms = expected = None
    if field:
        variances = mean_square_coefficients(field)
        model_rms, left = np.sqrt(variances), variances.copy()
        if reference:
            apart = replace(field, potential=replace(field.potential, minus=reference.model))
            left[: reference.max_degree + 1] = mean_square_coefficients(apart)[: reference.max_degree + 1]
        expected = found.sensitivity.expected(found.cycles, left)
    return Study(
        found,
        model_rms,
        expected,
        simulated,
        (*notes, *sea_notes, *found.notes),
        _settings(wanted, found, body, origin, reference),
    )


def _settings(
    wanted: TracksInput, found: Recovery, body: Body, origin: str, reference: Functional | None
) -> dict[str, str]:
    kind = KINDS[wanted.kind]
    settings = {
        "source": origin,
        "data": wanted.kind,
        "body": body.name,
        "gm": repr(body.gm),
        "radius": repr(body.radius),
    }
    if wanted.source in ("model", "planet"):
        settings["simulation"] = " ".join(f"{key}={value}" for key, value in asdict(wanted.simulation).items())
    settings["method"] = " ".join(f"{key}={'auto' if x is None else x}" for key, x in asdict(wanted.method).items())
    if reference:
        settings["reference"] = f"{reference.model.name} to degree {reference.max_degree}, subtracted and restored"
    if wanted.sea:
        settings["sea_topography"] = Path(wanted.sea.source).name
    return settings | {
        "arcs": f"{found.arc_count}, {number(found.revolutions, 3)} revolutions",
        "noise_rms": f"{found.noise * kind.display_scale:.3g} {kind.unit}",
        "supported_degrees": f"{found.degree[0]} to {found.degree[-1]}",
        "limited_by": found.limit,
    }
