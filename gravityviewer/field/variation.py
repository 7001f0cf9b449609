"""The trends and periodic terms of a time-variable model."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import IntEnum
from typing import Self

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import GravityViewerError

ORIGIN = datetime(2000, 1, 1)
YEAR = 365.25  # days


class Term(IntEnum):
    CONSTANT = 0
    TREND = 1
    COSINE = 2
    SINE = 3


# Times are days since ORIGIN; the period is in years. A row applies where start <= t < end.
TERM_ROW = np.dtype(
    [("kind", "i4"), ("n", "i4"), ("m", "i4")] + [(name, "f8") for name in ("c", "s", "t0", "start", "end", "period")]
)


def to_days(epoch: datetime) -> float:
    return (epoch - ORIGIN) / timedelta(days=1)


def from_days(days: float) -> datetime:
    return ORIGIN + timedelta(seconds=round(days * 86400))


def parse_epoch(text: str) -> datetime:
    """An ISO date, with or without a time; a month; or a decimal year."""
    text = text.strip()
    try:
        if re.fullmatch(r"\d{4}(\.\d*)?", text):
            year, fraction = divmod(float(text), 1)
            start = datetime(int(year), 1, 1)
            return start + fraction * (datetime(int(year) + 1, 1, 1) - start)
        epoch = datetime.fromisoformat(f"{text}-15" if re.fullmatch(r"\d{4}-\d\d", text) else text)
        return epoch.astimezone(UTC).replace(tzinfo=None) if epoch.tzinfo else epoch
    except (ValueError, OverflowError):
        raise GravityViewerError(
            f"The epoch {text!r} is not a date. Write it as 2013-01-08, 2013-01-08T10:46 or 2013.02."
        ) from None


@dataclass(frozen=True, eq=False)
class TimeTerms:
    """Each coefficient named in ``rows`` is the sum of its rows that apply at the epoch."""

    rows: Array

    @property
    def span(self) -> tuple[float, float]:
        """The days between which every coefficient has a value."""
        constants = self.rows[self.rows["kind"] == Term.CONSTANT]
        _, group = np.unique(_keys(constants), return_inverse=True)
        first, last = np.full(group.max() + 1, np.inf), np.full(group.max() + 1, -np.inf)
        np.minimum.at(first, group, constants["start"])
        np.maximum.at(last, group, constants["end"])
        return float(first.max()), float(last.min())

    @property
    def default_epoch(self) -> datetime:
        """The latest reference epoch at which the model has a value."""
        times = self.rows["t0"]
        usable = times[times < self.span[1]]
        return from_days(float(usable.max() if usable.size else times.max()))

    def truncated(self, max_degree: int) -> Self | None:
        rows = self.rows[self.rows["n"] <= max_degree]
        return type(self)(rows) if rows.size else None

    def apply(self, c: Array, s: Array, epoch: datetime) -> tuple[Array, Array]:
        time = to_days(epoch)
        rows = self.rows[(self.rows["start"] <= time) & (time < self.rows["end"])]
        if not np.isin(_keys(self.rows), _keys(rows[rows["kind"] == Term.CONSTANT])).all():
            first, last = (f"{from_days(day):%Y-%m-%d}" if np.isfinite(day) else "any" for day in self.span)
            raise GravityViewerError(
                f"The model has no value at the epoch {epoch:%Y-%m-%d %H:%M}. "
                f"Choose an epoch inside its intervals, which run from {first} to {last}."
            )
        years = (time - rows["t0"]) / YEAR
        phase = 2 * np.pi * years / np.where(rows["period"] > 0, rows["period"], 1)
        factor = np.choose(rows["kind"], [np.ones_like(years), years, np.cos(phase), np.sin(phase)])
        c, s = c.copy(), s.copy()
        for array, name in ((c, "c"), (s, "s")):
            array[self.rows["n"], self.rows["m"]] = 0
            np.add.at(array, (rows["n"], rows["m"]), factor * rows[name])
        return c, s


def _keys(rows: Array) -> Array:
    return rows["n"].astype(np.int64) << 16 | rows["m"]
