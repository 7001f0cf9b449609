"""Reading a million places, as decimal degrees and as degrees, minutes and seconds."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import agree, duration, report, timed
from gravityviewer.formats.tables.columns import LATITUDE, POINT_COLUMNS
from gravityviewer.formats.tables.reader import read_table


def sexagesimal(value: float, sides: str) -> str:
    minutes, seconds = divmod(abs(value) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:02.0f}′{seconds:07.4f}″{sides[value < 0]}"


def seconds_to_read(path: Path, rows: list[str], latitude: np.ndarray) -> float:
    path.write_text("\n".join(["lat,lon", *rows]), encoding="utf-8")
    seconds, table = timed(partial(read_table, path, *POINT_COLUMNS))
    agree("The latitudes", np.abs(table[LATITUDE] - latitude[: len(rows)]).max(), 1e-7)
    return seconds


def run() -> None:
    places = np.random.default_rng(0).uniform([-90, -180], [90, 180], (1_000_000, 2))
    plain = [f"{north:.8f},{east:.8f}" for north, east in places.tolist()]
    spelled = [f"{sexagesimal(north, 'NS')},{sexagesimal(east, 'EW')}" for north, east in places.tolist()]
    with tempfile.TemporaryDirectory() as folder:
        read = partial(seconds_to_read, Path(folder, "places.csv"), latitude=places[:, 0])
        decimal, tenth, whole = read(plain), read(spelled[:100_000]), read(spelled)
    report("Reading a million places in decimal degrees", duration(decimal))
    measured = f"{whole / decimal:.1f} times as long, and {whole / tenth:.1f} times as long as a tenth of them"
    report("… in degrees, minutes and seconds", measured, "linear", whole / tenth < 12)
